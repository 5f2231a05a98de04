package layout

import (
	"fmt"
	"slices"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
)

// A plainness ranks the headings of columns that could each be the ages.
type plainness int

const (
	derivedAge   plainness = iota // "x+1", a band's middle, or R's X for its row numbers
	qualifiedAge                  // "Rated age", "Age index"
	symbolAge                     // "x"
	plainAge                      // "Age"
)

func (b *block) plainness(sample []grid.Row, c int) plainness {
	h := b.headings[c]
	switch {
	case hasTag(h.Text, "plus") || h.Midpoint || b.isRowNumbers(sample, c):
		return derivedAge
	case h.Rest != "" || grid.HasWord(h.Text, "index", "number", "no", "nr"):
		return qualifiedAge
	case h.Quantity == heading.X:
		return symbolAge
	}
	return plainAge
}

// isRowNumbers spots the name that R gives to the row numbers of a file that it wrote and read back.
func (b *block) isRowNumbers(sample []grid.Row, c int) bool {
	return b.names[c] == "X" && sample[0].Cell(c) == "1"
}

// preferPlainerAge makes column c the ages, if it disagrees with those found so far and has the plainer heading.
// With figures between them, c is the attained age that a select table prints at its right.
func (b *block) preferPlainerAge(sample []grid.Row, c int) error {
	held := &b.ages[len(b.ages)-1]
	hasFiguresBetween := slices.ContainsFunc(b.headings[*held:c], func(h heading.Heading) bool {
		return h.HasSex || measureOf(h) != Unnamed
	})
	if agree(sample, *held, c) || hasFiguresBetween && !b.isRowNumbers(sample, *held) {
		return nil
	}
	old, other := b.plainness(sample, *held), b.plainness(sample, c)
	if old == qualifiedAge && other == qualifiedAge {
		return fmt.Errorf("%.40q and %.40q give different ages; choose one with `columns: {age: NAME}`",
			b.names[*held], b.names[c])
	}
	if other > old {
		*held = c
	}
	return nil
}

// agree reports whether two columns mostly give the same age, or a band and an age within it.
func agree(sample []grid.Row, c, d int) bool {
	overlaps := 0
	for _, row := range sample {
		x, _ := grid.ParseAge(row.Cell(c)) // both columns are mostly ages
		y, _ := grid.ParseAge(row.Cell(d))
		if x.From <= y.To && y.From <= x.To {
			overlaps++
		}
	}
	return 2*overlaps > len(sample)
}

// sexOfAges returns the one sex whose ages a column holds, or grid.Both.
func (b *block) sexOfAges(c int) grid.Sex {
	h, _ := b.whole(c)
	switch {
	case h.HasSex:
		return h.Sex
	case b.names[c] == "y":
		return grid.Female
	}
	return grid.Both
}

// isOtherSexAge reports whether column c holds the ages of a sex that has no column of them yet.
func (b *block) isOtherSexAge(c int) bool {
	sex := b.sexOfAges(c)
	return sex != grid.Both && !slices.ContainsFunc(b.ages, func(held int) bool { return b.sexOfAges(held) == sex })
}

// findOwnAges finds the ages of one sex that their heading alone does not show, or that `columns` did not name.
// They keep a fixed distance from the first ages.
func (b *block) findOwnAges(sample []grid.Row) error {
	if len(b.ages) == 0 {
		return nil
	}
	hasSexAt := func(test func(index int) bool) bool {
		return slices.ContainsFunc(b.values, func(v valueColumn) bool { return v.hasSex && test(v.index) })
	}
	for c, name := range b.names {
		isFigures := slices.ContainsFunc(b.values, func(v valueColumn) bool {
			return v.index == c && (v.hasSex || v.measure != Unnamed)
		})
		if isFigures || slices.Contains(b.ages, c) || !keepsApart(sample, b.ages[0], c) {
			continue
		}
		isBetween := hasSexAt(func(i int) bool { return i < c }) && hasSexAt(func(i int) bool { return i == c+1 })
		isHeaded := b.isHeadedAge(c) || name == "y" || name == b.names[b.ages[0]]
		switch {
		case isHeaded && (isBetween || b.isOtherSexAge(c)):
			b.ages = slices.Sorted(slices.Values(append(b.ages, c)))
			b.values = slices.DeleteFunc(b.values, func(v valueColumn) bool { return v.index == c })
		case isBetween:
			return fmt.Errorf("column %d seems to hold other ages for the figures after it; "+
				"head it `Age` if it does, or else remove it", c+1)
		}
	}
	return nil
}

// keepsApart reports whether column c holds ages that are always the same few years from those of another.
func keepsApart(sample []grid.Row, ages, c int) bool {
	const furthest = 20
	var distances []int
	for _, row := range sample {
		x, hasX := grid.ParseAge(row.Cell(ages))
		y, hasY := grid.ParseAge(row.Cell(c))
		if hasX && hasY {
			distances = append(distances, y.From-x.From)
		}
	}
	if len(distances) < 2 || len(slices.Compact(distances)) > 1 {
		return false
	}
	return distances[0] != 0 && max(distances[0], -distances[0]) <= furthest
}

// bindAges gives each column of figures its column of ages.
func (b *block) bindAges() error {
	if len(b.values) == 0 {
		return errNoFigures
	}
	b.takeSexesFromAges()
	for i := range b.values {
		v := &b.values[i]
		v.ageColumn = b.agesOf(v)
		// A sex centred over its columns, not merged, would label the wrong ones.
		lacksSex := func(w valueColumn) bool { return !w.hasSex && w.measure == v.measure }
		if v.spannedSex && slices.ContainsFunc(b.values, lacksSex) {
			return fmt.Errorf("it is unclear which sex each column %q belongs to; "+
				"say so with `columns: {male: NUMBER, female: NUMBER}`", v.heading)
		}
	}
	return nil
}

// takeSexesFromAges gives figures with no sex that of their ages, where each sex has its own.
// With both columns of ages to one side, the figures serve each: women are men set back some years.
func (b *block) takeSexesFromAges() {
	if len(b.ages) != 2 || b.across >= 0 || b.sex >= 0 {
		return
	}
	first, second := b.sexOfAges(b.ages[0]), b.sexOfAges(b.ages[1])
	if first == second {
		return
	}
	sexOf := map[int]grid.Sex{b.ages[0]: grid.Male, b.ages[1]: grid.Female}
	if first == grid.Female || second == grid.Male {
		sexOf = map[int]grid.Sex{b.ages[0]: grid.Female, b.ages[1]: grid.Male}
	}
	isBetween := func(v valueColumn) bool { return b.ages[0] < v.index && v.index < b.ages[1] }
	areShared := !slices.ContainsFunc(b.values, isBetween)
	var values []valueColumn
	for _, v := range b.values {
		if v.hasSex {
			values = append(values, v)
			continue
		}
		for _, c := range b.ages {
			if areShared || c == b.agesOf(&v) {
				own := v
				own.hasSex, own.sex = true, sexOf[c]
				values = append(values, own)
			}
		}
	}
	b.values = values
}

// agesOf returns the nearest column of ages that is not another sex's, or −1 where the ages run across.
// It looks to the left, unless the table prints its ages after their figures.
func (b *block) agesOf(v *valueColumn) int {
	if b.across >= 0 {
		return -1
	}
	ages := slices.DeleteFunc(slices.Clone(b.ages), func(c int) bool {
		sex := b.sexOfAges(c)
		return v.hasSex && sex != grid.Both && sex != v.sex
	})
	if len(ages) == 0 {
		ages = b.ages
	}
	own := slices.DeleteFunc(slices.Clone(ages), func(c int) bool { return !v.hasSex || b.sexOfAges(c) != v.sex })
	if len(own) > 0 {
		ages = own
	}
	next, _ := slices.BinarySearch(ages, v.index)
	if b.agesFollowFigures() {
		return ages[min(next, len(ages)-1)]
	}
	return ages[max(next-1, 0)]
}

func (b *block) agesFollowFigures() bool {
	first, last := b.ages[0], b.ages[len(b.ages)-1]
	return slices.ContainsFunc(b.values, func(v valueColumn) bool { return v.index < first }) &&
		!slices.ContainsFunc(b.values, func(v valueColumn) bool { return v.index > last })
}
