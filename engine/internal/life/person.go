// Package life gives the remaining years of a person or a cohort under a model:
//
//	e = ∫ exp(−∫ max(0, mr·m + edr))
//
// The rate is frozen at its last value from age 130, so the rest is S/rate.
package life

import (
	"fmt"
	"math"

	"github.com/exact-edr/edr/engine/internal/ages"
	"github.com/exact-edr/edr/engine/internal/fit"
	"github.com/exact-edr/edr/engine/internal/mixture"
	"github.com/exact-edr/edr/engine/internal/notes"
	"github.com/exact-edr/edr/engine/internal/numeric"
	"github.com/exact-edr/edr/engine/internal/work"
	"github.com/exact-edr/edr/lifetables"
	"github.com/exact-edr/edr/models"
)

// endless is a life expectancy that only a death rate of nearly zero gives.
const endless = 1000

// An Individual is a person whose life expectancy is wanted.
type Individual struct {
	Age     float64
	Sex     lifetables.Sex
	Year    int  // the table's year; 0 for the baseline's own, or else its latest
	Group   int  // whose baseline and name apply, by index
	InGroup bool // the scenario names that group

	Name     string
	Since    float64           // the years already survived since entry, at most Age
	Calendar bool              // rates move on from Year, as in a cohort life table
	Own      *mixture.Baseline // the person's own life table, in place of the group's
}

// An Expectancy is an individual's remaining years under one model.
type Expectancy struct {
	Individual                  // with Calendar, its Year is the first that was used
	Index      int              // of the individual in the study
	Table      mixture.Baseline // the table used
	Baseline   float64
	Years      *float64
	Limits     *numeric.Limits
	YearsLost  *float64
	RatedAge   *float64 // the age whose baseline life expectancy is Years
	Median     *float64 // the years until survival is a half
	LifeYears  *Years

	Rejected    bool // the model does not fit the study
	Outside     bool // the person is unlike anyone in it
	Floored     bool // the model's death rate went below zero at some ages, and was taken as zero
	Implausible bool // it is Floored, or longer than the baseline's though the study shows an excess

	// What LifeTable needs.
	person     *Person
	model      *models.Model
	parameters []float64
	group      string
}

// Tables says which years of each table served.
func (e Expectancy) Tables() []mixture.TableUse {
	if e.person == nil {
		return nil
	}
	return e.person.mixture.Tables
}

// A Person is an individual as a mixture of the tables in a baseline.
type Person struct {
	Individual
	Index         int // in the study
	mixture       *mixture.Mixture
	years         int // that the mixture covers
	baselineYears float64
	tally         *tally // nil unless life-years are wanted
}

// NewPerson sets an individual against a baseline.
func NewPerson(i Individual, baseline mixture.Baseline, meter *work.Meter, warn notes.Warner) (*Person, error) {
	p := &Person{Individual: i, years: YearsFollowed(i.Age)}
	ofTable := warn.Prefixed("life expectancy: ")
	population := mixture.Population{
		Ages:  []ages.AgeWeights{{Sex: i.Sex, Share: 1, Ages: []float64{i.Age}, Shares: []float64{1}, Mean: i.Age}},
		Since: i.Since,
		Meter: meter,
	}
	if i.Calendar {
		ofTable = ofTable.Without("national-table") // which has no projections
		population.Baseline, p.Year = movingFrom(baseline, i.Year, ofTable)
		population.Cohort = ages.Cohort{FirstEntry: p.Year, LastEntry: p.Year}
	} else {
		population.Baseline = periodOf(baseline, i.Year, ofTable)
	}
	if err := checkYears(population, i.Age, math.Inf(1), ofTable); err != nil {
		return nil, err
	}
	var err error
	if p.mixture, err = population.Follow(float64(p.years), notes.Ignore); err != nil {
		return nil, err
	}
	p.mixture.CheckLastAge(float64(p.years), warn.Prefixed("life expectancy of "+p.who()+": "))
	if p.mixture.IsSelect() && i.Since != math.Round(i.Since) {
		ofTable("select-duration", "select rates go by whole years, so for them the %.4g years that %s has survived "+
			"count as %.0f", i.Since, p.who(), math.Round(i.Since))
	}
	p.baselineYears = p.baselineBy(Rule{})
	return p, nil
}

// checkYears gives the warnings of the tables that people of an age will meet, up to some time.
// Calendar years that hardly any of them live to see are not worth one.
func checkYears(p mixture.Population, age, until float64, warn notes.Warner) error {
	const oldest = 105
	_, err := p.Follow(min(max(oldest-age, 10), until), warn)
	return err
}

func (p *Person) baselineBy(rule Rule) float64 {
	return newCourse(p.mixture, p.years, noExcess, "").yearsBy(rule)(nil)
}

// Count adds life-years to each of the person's life expectancies.
func (p *Person) Count(rule Rule) { p.tally = &tally{rule, p.baselineBy(rule), p.who()} }

// Who names an individual in a sentence.
func Who(i Individual) string {
	who := fmt.Sprintf("a %s aged %.4g", i.Sex, i.Age)
	if i.Name != "" {
		return fmt.Sprintf("%s (%s)", i.Name, who)
	}
	return who
}

func (p *Person) who() string { return Who(p.Individual) }

// Expectancy returns the person's remaining years under a fitted model. Group is
// the value of the variable of that name.
func (p *Person) Expectancy(f *fit.Fit, group string, warn notes.Warner) (Expectancy, error) {
	e := Expectancy{
		Individual: p.Individual, Index: p.Index, Table: p.mixture.Baseline, Baseline: p.baselineYears,
		person: p, model: f.Model, parameters: f.Values, group: group,
	}
	c := newCourse(p.mixture, p.years, f.Model, group)
	own, err := c.live(f.Values, Rule{})
	if err != nil {
		return e, err
	}
	if e.Median, err = c.median(f.Values); err != nil {
		return e, err
	}
	if p.tally != nil {
		if e.LifeYears, err = p.tally.under(f, c, warn); err != nil {
			return e, err
		}
	}
	if own.years > endless {
		warn("no-life-expectancy", "the death rate of %s ends at or near zero, so there is no life expectancy", p.who())
		return e, nil
	}
	e.Floored = own.floored
	if own.floored {
		warnFloored(warn, p.who())
	}
	e.Years = &own.years
	e.YearsLost = new(e.Baseline - own.years)
	if !p.Calendar { // then another age would mean another generation, with other rates
		e.RatedAge = p.ratedAge(own.years, warn)
	}
	if f.HasLimits() {
		e.Limits = usefulLimits(f, own.years, c.yearsBy(Rule{}), float64(p.years))
		if e.Limits == nil {
			warn("no-limits", "the data set no useful limits on the life expectancy of %s", p.who())
		}
	}
	return e, nil
}

func warnFloored(warn notes.Warner, whose string) {
	warn("negative-rate", "the total death rate of %s goes below zero at some ages, and is taken as zero there; "+
		"use another model, or fix a parameter under `given`", whose)
}

// usefulLimits returns the limits of a number of years, or nil if they pass the most that could be lived.
func usefulLimits(f *fit.Fit, years float64, at func(parameters []float64) float64, most float64) *numeric.Limits {
	limits := f.LimitsOf(years, at)
	if limits == nil || limits.High > most {
		return nil
	}
	return limits
}

// ratedAge returns the age, nearest the person's own, whose baseline life
// expectancy is the given one, interpolated linearly between whole ages.
func (p *Person) ratedAge(years float64, warn notes.Warner) *float64 {
	var best *float64
	for age := 0.0; age < mixture.LastAge; age++ {
		here := p.mixture.LifeExpectancyAt(age) - years
		next := p.mixture.LifeExpectancyAt(age+1) - years
		if here == next || here*next > 0 {
			continue
		}
		root := age + here/(here-next)
		if best == nil || math.Abs(root-p.Age) < math.Abs(*best-p.Age) {
			best = &root
		}
	}
	if best == nil {
		warn("no-rated-age", "no age in the table has the life expectancy of %s, so there is no rated age", p.who())
	}
	return best
}
