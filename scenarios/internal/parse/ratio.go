package parse

import (
	"math"
	"strings"

	"github.com/exact-edr/edr/engine"
)

var ratioForm = form{
	keys:   []string{"smr", "hazard_ratio"},
	takes:  withTime(append(totalKeys, "ci")...),
	figure: (*parser).ratioRow,
}

var countedRatioForm = form{
	keys:   []string{"smr"},
	when:   []string{"died", "expected"},
	takes:  ratioForm.takes,
	figure: (*parser).countedRatioRow,
}

var expectedForm = form{
	keys:   []string{"died"},
	when:   []string{"expected"},
	takes:  withTime(totalKeys...),
	figure: (*parser).expectedRow,
}

// seldomSeenRatio is a bare multiple of expected deaths that is more likely a percent.
const seldomSeenRatio = 30

func (p *parser) ratioRow(r row) engine.Figure {
	value, ok := ratio(r.figure)
	if !ok {
		return nil
	}
	if value >= seldomSeenRatio && !r.figure.IsProportion() && r.figure.Name == "smr" {
		p.warn("ratio-or-percent", "the SMR of %g was taken as %[1]g times the expected deaths; "+
			"if the paper prints it against 100, write `smr: %[1]g%%`, and if not, `smr: %g%%`", value, 100*value)
	}
	const lowestSeen = 0.02
	if value > 0 && value < lowestSeen {
		p.warn("ratio-or-percent", "%s %s was taken as %.3g times the expected deaths, which is almost none; "+
			"check it for a percent sign or a decimal comma", r.figure.Name, r.figure, value)
	}
	return engine.Ratio{
		Years:         r.timeOfRatio(),
		Ratio:         value,
		Limits:        r.limits(value, ratio),
		IsHazardRatio: r.figure.Name == "hazard_ratio",
	}
}

// countedRatioRow reads an SMR beside its observed or expected deaths. Published limits go before those of the counts.
func (p *parser) countedRatioRow(r row) engine.Figure {
	smr, ok := p.ratioRow(r).(engine.Ratio)
	if !ok {
		return nil
	}
	counts := p.expectedDeaths(r)
	switch {
	case r.Get("died") == nil:
		counts.Died = math.Round(smr.Ratio * counts.Expected)
	case r.Get("expected") == nil && (counts.Died == 0 || smr.Ratio == 0):
		r.at.Fail("these deaths and their SMR give no expected deaths; add `expected`")
	case r.Get("expected") == nil:
		counts.Expected = counts.Died / smr.Ratio
	}
	if counts.Expected > 0 && disagree(smr.Ratio, counts.Died/counts.Expected) {
		p.warn("figures-disagree", "%.0f deaths against %.4g expected give an SMR of %.3g, not %s; "+
			"correct one of them, or keep only two", counts.Died, counts.Expected, counts.Died/counts.Expected, r.figure)
	}
	if smr.Limits != nil {
		return smr
	}
	return counts
}

// isIncrease reports whether a ratio is written as underwriters write a rating: +150% is 250% of the baseline.
func isIncrease(n *node) bool {
	return strings.HasPrefix(n.Printed(), "+") && strings.HasSuffix(n.Printed(), "%")
}

// multiple reads 2.5, 250% or +150%.
func multiple(n *node) (float64, bool) {
	value, ok := n.Proportion()
	if ok && isIncrease(n) {
		value++
	}
	return value, ok
}

// ratio reads a multiple of expected deaths.
func ratio(n *node) (float64, bool) {
	value, ok := multiple(n)
	if ok && value >= 100 && !n.IsProportion() {
		n.Fail("%s %s could be a percent or a multiple; "+
			"write %[2]s%% or %.10g, or for %[2]s times the expected, %.10[4]g%%",
			n.Name, n, value/100, 100*value)
		return 0, false
	}
	return value, ok
}

func (p *parser) expectedRow(r row) engine.Figure { return p.expectedDeaths(r) }

// expectedDeaths leaves 0 for a count that the row lacks.
func (p *parser) expectedDeaths(r row) engine.ExpectedDeaths {
	e := engine.ExpectedDeaths{Years: r.timeOfRatio()}
	e.Died, _ = r.Get("died").Count()
	expected := r.Get("expected")
	e.Expected, _ = expected.Positive(expected.Amount())
	if total := r.Get("person_years"); total != nil {
		e.PersonYears, _ = total.Positive(total.Amount())
	}
	if expected.HasThreeDecimals() && e.Died > 100*e.Expected {
		p.warnOfPoint("expected", e.Expected,
			"%.0f deaths against %s expected is over 100 times as many", e.Died, expected)
	}
	return e
}

// timeOfRatio returns the row's time, or else its average follow-up, or 0.
func (r row) timeOfRatio() float64 {
	switch n := r.OneOf(withTime("mean_follow_up", "median_follow_up")...); n {
	case nil:
		return 0
	case r.time:
		r.needTime(false)
		return r.years
	default:
		years, _ := statedTime(n)
		return years
	}
}

// overPersonYears gives a ratio that has no time the mean follow-up, if its row has person-years.
func (p *parser) overPersonYears(t typedFigure, size float64) engine.Figure {
	total := t.Get("person_years")
	if total == nil || t.OneOf(withTime("mean_follow_up", "median_follow_up")...) != nil {
		return t.value
	}
	personYears, ok := total.Positive(total.Amount())
	if ok && (size == 0 || personYears/size > maxYears || personYears/size < shortest) {
		total.FailKey("person_years gives the mean follow-up only with the number of people who lived them; " +
			"give that as the cohort's `size`, or give `mean_follow_up`")
	}
	if ok && total.HasThreeDecimals() && personYears < size/50 {
		p.warnOfPoint("person_years", personYears,
			"%s person-years is about a week each, or less, for %.0f people", total, size)
	}
	switch figure := t.value.(type) {
	case engine.Ratio:
		figure.Years = personYears / size
		return figure
	case engine.ExpectedDeaths:
		figure.Years = personYears / size
		return figure
	}
	return t.value
}
