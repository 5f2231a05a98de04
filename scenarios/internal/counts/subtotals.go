package counts

import (
	"cmp"
	"math"
	"slices"

	"github.com/exact-edr/edr/scenarios/internal/lazy"
)

// A tally is the people and deaths of one category, or of several.
type tally struct {
	name       string
	size, died float64
}

func (t *tally) add(other tally) {
	t.size += other.size
	t.died += other.died
}

func (t tally) matches(other tally) bool {
	return math.Abs(t.size/other.size-1) < 0.002 && math.Abs(t.died/other.died-1) < 0.002
}

// isSumOfFirst reports whether it is the sum of the first two or more of some tallies.
func (t tally) isSumOfFirst(others []tally) bool {
	var sum tally
	for i, other := range others[:min(len(others), mostChecked)] {
		sum.add(other)
		if i > 0 && t.matches(sum) {
			return true
		}
	}
	return false
}

// categories adds up each, in the order of the file.
func (f *reader) categories() (tallies []tally) {
	places := map[string]int{}
	for _, row := range f.File.Rows {
		if _, isKnown := places[row.Category]; !isKnown {
			places[row.Category] = len(tallies)
			tallies = append(tallies, tally{name: row.Category})
		}
		size, died := cmp.Or(row.PersonYears, row.Population, new(0.0)), cmp.Or(row.Deaths, new(0.0))
		tallies[places[row.Category]].add(tally{size: *size, died: *died})
	}
	return tallies
}

// partOfAnother matches "of which Caribbean", and its like in other languages.
var partOfAnother = lazy.Compile(`(?i)^\W*(?:of (?:which|whom)|thereof|dont|davon|darunter|di cui|waarvan)\b`)

// checkCategories warns of a category, such as "England and Wales", that is the sum of all the others or of those
// next to it, of one that is a part of another, and of a table that goes through its people twice.
func (f *reader) checkCategories() {
	tallies := f.categories()
	backwards := slices.Clone(tallies)
	slices.Reverse(backwards)
	var all tally
	for _, t := range tallies {
		all.add(t)
	}
	var sofar tally
	for i, t := range tallies {
		sofar.add(t)
		rest := tally{size: all.size - t.size, died: all.died - t.died}
		after, before := tallies[i+1:], backwards[len(tallies)-i:]
		switch {
		case len(tallies) > 2 && t.matches(rest), t.isSumOfFirst(after), t.isSumOfFirst(before):
			f.Warn("category-is-total", "has a category, %.40q, with as many people and deaths as several others "+
				"together, so that they may count twice; if it is their total, remove its row", t.name)
		case i > 0 && sofar.isSumOfFirst(after):
			f.Warn("category-is-total", "has as many people and deaths down to %.40q as in the categories that follow, "+
				"so it may part the same people in several ways; if so, keep the rows of one", t.name)
			return
		case partOfAnother().MatchString(t.name):
			f.Warn("category-is-total", "has a category, %.40q, that seems to be part of another, "+
				"so that its people may count twice; if so, remove its row", t.name)
		}
	}
}
