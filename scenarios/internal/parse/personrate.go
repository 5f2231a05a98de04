package parse

import (
	"math"
	"strconv"

	"github.com/exact-edr/edr/engine"
)

// A printedRate is deaths over person-years, as a paper gives it. The zero value is that of a row with none.
type printedRate struct {
	value  float64
	limits *engine.Limits
}

func (p *parser) printedRate(r row) printedRate {
	if r.figure.Name != "rate" {
		return printedRate{}
	}
	p.warnOfBarePercent(r)
	value, ok := annualRate(r.figure)
	if !ok {
		return printedRate{}
	}
	return printedRate{value, r.limits(value, annualRate)}
}

// inferPersonYears gives a row with no follow-up that of its deaths and their rate, and reports whether it could:
//
//	person-years = died / rate
func (r *row) inferPersonYears(died, rate float64) bool {
	if died == 0 || rate == 0 {
		r.at.Fail("these deaths and their rate give no follow-up; add `person_years` or `mean_follow_up`")
		return false
	}
	total := r.figure.Holding(strconv.FormatFloat(died/rate, 'e', -1, 64))
	r.Set("person_years", total)
	return true
}

// checkRate holds a printed rate and its limits to the deaths and person-years that are used in their place.
func (p *parser) checkRate(r row, rate printedRate, counts engine.PersonTime) {
	if rate.value == 0 || counts.Died == 0 {
		return
	}
	own := counts.Died / counts.PersonYears
	if r.Get("died") != nil && disagree(rate.value, own) {
		p.warn("figures-disagree", "%.0f deaths in %.0f person-years were used, which is %.3g per 1000, not %s; "+
			"correct one of them, or keep only two", counts.Died, counts.PersonYears, 1000*own, r.figure)
	}
	if rate.limits == nil || rate.limits.Low <= 0 {
		return
	}
	// The limits of D deaths are rate·exp(±1.96/√D).
	implied := math.Pow(2*1.96/math.Log(rate.limits.High/rate.limits.Low), 2)
	if implied > 2*counts.Died+5 || implied < counts.Died/2-5 {
		p.warn("figures-disagree", "the limits were found from the %.0f deaths, but those of the rate are as wide as "+
			"%.3g deaths would give; check the rate's unit and the follow-up, and that the rate is not an adjusted one",
			counts.Died, implied)
	}
}

// disagree reports whether a printed figure is further from its counts than rounding to two digits explains.
func disagree(printed, fromCounts float64) bool {
	return math.Abs(printed-fromCounts) > 0.05*fromCounts
}
