package layout

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
)

// A valueColumn is a column of figures.
type valueColumn struct {
	label
	index      int
	heading    string
	texts      []string
	ageColumn  int      // −1 where the ages run across the header
	age        grid.Age // the age in the header, if so
	spannedSex bool
}

// findValues takes the columns of numbers that a label marks as figures, or
// else every column of numbers.
func (b *block) findValues(sample []grid.Row, across bool) {
	var unmarked []valueColumn
	commutation := b.has("N(x)") || b.has("Nx") // then Mx is one of those functions, not a rate
	for c := range b.names {
		if b.isTaken(c) || !hasFigures(sample, c) {
			continue
		}
		v := b.describeColumn(c)
		switch {
		case across:
			var ok bool
			if v.age, ok = grid.ParseAge(b.names[c]); ok {
				v.rest = false
				b.values = append(b.values, v)
			}
		case commutation && v.measure == Rate && strings.HasPrefix(b.names[c], "M"), v.measure == Unused:
		case isOneOf(v.heading, "value") && b.has("FactValueNumeric"): // the WHO's rounded copy of it
		case v.measure != Unnamed || v.hasSex || v.year != 0 || isValueHeading(b.names[c]):
			b.values = append(b.values, v)
		default:
			unmarked = append(unmarked, v)
		}
	}
	if len(b.values) == 0 {
		b.values = unmarked
	}
}

func (b *block) describeColumn(c int) valueColumn {
	v := valueColumn{index: c, heading: b.names[c], texts: append(b.own(c), b.spanning(c)...)}
	letters, own := b.hasLetterSexes(), len(b.own(c))
	for i, text := range v.texts {
		l := describe(text, letters)
		if l.measure == Lived && i < own && v.measure == Unnamed && own > 1 {
			l.measure = Unnamed // the wording in the other row settles it
		}
		if l.hasSex && l.sex == grid.Both && l.rest && (i > 0 || l.measure == Unused) {
			l.hasSex = false // "Total number of person-years"
		}
		v.spannedSex = v.spannedSex || !v.hasSex && l.hasSex && i >= own
		v.label = v.or(l)
		v.rest = v.rest || i == 0 && l.rest
	}
	if v.measure == Unnamed && livedSymbol.MatchString(v.heading) {
		v.measure = Lived
	}
	if b.has("qy") && isOneOf(v.heading, "qx", "qy") { // German actuaries write a woman's age as y
		if v.measure, v.hasSex, v.sex = Probability, true, grid.Male; isOneOf(v.heading, "qy") {
			v.sex = grid.Female
		}
	}
	if b.popmort && isOneOf(v.heading, "prob") {
		v.measure = Surviving
	} else if b.popmort && v.measure == CrudeRate {
		v.measure = Rate
	}
	return v
}

// bindAges gives each column of figures the nearest age column on its left.
func (b *block) bindAges(across bool) error {
	if len(b.values) == 0 {
		return errors.New("no column of figures was found beside the ages; name it with `columns: {qx: NAME}`")
	}
	for i := range b.values {
		v := &b.values[i]
		v.ageColumn = -1
		for _, c := range b.ages {
			if !across && (c < v.index || v.ageColumn < 0) {
				v.ageColumn = c
			}
		}
		// A sex centred over its columns, not merged, would label the wrong ones.
		if v.spannedSex && slices.ContainsFunc(b.values, func(w valueColumn) bool { return !w.hasSex && w.measure == v.measure }) {
			return fmt.Errorf("it is unclear which sex each column %q belongs to; say so with `columns: {male: NUMBER, female: NUMBER}`", v.heading)
		}
	}
	return nil
}
