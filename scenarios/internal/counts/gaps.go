package counts

import (
	"slices"

	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// checkSections warns of the lines that may have started another population.
func (f *reader) checkSections() {
	if lines := f.PassedLines(); len(lines) > 0 {
		f.Warn("section-unsure", "has text in %s that was taken to lie inside a section, since no age is repeated "+
			"after it; remove it if so, and if it starts another section, put the labels in a column", sheet.RowList(lines))
	}
}

// checkWhere warns of a row next to those that `where` kept, if it would fill a gap among them.
// Its label may be theirs in another form: a ditto mark, "South*", or the second line of a long name.
func (f *reader) checkWhere() {
	set := f.sets[0]
	if !set.has(age) || f.IsFilteredBy(set.of[age]) {
		return
	}
	isBySex := set.has(sex) && !f.IsFilteredBy(set.of[sex])
	for _, row := range f.Neighbours {
		left, err := f.entry(row, set)
		if err != nil || left.kind != stratum || left.Age == nil {
			continue
		}
		hasItsAges := func(e entry) bool {
			isSameSex := !isBySex || e.Sex == nil || left.Sex == nil || *e.Sex == *left.Sex
			return e.kind != total && e.Age != nil && isSameSex && e.Age.From <= left.Age.To && left.Age.From <= e.Age.To
		}
		if !slices.ContainsFunc(f.entries, hasItsAges) {
			f.Warn("where-gap", "has people aged %s in row %d, next to the rows that `where` kept, which lack them; "+
				"if they belong there, give that row the very same label", left.Age, row.Number)
			return
		}
	}
}
