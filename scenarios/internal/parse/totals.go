package parse

import (
	"math"
	"strconv"
	"strings"

	"github.com/exact-edr/edr/engine/rates"
)

// reconcile sets a population's strata, and checks them against its totals.
func (p ratesParser) reconcile(r *rates.Population, f fields, s strata) {
	if !s.sized && !sumOf(s.list).isEnoughForSMR(len(s.list)) {
		f.Get("strata").FailKey("a population's strata need their sizes; give each `population` or `person_years`")
		return
	}
	r.Strata, r.Shares = s.list, s.shares
	if s.shares && r.PersonYears != nil {
		for i := range r.Strata {
			r.Strata[i].Size *= *r.PersonYears
		}
		r.Shares = false
	}
	sum := sumOf(r.Strata)
	switch total := f.OneOf("population", "average_population", "person_years"); {
	case r.Shares && (sum.counted > 0 || r.Deaths != nil):
		f.Get("strata").FailKey("the strata are shares, so deaths give no rate; add the total `population`")
	case total != nil && s.sized && math.Abs(sum.size / *r.PersonYears - 1) > 0.005:
		total.Fail("%s comes to %.8g person-years, but the strata add up to %.8g; correct them, or remove the total",
			total.Name, *r.PersonYears, sum.size)
	case sum.counted == len(r.Strata):
		// Deaths that were shared out among the strata are not whole.
		if r.Deaths != nil && math.Abs(sum.deaths-*r.Deaths) >= 1 {
			f.Get("deaths").Fail("deaths is %s, but the strata add up to %.0f; correct them, or remove the total",
				f.Get("deaths"), sum.deaths)
		}
		r.Deaths = &sum.deaths
	case sum.rated > 0 && r.Deaths != nil && math.Abs(sum.deaths-*r.Deaths) > p.leeway(r.Strata, sum.deaths):
		f.Get("deaths").Fail("deaths is %s, but the strata's rates and sizes come to %.0f; "+
			"check the unit of the rates and the period, or remove the total", f.Get("deaths"), sum.deaths)
	}
}

// A strataSum adds up strata, of which some have counted deaths and some rates.
type strataSum struct {
	size, deaths, expected    float64
	counted, rated, expecting int
}

// isEnoughForSMR reports whether all of so many strata have deaths and expected deaths.
func (s strataSum) isEnoughForSMR(strata int) bool {
	return s.counted == strata && s.expecting == strata
}

func sumOf(strata []rates.Stratum) (sum strataSum) {
	for _, s := range strata {
		sum.size += s.Size
		if s.Expected != nil {
			sum.expected += *s.Expected
			sum.expecting++
		}
		if s.Deaths != nil {
			sum.deaths += *s.Deaths
			sum.counted++
		} else if s.Rate != nil {
			sum.deaths += *s.Rate * s.Size
			sum.rated++
		}
	}
	return sum
}

// leeway returns how far the deaths that rates imply may be from the true total: half of the rates' last digit for
// each person-year, 2% for rounded sizes and deaths of unknown age, and half a death.
func (p ratesParser) leeway(strata []rates.Stratum, deaths float64) float64 {
	digit := 0.01
	if p.per > 0 {
		digit = 1 / p.per
	}
	size := 0.0
	for _, s := range strata {
		if s.Rate != nil && *s.Rate > 0 {
			digit = min(digit, lastDigit(*s.Rate))
		}
		if s.Rate != nil {
			size += s.Size
		}
	}
	return digit/2*size + 0.02*deaths + 0.5
}

// lastDigit returns the place of a value's last digit that is not 0: 0.001 for 0.025.
func lastDigit(value float64) float64 {
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(value, 'e', 9, 64), "e")
	power, _ := strconv.Atoi(exponent) // FormatFloat wrote it
	decimals := len(strings.TrimRight(digits, "0")) - len("1.")
	return math.Pow10(power - decimals)
}
