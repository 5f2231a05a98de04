package engine

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/exact-edr/edr/engine/internal/doubt"
	"github.com/exact-edr/edr/engine/internal/evidence"
	"github.com/exact-edr/edr/engine/internal/fit"
	"github.com/exact-edr/edr/engine/internal/life"
	"github.com/exact-edr/edr/engine/internal/notes"
	"github.com/exact-edr/edr/models"
)

// A ModelResult is a fitted or given model, with what it predicts. A model that
// is fitted to each group alone has one for each, with only that group and its individuals.
type ModelResult struct {
	Name         string
	Group        string // that it was fitted to alone; empty for all together
	EDR, MR      string // the formulas; either may be empty
	Parameters   []Estimate
	Covariance   [][]float64 // of the Parameters that are not given, in their order; nil if there is none
	Alternatives []Alternative
	Test         *Test
	Groups       []Prediction
	Individuals  []LifeExpectancy
}

// An Estimate is the value of a parameter.
type Estimate struct {
	Name   string
	Value  float64
	Limits *Limits
	Given  bool
}

// defaultModels serve individuals when a study names no models. They agree
// during follow-up and part after it, which is the main uncertainty.
var defaultModels = []string{"constant-edr", "inverse-life-expectancy", "declining-mr", "constant-mr"}

// modelsOf returns the models that a study asks for, or that its individuals or life-years need.
func modelsOf(s *Study) []*models.Model {
	if len(s.Models) > 0 || len(s.Individuals) == 0 && s.LifeYears == nil {
		return s.Models
	}
	var list []*models.Model
	for _, name := range defaultModels {
		definition, _ := models.Builtin(name)
		if m, err := models.Compile(definition, nil); err == nil { // as a test shows that they all do
			list = append(list, m)
		}
	}
	return list
}

func (s *solver) solveModels(list []*models.Model) []ModelResult {
	if len(list) > 0 && s.copies() > 1 {
		s.notes.About("")("shared-outcome", "%d groups inherit one `observed`, which is one study and not %[1]d, "+
			"so each model is fitted to each group alone where it can be, and otherwise counts that outcome once",
			s.copies())
	}
	people := s.people()
	if s.LifeYears != nil && !s.followCohorts() {
		return nil
	}
	var results []ModelResult
	for i, m := range list {
		entries, err := s.entries(m, people)
		switch {
		case err == nil:
			results = append(results, entries...)
		case len(s.Models) > 0:
			s.fail(StudyModel, i, fmt.Errorf("model %s: %w", m.Name, err))
		default:
			s.notes.About("")("model-left-out", "the default model %s is left out: %v", m.Name, err)
		}
	}
	if len(s.Models) == 0 && len(list) > 0 && len(results) == 0 {
		s.fail(StudyIndividual, 0, errNothingToFit)
	}
	return results
}

var errNothingToFit = errors.New("life expectancy needs a model, and there is no survival to fit one to; " +
	"add `observed`, or a model whose parameters are all `given`")

func (s *Study) baselineOf(person Individual) Baseline {
	if person.Own != nil {
		return *person.Own
	}
	return s.Groups[person.Group].Baseline
}

func (s *solver) people() []*life.Person {
	var people []*life.Person
	for i, individual := range s.Individuals {
		p, err := life.NewPerson(individual, s.baselineOf(individual), s.meter, s.notes.About(""))
		if err != nil {
			s.fail(StudyIndividual, i, err)
			continue
		}
		p.Index = i
		doubt.YearOf(individual, s.groups[individual.Group].mixture, s.notes.About(""))
		if s.LifeYears != nil {
			p.Count(*s.LifeYears)
		}
		people = append(people, p)
	}
	return people
}

// followCohorts prepares each group for its life-years, and reports whether all could be.
func (s *solver) followCohorts() bool {
	for _, g := range s.groups {
		warn := s.notes.Further(g.Name, "the cohort's life-years: ")
		cohort, err := life.NewCohort(g.mixture.Population, *s.LifeYears, warn)
		if err != nil {
			s.fail(GroupBaseline, g.index, err)
			return false
		}
		s.cohorts = append(s.cohorts, cohort)
	}
	return true
}

// solveModel gives one entry of a model, and writes its warnings in the given book.
func (s *solver) solveModel(m *models.Model, within scope, book *notes.Notebook) (ModelResult, error) {
	var samples []evidence.Sample
	for _, g := range within.groups {
		sample := g.sample()
		if g.SharesOutcome && within.name == "" {
			sample.Copies = s.copies()
		}
		samples = append(samples, sample)
	}
	deviance := evidence.Against(m, samples)
	if deviance.Unequal && len(fit.Free(m)) > 0 {
		book.About("")("sizes-missing", "only some groups have a size or limits, "+
			"so models weigh all groups as equal in size and have no limits or test")
	}
	prefix := "model " + m.Name + ": "
	warn := book.About(within.name).Prefixed(prefix)
	if deviance.Coarse && deviance.Weighted {
		warn("coarse-rounding", "survival falls by too few printed digits to settle so many parameters, "+
			"so they rest mostly on rounding; use a simpler model, or counts of deaths if the paper has them")
	}
	f, err := fit.Solve(m, deviance, fit.Setting{Level: s.level, Meter: s.meter, Spare: &s.spare}, warn)
	if err != nil {
		return ModelResult{}, err
	}
	doubts := doubt.Model{Fit: f, Samples: deviance.Samples, Tried: s.Models}
	doubts.Check(warn)
	r := resultOf(f)
	r.Group = within.name
	for _, g := range within.groups {
		ofGroup := book.About(g.Name).Prefixed(prefix)
		prediction, err := g.predict(f, ofGroup)
		if err == nil && s.LifeYears != nil {
			prediction.LifeYears, err = s.cohorts[g.index].LifeYears(f, g.Name, ofGroup)
		}
		if err != nil {
			return r, err
		}
		r.Groups = append(r.Groups, prediction)
	}
	for _, p := range within.people {
		e, err := p.Expectancy(f, cmp.Or(within.name, s.Groups[p.Group].Name), warn)
		if err != nil {
			return r, err
		}
		doubts.Mark(&e, book.About(within.name))
		doubts.MarkImplausible(&e, warn)
		if p.InGroup && s.groups[p.Group].isObserved() {
			doubts.Pooled(e, warn)
		}
		r.Individuals = append(r.Individuals, e)
	}
	return r, nil
}

func resultOf(f *fit.Fit) ModelResult {
	m := f.Model
	r := ModelResult{Name: m.Name, Covariance: f.Covariance, Alternatives: f.Alternatives, Test: f.Test}
	if m.EDR != nil {
		r.EDR = m.EDR.String()
	}
	if m.MR != nil {
		r.MR = m.MR.String()
	}
	for i, p := range m.Parameters {
		estimate := Estimate{Name: p.Name, Value: f.Values[i], Limits: f.Limits[i], Given: p.Given}
		r.Parameters = append(r.Parameters, estimate)
	}
	return r
}
