package parse

import (
	"cmp"
	"slices"

	"github.com/exact-edr/edr/engine"
)

// Papers print some figures from entry and some period by period. This file doubts rows that could be the other kind.

// checkRatios holds counts of deaths to the size and to each other, since papers often print them period by period.
func (p *parser) checkRatios(typed []typedFigure, size float64) {
	typed = slices.DeleteFunc(slices.Clone(typed), func(t typedFigure) bool {
		return !slices.Contains(ratioForm.keys, t.figure.Name) && t.Get("expected") == nil
	})
	slices.SortStableFunc(typed, func(a, b typedFigure) int { return cmp.Compare(a.years, b.years) })
	var before engine.ExpectedDeaths
	for _, t := range typed {
		counts, isCounted := t.value.(engine.ExpectedDeaths)
		switch {
		case !isCounted:
			continue
		case size > 0 && counts.Died > size:
			t.figure.Fail("%.0f deaths is more than the cohort's size of %.0f; correct one of them", counts.Died, size)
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

// warnOfRatesByPeriod gives what several rates would come to, were each for the time since the one before:
//
//	Σ rateᵢ·(tᵢ − tᵢ₋₁) / t
func (p *parser) warnOfRatesByPeriod(typed []typedFigure) {
	for _, key := range []string{"rate", "edr"} {
		var rows []row
		for _, t := range typed {
			if t.figure.Name == key && t.years > 0 {
				rows = append(rows, t.row)
			}
		}
		if len(rows) < 2 {
			continue
		}
		slices.SortStableFunc(rows, func(a, b row) int { return cmp.Compare(a.years, b.years) })
		var hazard, end float64
		for _, r := range rows {
			rate, _ := r.figure.Quantity()
			hazard += rate * (r.years - end)
			end = r.years
		}
		p.warn("rates-from-entry", "each `%s` was taken as the mean from entry to its time; if the paper gives them "+
			"period by period, average them to each time, which at %.4g years gives `%[1]s: %.3[3]g per 1000`",
			key, end, 1000*hazard/end)
	}
}

// warnOfRunningTotals doubts a life table of nothing but deaths that never fall.
func (p *parser) warnOfRunningTotals(rows []row, table engine.LifeTable) {
	hasMore := func(r row) bool { return r.Get("withdrawn") != nil || r.Get("entered") != nil }
	isRising := slices.IsSortedFunc(table, func(a, b engine.LifeTableRow) int { return cmp.Compare(a.Died, b.Died) })
	total := 0.0
	for _, t := range table {
		total += t.Died
	}
	last := table[len(table)-1].Died
	if isRising && total > last && !slices.ContainsFunc(rows[1:], hasMore) {
		p.warn("deaths-by-period", "each row's deaths were taken to be since the row before, so that %.0f died in all; "+
			"if they count from entry, write each as `mortality: %.0f/%.0f`, and if not, add `withdrawn: 0` to the last",
			total, last, table[0].Entered)
	}
}
