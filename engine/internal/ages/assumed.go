package ages

import (
	"fmt"

	"github.com/exact-edr/edr/engine/internal/numeric"
	"github.com/exact-edr/edr/lifetables/grid"
)

// An Assumption is something that a paper left out.
type Assumption int

// The assumptions, in the order in which they are varied.
const (
	AssumedSD   Assumption = iota // of age
	AssumedMean                   // age, where only the limits of age were given
	AssumedSex                    // the male share
)

// A Variant is a cohort with another value in place of one that was assumed.
type Variant struct {
	What   Assumption
	Value  float64
	Cohort Cohort
}

// An incomplete form of age rests on an assumption.
type incomplete interface {
	// instead returns the form with its low or its high other value, if this is the assumption that it makes.
	instead(what Assumption, high bool) (value float64, ages Ages)
}

// Variants returns the cohorts that show how much each assumption matters: one change at a time, low before high.
func Variants(c Cohort) []Variant {
	var variants []Variant
	for _, what := range []Assumption{AssumedSD, AssumedMean} {
		for _, high := range []bool{false, true} {
			if v, ok := vary(c, what, high); ok {
				variants = append(variants, v)
			}
		}
	}
	if c.SexAssumed {
		for _, male := range []float64{0.25, 0.75} {
			c.Male = male
			variants = append(variants, Variant{AssumedSex, male, c})
		}
	}
	return variants
}

// vary changes an assumption in the ages of each sex that makes it. The value is the men's, if they do.
func vary(c Cohort, what Assumption, high bool) (v Variant, found bool) {
	v = Variant{What: what, Cohort: c}
	change := func(ages *Ages, share float64) {
		form, ok := (*ages).(incomplete)
		if !ok || share == 0 {
			return
		}
		if value, other := form.instead(what, high); other != nil {
			*ages, v.Value, found = other, value, true
		}
	}
	change(&v.Cohort.FemaleAges, 1-c.Male)
	change(&v.Cohort.MaleAges, c.Male)
	return v, found
}

// A guess is a mean and SD of which one was assumed. How much else it leaves unknown cannot be said.
type guess struct {
	MeanAndSD
	isNatural bool // whatever the cohort asks for
}

func (g guess) weigh(p people) (shape, error) {
	if g.isNatural {
		p.Natural, p.Workbook = true, false
	}
	s, err := g.MeanAndSD.weigh(p)
	return shape{weights: s.weights}, err
}

// MeanAlone is a mean whose SD is not known, and is taken to be 10.
type MeanAlone struct {
	Mean     float64
	IsMedian bool // the study gave a median, which stands for the mean
}

func (a MeanAlone) describe() string { return centre(a.Mean, a.IsMedian) + ", no SD" }

func (a MeanAlone) withSD(sd float64) guess { return guess{MeanAndSD: MeanAndSD{Mean: a.Mean, SD: sd}} }

func (a MeanAlone) weigh(p people) (shape, error) {
	p.warn("age-sd-assumed", "no SD of age was given, so 10 years was assumed; "+
		"the results at SD 5 and 15 show how much that matters")
	s, err := a.withSD(10).weigh(p)
	if err != nil && !p.Workbook {
		return s, fmt.Errorf("a mean age of %.3g leaves no room for the SD of 10 years that is assumed; "+
			"give `sd` or `range`, or the age alone if it is everyone's", a.Mean)
	}
	s.method = "With no SD given, ages were spread round the mean with an SD of 10 years."
	return s, err
}

func (a MeanAlone) instead(what Assumption, high bool) (float64, Ages) {
	switch {
	case what != AssumedSD:
		return 0, nil
	case high:
		return 15, a.withSD(15)
	}
	return 5, a.withSD(5)
}

// AgeLimits are the youngest and oldest whole ages that a study admitted, and all that it says of them.
type AgeLimits grid.Age

func (a AgeLimits) describe() string { return grid.Age(a).String() }

// within returns the ages that have any weight, and top, the oldest that is usual.
func (a AgeLimits) within() (ages numeric.Limits, top float64) {
	const adult, usualTop = 18, 95
	ages = numeric.Limits{Low: float64(a.From), High: float64(a.To)}
	if grid.Age(a).IsOpen() {
		top = max(usualTop, ages.Low+10)
		ages.High = max(Oldest, top)
		return ages, top
	}
	if a.Kind == grid.AgesUnder && a.To >= 25 {
		ages.Low = adult
	}
	return ages, ages.High
}

// isNarrow reports whether the limits leave so little room that the ages may as well be even.
func (a AgeLimits) isNarrow() bool {
	ages, _ := a.within()
	return !grid.Age(a).IsOpen() && ages.High-ages.Low <= 20
}

// at puts the mean at a share of the way from the youngest age to the top, with an SD of a fifth of that way.
func (a AgeLimits) at(share float64) guess {
	ages, top := a.within()
	return guess{MeanAndSD{Mean: ages.Low + share*(top-ages.Low), SD: (top - ages.Low) / 5, Range: &ages}, true}
}

func (a AgeLimits) weigh(p people) (shape, error) {
	ages, _ := a.within()
	if a.isNarrow() {
		return Bands{}.even(p, []band{{from: int(ages.Low), to: int(ages.High), share: 1}})
	}
	g := a.at(0.5)
	p.warn("age-mean-assumed", "only the limits of age were given, so a mean of %.4g with SD %.3g was assumed, "+
		"on ages %s; the results at means of %.4g and %.4g show how much that matters; "+
		"give the mean age if the paper has it",
		g.Mean, g.SD, fromTo(ages), a.at(0.25).Mean, a.at(0.75).Mean)
	s, err := g.weigh(p)
	s.method = naturalFormula + fmt.Sprintf("on ages %s, with an assumed mean of %.4g and SD of %.3g.",
		fromTo(ages), g.Mean, g.SD)
	return s, err
}

func (a AgeLimits) instead(what Assumption, high bool) (float64, Ages) {
	if what != AssumedMean || a.isNarrow() {
		return 0, nil
	}
	g := a.at(0.25)
	if high {
		g = a.at(0.75)
	}
	return g.Mean, g
}
