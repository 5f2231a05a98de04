package engine

import (
	"errors"
	"slices"
	"strings"

	"github.com/exact-edr/edr/engine/internal/ages"
	"github.com/exact-edr/edr/engine/internal/doubt"
	"github.com/exact-edr/edr/engine/internal/evidence"
	"github.com/exact-edr/edr/engine/internal/mixture"
	"github.com/exact-edr/edr/engine/internal/notes"
	"github.com/exact-edr/edr/engine/internal/numeric"
)

// defaultHorizons serve a group with no times of its own.
var defaultHorizons = []float64{1, 5, 10, 20}

// fewDeaths is the number for each interval below which the test of a constant EDR can hardly fail.
const fewDeaths = 5

// A prepared group is ready to be solved: its inputs are known to fit together.
type prepared struct {
	Group
	index    int // in the study
	level    numeric.Level
	ages     *ages.Distribution
	observed *evidence.Observed
	mixture  *mixture.Mixture
	times    []float64 // of its horizons
	end      float64   // of all that is computed for it
}

// solveGroup gives all of a group's own results. The Index of an error is left to the caller.
func (s *solver) solveGroup(g Group) (*prepared, GroupResult, *Error) {
	warn := s.notes.About(g.Name)
	weights, ageFault := ages.Weigh(g.Cohort, warn)
	if ageFault != nil {
		return nil, GroupResult{}, errorAt(MaleAges+Part(ageFault.Sex), 0, ageFault)
	}
	p, r, fault := s.solveHorizons(g, weights, warn)
	if fault != nil {
		return nil, r, fault
	}
	r.Intervals, r.ConstantEDR = p.intervals(r.Horizons)
	r.FewDeaths = r.ConstantEDR != nil && p.observed.Deaths() < fewDeaths*float64(len(r.Intervals))
	r.SMR = p.observed.SMR
	r.Records = s.review(p)
	r.Variance = p.varianceSources(r.Horizons)
	r.Account = Account{
		Ages:   ages.Describe(g.Cohort),
		Given:  p.observed.Given,
		Method: slices.Concat(weights.Method, p.observed.Method),
		Curve:  p.observed.Curve,
	}
	r.Variants = s.vary(g, warn)
	for _, v := range r.Variants {
		if v.What == AssumedSD {
			r.Sensitivity = append(r.Sensitivity, Sensitivity{SD: v.Value, Horizons: v.Horizons})
		}
	}
	doubt.Group{
		Sample: p.sample(), Ages: weights, Times: p.times, SharesSize: g.SharesSize, HasGroup: s.hasGroup,
	}.Check(warn)
	return p, r, nil
}

func (s *solver) hasGroup(name string) bool {
	return slices.ContainsFunc(s.Groups, func(g Group) bool { return strings.EqualFold(g.Name, name) })
}

// solveHorizons gives all that a comparison of baselines shows of a group.
func (s *solver) solveHorizons(
	g Group, weights *ages.Distribution, warn notes.Warner,
) (*prepared, GroupResult, *Error) {
	p, fault := s.prepare(g, weights, warn)
	if fault != nil {
		return nil, GroupResult{}, fault
	}
	p.mixture.CheckLastAge(p.end, warn)
	horizons, err := p.horizons(warn)
	if err != nil {
		return nil, GroupResult{}, errorAt(GroupBaseline, 0, err)
	}
	return p, GroupResult{
		Input:    g,
		AgeMean:  weights.Mean,
		AgeSD:    weights.SD,
		Weights:  ages.Shown(weights.Weights),
		Tables:   p.mixture.Tables,
		Horizons: horizons,
		Variance: p.observed.Sources,
		mixture:  p.mixture,
		observed: p.observed,
	}, nil
}

// prepare reads a group's outcome, and follows its cohort on the baseline for as long as its results need.
func (s *solver) prepare(g Group, weights *ages.Distribution, warn notes.Warner) (*prepared, *Error) {
	population := mixture.Population{Cohort: g.Cohort, Ages: weights.Weights, Baseline: g.Baseline, Meter: s.meter}
	setting := evidence.Setting{Population: population, Horizons: g.Horizons, Level: s.level, Warn: warn}
	observed, err := evidence.Observe(g.Observed, setting)
	if errors.As(err, new(evidence.BaselineError)) {
		return nil, errorAt(GroupBaseline, 0, err)
	}
	if err != nil {
		return nil, errorAt(GroupOutcome, 0, err)
	}
	p := &prepared{Group: g, level: s.level, ages: weights, observed: observed}
	p.times = mixture.MergeTimes(evidence.Times(observed.Listed), g.Horizons)
	if len(p.times) == 0 {
		p.times = defaultHorizons
	}
	p.end = slices.Max(append(evidence.Times(observed.Rows), p.times...))
	if p.mixture, err = population.Follow(max(p.end, observed.Reach), warn); err != nil {
		return nil, errorAt(GroupBaseline, 0, err)
	}
	return p, nil
}

// release gives back the memory of a group that is solved.
func (g *prepared) release() {
	g.mixture.Release()
	g.ages.Release()
}

func (g *prepared) sample() evidence.Sample {
	return evidence.Sample{Name: g.Name, Observed: g.observed, Mixture: g.mixture}
}

// varianceSources returns the sources of the limits that the horizons have.
func (g *prepared) varianceSources(horizons []Horizon) []VarianceSource {
	hasLimits := func(h Horizon) bool { return h.Observed != nil && h.Observed.EDRLimits != nil }
	switch {
	case g.observed.IsWeighted():
		return g.observed.Sources
	case slices.ContainsFunc(horizons, hasLimits):
		return []VarianceSource{FromLimits}
	}
	return nil
}

// vary solves the horizons again with other values in place of those assumed, converting the outcome afresh.
func (s *solver) vary(g Group, warn notes.Warner) []Variant {
	var results []Variant
	for _, v := range ages.Variants(g.Cohort) {
		g.Cohort = v.Cohort
		horizons := s.horizonsQuietly(g)
		switch {
		case horizons != nil:
			results = append(results, Variant{What: v.What, Value: v.Value, Horizons: horizons})
		case v.What == AssumedSD:
			warn("age-sd-assumed", "an SD of %g years is not possible with this mean age and table, so it is not shown",
				v.Value)
		default:
			warn("variant-left-out", "the study's figures cannot be solved with %.4g in place of what was assumed, "+
				"so that result is not shown", v.Value)
		}
	}
	return results
}

// horizonsQuietly returns a group's horizons with no warnings, or nil if it cannot be solved.
func (s *solver) horizonsQuietly(g Group) []Horizon {
	weights, fault := ages.Weigh(g.Cohort, notes.Ignore)
	if fault != nil {
		return nil
	}
	_, r, _ := s.solveHorizons(g, weights, notes.Ignore)
	return r.Horizons
}
