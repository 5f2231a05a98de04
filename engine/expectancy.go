package engine

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/exact-edr/edr/engine/internal/numeric"
	"github.com/exact-edr/edr/lifetables"
	"github.com/exact-edr/edr/models"
)

// A LifeExpectancy is an individual's remaining years under one model.
type LifeExpectancy struct {
	Individual
	Table     Baseline // the period table used
	Baseline  float64
	Years     *float64
	Limits    *Limits
	YearsLost *float64
	RatedAge  *float64 // the age whose baseline life expectancy is Years
}

const (
	// closingAge is where a model's rate is frozen. Hardly anyone is left by then.
	closingAge = 130
	// stepsPerYear splits each year for a model that uses t, since survival
	// within a step is integrated at a constant rate.
	stepsPerYear = 12
)

// A person is an individual as a mixture of the tables in a baseline.
type person struct {
	Individual
	group    string
	baseline Baseline
	mixture  *mixture

	baselineYears func() (float64, error) // the same under every model
}

func (s *solver) preparePeople() []*person {
	var people []*person
	for i, individual := range s.Individuals {
		g := s.Groups[individual.Group]
		p := &person{Individual: individual, group: g.Name, baseline: slices.Clone(g.Baseline)}
		warn := s.notes.about("", "life expectancy: ")
		for k := range p.baseline {
			part := &p.baseline[k]
			if _, isPeriod := part.period(); p.Year != 0 {
				part.Year = p.Year
			} else if !isPeriod {
				years := slices.DeleteFunc(part.Table.Years(), func(year int) bool { return part.Through != 0 && year > part.Through })
				part.Year = years[len(years)-1]
				warn("individual-year", "it needs one period table, so the latest, %s %d, is used; an individual's `year` picks another", part.Table.Name, part.Year)
			}
		}
		ages := []AgeWeights{{Sex: p.Sex, Share: 1, Ages: []float64{p.Age}, Shares: []float64{1}, Mean: p.Age}}
		until := max(math.Ceil(closingAge-p.Age), 30)
		var err error
		if p.mixture, err = newMixture(Cohort{}, ages, p.baseline, until, warn); err != nil {
			s.errs = append(s.errs, errorAt(StudyIndividual, i, err))
			continue
		}
		p.mixture.checkLastAge(until, p.baseline, s.notes.about("", fmt.Sprintf("life expectancy of a %s aged %g: ", p.Sex, p.Age)))
		p.baselineYears = sync.OnceValues(func() (float64, error) {
			years, _, err := s.expectancy(p, &models.Model{})(nil)
			return years, err
		})
		people = append(people, p)
	}
	return people
}

// expectancy returns a function giving the integral of a model's survival, with
// total rates floored at 0, and whether any rate was floored.
func (s *solver) expectancy(p *person, m *models.Model) func(parameters []float64) (float64, bool, error) {
	perYear := 1
	if m.Uses("t") {
		perYear = stepsPerYear
	}
	times := make([]float64, p.mixture.years*perYear)
	for i := range times {
		times[i] = float64(i+1) / float64(perYear)
	}
	projection := newProjection(p.mixture, m, p.group, times, &s.budget)
	return func(parameters []float64) (years float64, floored bool, err error) {
		err = projection.walk(parameters, func(cell int, rates []float64) {
			alive, span := p.mixture.weights[cell], 1/float64(perYear)
			for _, rate := range rates {
				floored = floored || rate < 0
				years += alive * lifetables.YearsLived(max(rate, 0), span)
				alive *= math.Exp(-max(rate, 0) * span)
			}
			if alive > 1e-12 {
				years += alive / max(rates[len(rates)-1], 0)
			}
		})
		return years, floored, err
	}
}

func (s *solver) lifeExpectancy(f *fit, p *person, warn warner) (LifeExpectancy, error) {
	e := LifeExpectancy{Individual: p.Individual, Table: p.baseline}
	var err error
	if e.Baseline, err = p.baselineYears(); err != nil {
		return e, err
	}
	expectancy := s.expectancy(p, f.model)
	years, floored, err := expectancy(f.values)
	if err != nil {
		return e, err
	}
	who := fmt.Sprintf("a %s aged %g", p.Sex, p.Age)
	if years > 1000 {
		warn("no-life-expectancy", "the death rate of %s ends at or near zero, so there is no life expectancy", who)
		return e, nil
	}
	if floored {
		warn("negative-rate", "the total death rate of %s goes below zero at some ages, and is taken as zero there", who)
	}
	e.Years, e.YearsLost = &years, new(e.Baseline-years)
	if e.RatedAge = p.ratedAge(years); e.RatedAge == nil {
		warn("no-rated-age", "no age in the table has the life expectancy of %s, so there is no rated age", who)
	}
	if f.covariance == nil {
		return e, nil
	}
	// The delta method, on the logarithm.
	gradient := make([]float64, len(f.free))
	for k, i := range f.free {
		h := numeric.Step(f.values[i])
		for _, sign := range []float64{-1, 1} {
			moved := slices.Clone(f.values)
			moved[i] += sign * h
			value, _, err := expectancy(moved)
			if err != nil {
				value = math.NaN()
			}
			gradient[k] += sign * math.Log(value) / (2 * h)
		}
	}
	if spread := math.Exp(s.z * math.Sqrt(f.covariance.Variance(gradient))); spread < 1e6 {
		e.Limits = &Limits{years / spread, years * spread}
	} else {
		warn("no-limits", "the data set no useful limits on the life expectancy of %s", who)
	}
	return e, nil
}

// ratedAge returns the age, nearest the person's own, whose baseline life
// expectancy is the given one, interpolated linearly between whole ages.
func (p *person) ratedAge(years float64) *float64 {
	gap := func(age float64) float64 {
		sum := -years
		for _, s := range p.mixture.strands {
			sum += s.weight * s.lifeExpectancy(age, 0)
		}
		return sum
	}
	var best *float64
	for age := 0.0; age < closingAge; age++ {
		if here, next := gap(age), gap(age+1); here != next && here*next <= 0 {
			if root := age + here/(here-next); best == nil || math.Abs(root-p.Age) < math.Abs(*best-p.Age) {
				best = &root
			}
		}
	}
	return best
}
