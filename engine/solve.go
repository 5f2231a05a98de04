package engine

import (
	"context"
	"errors"

	"github.com/exact-edr/edr/engine/internal/fit"
	"github.com/exact-edr/edr/engine/internal/life"
	"github.com/exact-edr/edr/engine/internal/notes"
	"github.com/exact-edr/edr/engine/internal/numeric"
	"github.com/exact-edr/edr/engine/internal/work"
	"github.com/exact-edr/edr/models"
)

type solver struct {
	*Study
	level   numeric.Level
	meter   *work.Meter
	spare   fit.Allowance
	notes   notes.Notebook
	errs    []error
	groups  []*prepared
	cohorts []*life.Cohort // by group, if life-years are wanted
}

// Solve computes a study's results. The error joins one *Error for each input
// that is at fault.
func Solve(study *Study) (*Result, error) { return SolveContext(context.Background(), study) }

// SolveContext is Solve, but returns the context's error soon after it is cancelled.
func SolveContext(ctx context.Context, study *Study) (*Result, error) {
	list := modelsOf(study)
	if err := checkWork(study, list); err != nil {
		return nil, errors.Join(errorAt(WholeStudy, 0, err))
	}
	s := &solver{Study: study, level: numeric.NewLevel(study.Confidence)}
	s.spare = fit.Allowance{Search: maxWork / 2, Limits: maxWork / 2}
	var result *Result
	// The estimate cannot foresee a fit that converges slowly, so twice the limit is allowed.
	err := work.Run(ctx, 2*maxWork, func(meter *work.Meter) {
		s.meter = meter
		result = s.solve(list)
	})
	switch {
	case errors.Is(err, work.ErrTooMuch):
		s.fail(WholeStudy, 0, err)
	case err != nil:
		return nil, err
	}
	if len(s.errs) > 0 {
		return nil, errors.Join(s.errs...)
	}
	return result, nil
}

func (s *solver) fail(part Part, index int, err error) {
	s.errs = append(s.errs, errorAt(part, index, err))
}

// solve takes the steps in order: each group, the other baselines, and then the models.
func (s *solver) solve(list []*models.Model) *Result {
	r := &Result{Summary: Summary{About: s.About, Confidence: s.level.Confidence}}
	for i, g := range s.Groups {
		p, result, fault := s.solveGroup(g)
		if fault != nil {
			s.fail(fault.Place.Part, i, fault)
			continue
		}
		p.index = i
		s.groups = append(s.groups, p)
		r.Groups = append(r.Groups, result)
	}
	if len(s.errs) > 0 {
		return nil
	}
	for i, baseline := range s.Compare {
		c, fault := s.compare(baseline)
		if fault != nil {
			s.fail(ComparedBaseline, i, fault)
		}
		r.Compare = append(r.Compare, c)
	}
	r.Models = s.solveModels(list)
	r.LifeYears = s.LifeYears
	r.Warnings = s.notes.Warnings(len(s.Groups))
	for _, g := range s.groups {
		g.release()
	}
	return r
}

func (s *solver) compare(baseline Baseline) (Comparison, *Error) {
	c := Comparison{Baseline: baseline}
	for _, main := range s.groups {
		g := main.Group
		g.Baseline = baseline
		if fixed := main.observed.Fixed; fixed != nil {
			g.Observed = fixed
		}
		_, result, fault := s.solveHorizons(g, main.ages, s.notes.About(g.Name))
		if fault != nil {
			return c, fault
		}
		c.Groups = append(c.Groups, result)
	}
	return c, nil
}
