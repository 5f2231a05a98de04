package engine

import (
	"errors"
	"fmt"

	"github.com/exact-edr/edr/models"
)

// defaultModels serve individuals when a study names no models. They agree
// during follow-up and part after it, which is the main uncertainty.
var defaultModels = []string{"constant-edr", "inverse-life-expectancy", "declining-mr", "constant-mr"}

type solver struct {
	*Study
	level
	notes  notebook
	errs   []error
	budget budget
	groups []*prepared
}

// Solve computes a study's results. The error joins one *Error for each input
// that is at fault.
func Solve(study *Study) (*Result, error) {
	s := &solver{Study: study, level: newLevel(study.Confidence), budget: budget{left: 2 * maxWork}}
	if err := checkWork(study); err != nil {
		return nil, errors.Join(errorAt(WholeStudy, 0, err))
	}
	r := &Result{Summary: Summary{About: study.About, Confidence: s.confidence}}
	for i, g := range study.Groups {
		if result, ok := s.solveGroup(i, g); ok {
			r.Groups = append(r.Groups, result)
		}
	}
	if len(s.errs) == 0 {
		r.Compare = s.compare()
		r.Models = s.solveModels()
	}
	if len(s.errs) > 0 {
		return nil, errors.Join(s.errs...)
	}
	r.Warnings = s.notes.warnings(len(study.Groups))
	return r, nil
}

func (s *solver) solveGroup(i int, g Group) (GroupResult, bool) {
	warn := s.notes.about(g.Name, "")
	ages, fault := weighAges(g.Cohort, assumedSD, warn)
	var p *prepared
	if fault == nil {
		p, fault = prepare(g, ages, warn)
	}
	if fault == nil {
		result, err := p.solve(s.level, warn)
		if err == nil {
			s.groups = append(s.groups, p)
			return result, true
		}
		fault = errorAt(GroupBaseline, i, err)
	}
	fault.Place.Index = i
	s.errs = append(s.errs, fault)
	return GroupResult{}, false
}

func (s *solver) compare() []Comparison {
	var comparisons []Comparison
	for i, baseline := range s.Compare {
		c := Comparison{Baseline: baseline}
		for _, main := range s.groups {
			g := main.Group
			g.Baseline = baseline
			warn := s.notes.about(g.Name, "")
			p, fault := prepare(g, main.mixture.ages, warn)
			if fault != nil {
				s.errs = append(s.errs, errorAt(ComparedBaseline, i, fault))
				break
			}
			result, err := p.solveHorizons(s.level, warn)
			if err != nil {
				s.errs = append(s.errs, errorAt(ComparedBaseline, i, err))
				break
			}
			c.Groups = append(c.Groups, result)
		}
		comparisons = append(comparisons, c)
	}
	return comparisons
}

func (s *solver) solveModels() []ModelResult {
	people := s.preparePeople()
	list, asked := s.Models, true
	if len(list) == 0 && len(s.Individuals) > 0 {
		asked = false
		for _, name := range defaultModels {
			definition, _ := models.Builtin(name)
			if m, err := models.Compile(definition, nil); err == nil { // as a test shows that they all do
				list = append(list, m)
			}
		}
	}
	var results []ModelResult
	for i, m := range list {
		result, err := s.solveModel(m, people)
		switch {
		case s.budget.left < 0:
			s.errs = append(s.errs, errorAt(WholeStudy, 0, errTooMuchWork))
			return nil
		case err == nil:
			results = append(results, result)
		case asked:
			s.errs = append(s.errs, errorAt(StudyModel, i, fmt.Errorf("model %s: %w", m.Name, err)))
		default:
			s.notes.about("", "")("model-left-out", "the default model %s is left out: %v", m.Name, err)
		}
	}
	if !asked && len(results) == 0 {
		s.errs = append(s.errs, errorAt(StudyIndividual, 0,
			errors.New("life expectancy needs a model, and there is no survival to fit one to; add `observed`, or a model whose parameters are all `given`")))
	}
	return results
}
