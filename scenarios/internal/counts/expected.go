package counts

import (
	"cmp"
	"math"
	"slices"

	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// expectedSums are over the strata that have both deaths and expected deaths.
type expectedSums struct {
	size           float64 // infinite if a stratum has no people or person-years
	died, foreseen float64
	greatest       float64 // of the expected deaths
}

func (f *reader) sumExpected() (sums expectedSums) {
	for _, row := range f.File.Rows {
		if row.Deaths != nil && row.Expected != nil {
			sums.size += *cmp.Or(row.PersonYears, row.Population, new(math.Inf(1)))
			sums.died += *row.Deaths
			sums.foreseen += *row.Expected
			sums.greatest = max(sums.greatest, *row.Expected)
		}
	}
	return sums
}

func (s expectedSums) areFarTooMany() bool { return s.foreseen > 10*(s.died+3) }

// dropExpectedMoney leaves out expected deaths that far outnumber the deaths, if they also outnumber the people
// or the file has claims in money that they may belong to.
func (f *reader) dropExpectedMoney() {
	sums := f.sumExpected()
	if sums.foreseen <= max(sums.size, 100*(sums.died+3)) && (!sums.areFarTooMany() || !f.hasUnusedMoney()) {
		return
	}
	f.Warn("counts-of-money", "has %.0f expected deaths against %.0f deaths, so they were taken for money and "+
		"not used; give the expected number of deaths", sums.foreseen, sums.died)
	for _, set := range f.sets {
		delete(set.of, expected)
	}
	for i := range f.File.Rows {
		f.File.Rows[i].Expected = nil
	}
}

// doubtExpected warns of expected deaths that may be an exposure, as "Exp" can be, or rates.
func (f *reader) doubtExpected() {
	sums := f.sumExpected()
	i := slices.IndexFunc(f.sets, func(set columns) bool { return set.has(expected) })
	if i < 0 || sums.foreseen == 0 {
		return
	}
	column := f.sets[i].of[expected]
	h := f.Heading(column)
	isRate := sheet.Holds(h, heading.Probability, heading.Mortality, heading.DeathRate, heading.Rate)
	switch {
	case sums.areFarTooMany() && !f.sets[i].has(population, personYears):
		f.Warn("expected-in-doubt", "has %.0f expected deaths in %s, against %.0f deaths; if that is the time at risk, "+
			"write `columns: {person_years: %s}`", sums.foreseen, f.Name(column), sums.died, f.Key(column))
	case h.Per != 0, sums.greatest <= 1 && (isRate || sums.died > 100*sums.foreseen+3):
		f.Warn("expected-in-doubt", "has %s, which was added up as expected deaths but may hold rates; "+
			"if so, multiply each by its row's time at risk, and if not head it `expected deaths`", f.Name(column))
	}
}
