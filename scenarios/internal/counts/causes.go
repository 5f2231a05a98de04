package counts

import (
	"slices"

	"github.com/exact-edr/edr/engine/rates"
	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// peopleOf returns the age and sex of a stratum, whatever its category.
func peopleOf(key rates.Key) string {
	key.Category = ""
	return key.String()
}

// settleCauses finds categories that are causes of death, each with the whole population on its row.
// The rows for all causes are then the strata, if every age and sex has one; otherwise addCauses makes them.
func (f *reader) settleCauses() error {
	set := f.sets[0]
	if !set.has(category) || !set.has(set.size()) || !set.has(deaths, rate) {
		return nil
	}
	sizes, repeats, others := f.repeatedSizes()
	if repeats <= others {
		return nil
	}
	isAllCauses := func(e entry) bool {
		size, isKnown := sizes[peopleOf(e.Key)]
		return e.kind == total && isKnown && size == e.cell(e.Row, e.size()) && sheet.IsTotal(e.cell(e.Row, category))
	}
	totalled := map[string]bool{}
	for _, e := range f.entries {
		if isAllCauses(e) {
			totalled[peopleOf(e.Key)] = true
		}
	}
	column := set.of[category]
	switch {
	case len(totalled) == len(sizes):
		f.causes = totalOfCauses
		f.entries = slices.DeleteFunc(f.entries, func(e entry) bool { return e.Category != "" })
		for i, e := range f.entries {
			if isAllCauses(e) {
				f.entries[i].kind, f.entries[i].Key = stratum, withoutCause(e.Key)
			}
		}
	case others == 0 && f.holdsCauses(column):
		f.causes = sumOfCauses
		f.Warn("other-event", "repeats its people for each cause in %s, so they were counted once and the deaths of "+
			"%s added up; check that these count every death once, or choose one with `where: {%s: VALUE}`",
			f.Name(column), sheet.List(f.strataLabels(column)), f.Key(column))
	case len(sizes) > 1 || f.holdsCauses(column):
		f.Warn("category-is-total", "has the same number of people for several categories in %s, and they were added "+
			"up; if they are the same people, choose one with `where: {%s: VALUE}`, or head that column `cause` "+
			"and name it as the `category` under `columns`", f.Name(column), f.Key(column))
	}
	return nil
}

// A causeRule is how the rows for each cause of death become one stratum. It is 0 where there are no such rows.
type causeRule int

const (
	totalOfCauses causeRule = iota + 1
	sumOfCauses
)

// repeatedSizes returns the first size of each age and sex, and counts the later strata that repeat it or do not.
func (f *reader) repeatedSizes() (sizes map[string]string, repeats, others int) {
	sizes, seen := map[string]string{}, map[string]bool{}
	for _, e := range f.entries {
		if e.kind != stratum {
			continue
		}
		if seen[e.String()] {
			return nil, 0, 0 // a stratum that is there twice is refused later
		}
		seen[e.String()] = true
		size := e.cell(e.Row, e.size())
		switch first, isKnown := sizes[peopleOf(e.Key)]; {
		case !isKnown:
			sizes[peopleOf(e.Key)] = size
		case size == first:
			repeats++
		default:
			others++
		}
	}
	return sizes, repeats, others
}

// holdsCauses accepts a column that is headed as causes, or names several. "Diabetes" and "No diabetes" are people.
func (f *reader) holdsCauses(column int) bool {
	named := map[string]bool{}
	for _, value := range f.strataLabels(column) {
		named[diseaseIn(value)] = true
	}
	delete(named, "")
	return f.Heading(column).Quantity == heading.Cause || len(named) > 1
}

// diseaseIn returns the first word of a label that is a cause of death, or else its ICD codes.
func diseaseIn(label string) string {
	for _, word := range grid.Words(label) {
		if event := heading.Read(word + " deaths").Event; event != "" {
			return event
		}
	}
	return heading.Read("deaths (" + label + ")").Event
}

// withoutCause returns the labels of all causes together. A stratum needs one.
func withoutCause(key rates.Key) rates.Key {
	key.Category = ""
	if key.Age == nil && key.Sex == nil {
		key.Category = "everyone"
	}
	return key
}

// addCauses makes one stratum of the rows of each age and sex, with their people counted once.
func (f *reader) addCauses() error {
	if f.causes != sumOfCauses {
		return nil
	}
	plus := func(a, b *float64) *float64 {
		if a == nil || b == nil {
			return nil
		}
		return new(*a + *b)
	}
	var rows []Row
	places := map[string]int{}
	for _, row := range f.File.Rows {
		row.Key = withoutCause(row.Key)
		i, isKnown := places[row.String()]
		if !isKnown {
			places[row.String()] = len(rows)
			rows = append(rows, row)
			continue
		}
		sum := &rows[i]
		sum.Deaths, sum.Rate = plus(sum.Deaths, row.Deaths), plus(sum.Rate, row.Rate)
		sum.Expected = plus(sum.Expected, row.Expected)
	}
	f.File.Rows = rows
	return nil
}
