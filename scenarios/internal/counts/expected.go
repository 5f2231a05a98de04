package counts

import (
	"slices"

	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// doubtExpected warns of expected deaths that may be an exposure, as "Exp" can be, or rates.
func (f *reader) doubtExpected() {
	var died, foreseen, greatest float64
	for _, row := range f.File.Rows {
		if row.Deaths != nil && row.Expected != nil {
			died += *row.Deaths
			foreseen += *row.Expected
			greatest = max(greatest, *row.Expected)
		}
	}
	i := slices.IndexFunc(f.sets, func(set columns) bool { return set.has(expected) })
	if i < 0 || foreseen == 0 {
		return
	}
	column := f.sets[i].of[expected]
	h := f.Heading(column)
	isRate := sheet.Holds(h, heading.Probability, heading.Mortality, heading.DeathRate, heading.Rate)
	switch {
	case foreseen > 10*(died+3) && !f.sets[i].has(population, personYears):
		f.Warn("expected-in-doubt", "has %.0f expected deaths in %s, against %.0f deaths; if that is the time at risk, "+
			"write `columns: {person_years: %s}`", foreseen, f.Name(column), died, f.Key(column))
	case h.Per != 0, greatest <= 1 && (isRate || died > 100*foreseen+3):
		f.Warn("expected-in-doubt", "has %s, which was added up as expected deaths but may hold rates; "+
			"if so, multiply each by its row's time at risk, and if not head it `expected deaths`", f.Name(column))
	}
}
