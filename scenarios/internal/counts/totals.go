package counts

import (
	"cmp"
	"maps"
	"math"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
)

// mostChecked bounds the work, which is that of the totals times the strata.
const mostChecked = 200

// checkTotals warns of the first total that is not the sum of its rows. Then a stratum is missing, is there twice,
// or only has a name like a total's.
func (f *reader) checkTotals() {
	checked := 0
	for _, t := range f.entries {
		// "Total 15-64" is of some ages, but does not say which in a way that is read.
		if t.kind != total || t.Age == nil && strings.ContainsAny(t.cell(t.Row, age), "0123456789") {
			continue
		}
		checked++
		if checked > mostChecked || !f.addsUp(t) {
			return
		}
	}
}

// addsUp compares a total's deaths, or else its people, with those of its rows, and warns if they differ.
func (f *reader) addsUp(t entry) bool {
	r := deaths
	if !t.has(deaths) {
		r = population
	}
	stated, err := f.figure(t, r)
	if err != nil || f.heading(r, t.columns).Per != 0 {
		return true
	}
	sum, rows, err := f.sumUnder(t, r)
	rounding := 0.005*stated + 0.5*max(f.heading(r, t.columns).Times, 1)
	if err != nil || math.Abs(sum-stated) <= rounding || rows == 0 && t.Age == nil {
		return true
	}
	// The total of all, at the foot of a table, falls under the last label that rows share.
	if f.SharesLabels() {
		all, _, err := f.sumUnder(t.unlabelled(), r)
		if err == nil && math.Abs(all-stated) <= rounding {
			return true
		}
	}
	f.Warn("total-differs", "has a total in row %d whose %s, %.8g, is not the %.8g of its strata; "+
		"the total was left out, so check that no stratum is missing, and rename the row if it is a stratum",
		t.Number, r, stated, sum)
	return false
}

// sumUnder adds up a figure over the rows that a total covers.
func (f *reader) sumUnder(t entry, r role) (sum float64, rows int, err error) {
	for _, e := range f.entries {
		if e.kind == total || !covers(t, e) {
			continue
		}
		value, err := f.figure(e, r)
		if err != nil {
			return 0, 0, err
		}
		sum += value
		rows++
	}
	return sum, rows, nil
}

// unlabelled returns an entry without the labels that its row has. A sex that heads its columns stays.
func (e entry) unlabelled() entry {
	e.Age, e.Category = nil, ""
	if e.has(sex) {
		e.Sex = nil
	}
	return e
}

// covers reports whether a total has the labels of another row, where it has any.
func covers(t, e entry) bool {
	within := func(a, b *grid.Age) bool { return a != nil && a.From >= b.From && a.To <= b.To }
	return (t.Age == nil || within(e.Age, t.Age)) &&
		(t.Sex == nil || e.Sex != nil && *e.Sex == *t.Sex) &&
		(t.Category == "" || strings.EqualFold(e.Category, t.Category))
}

// checkPrintedRates sets the deaths against those that the file's own column of rates implies, Σ rate × size.
// They differ where counts have a scale or a period that no heading gives.
func (f *reader) checkPrintedRates() {
	const mostRatio = 1.5
	set := f.sets[0]
	found := f.candidates(rate, set.sex, nil)
	if !set.has(deaths) || !set.has(set.size()) || len(found) != 1 {
		return
	}
	h := f.Heading(found[0])
	if h.Per == 0 || h.Quantity == heading.Probability || h.Event != f.Heading(set.of[deaths]).Event {
		return
	}
	years := 1.0
	if set.size() == population {
		years = *cmp.Or(f.options.Period, &years)
	}
	var counted, implied float64
	for _, e := range f.entries {
		if e.kind != stratum || e.sex != set.sex {
			continue
		}
		e.of = maps.Clone(e.of)
		e.of[rate] = found[0]
		if row, err := f.figures(e); err == nil {
			counted += *row.Deaths
			implied += *row.Rate * *cmp.Or(row.PersonYears, row.Population) * years
		}
	}
	if implied > 0 && max(counted/implied, implied/counted) > mostRatio {
		f.Warn("rates-differ", "has rates in %s that its deaths and people do not give: the counts, which were used, "+
			"make them %.3g times as high; check the scale of the counts, and `years`",
			f.Name(found[0]), counted/implied)
	}
}
