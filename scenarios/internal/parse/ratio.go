package parse

import (
	"cmp"
	"slices"

	"github.com/exact-edr/edr/engine"
)

var ratioForm = form{
	keys:   []string{"smr", "hazard_ratio"},
	takes:  withTime(append(totalKeys, "ci")...),
	figure: (*parser).ratioRow,
}

var expectedForm = form{
	keys:   []string{"died"},
	when:   []string{"expected"},
	takes:  withTime(totalKeys...),
	figure: (*parser).expectedRow,
}

func (p *parser) ratioRow(r row) engine.Figure {
	value, ok := ratio(r.figure)
	if !ok {
		return nil
	}
	const seldomSeen = 30
	if value >= seldomSeen && !r.figure.IsProportion() && r.figure.Name == "smr" {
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

// ratio reads 1.47 or 147%.
func ratio(n *node) (float64, bool) {
	value, ok := n.Proportion()
	if ok && value >= 100 && !n.IsProportion() {
		n.Fail("%s %s could be a percent or a multiple; "+
			"write %[2]s%% or %.10g, or for %[2]s times the expected, %.10[4]g%%",
			n.Name, n, value/100, 100*value)
		return 0, false
	}
	return value, ok
}

func (p *parser) expectedRow(r row) engine.Figure {
	e := engine.ExpectedDeaths{Years: r.timeOfRatio()}
	e.Died, _ = r.figure.Count()
	expected := r.fields["expected"]
	e.Expected, _ = expected.Positive(expected.Amount())
	if total := r.fields["person_years"]; total != nil {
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
	total := t.fields["person_years"]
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

// checkRatios holds counts of deaths to the size and to each other, since papers often print them period by period.
func (p *parser) checkRatios(typed []typedFigure, size float64) {
	typed = slices.DeleteFunc(slices.Clone(typed), func(t typedFigure) bool {
		return !slices.Contains(ratioForm.keys, t.figure.Name) && t.fields["expected"] == nil
	})
	slices.SortStableFunc(typed, func(a, b typedFigure) int { return cmp.Compare(a.years, b.years) })
	var before engine.ExpectedDeaths
	for _, t := range typed {
		counts, isCounted := t.value.(engine.ExpectedDeaths)
		switch {
		case !isCounted:
			continue
		case size > 0 && counts.Died > size:
			t.figure.Fail("died %s is more than the cohort's size of %.0f; correct one of them", t.figure, size)
		case counts.Died < before.Died || counts.Expected < before.Expected:
			t.figure.Fail("observed and expected deaths count from entry, so they cannot fall; "+
				"if the paper gives them period by period, add them up: `died: %g, expected: %.10g`",
				before.Died+counts.Died, before.Expected+counts.Expected)
			return
		}
		before = counts
	}
	if len(typed) > 1 {
		p.warn("ratios-from-entry", "each ratio was taken to hold from entry to its time; "+
			"if the paper gives them period by period, add up the observed and the expected deaths to each time, "+
			"and give those as `died` and `expected`")
	}
}
