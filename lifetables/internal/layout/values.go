package layout

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
)

// A valueColumn is a column of figures.
type valueColumn struct {
	label
	timing
	index      int
	heading    string
	texts      []string
	ageColumn  int      // −1 where the ages run across the header
	age        grid.Age // the age in the header, if so
	spannedSex bool
	whose      heading.Whose
}

// findValues takes the columns of numbers that a label marks as figures, or
// else every column of numbers.
func (b *block) findValues(sample []grid.Row) error {
	var unmarked []valueColumn
	commutation := b.has("N(x)") || b.has("Nx") // then Mx is one of those functions, not a rate
	for c, h := range b.headings {
		if b.isTaken(c) || !hasFigures(sample, c) {
			continue
		}
		v := b.describeColumn(c)
		switch {
		case b.across >= 0:
			if age, ok := grid.ParseAge(b.rows[b.across].Cell(c)); ok {
				v.age, v.rest = age, false
				b.values = append(b.values, v)
			}
		case commutation && v.measure == Rate && strings.HasPrefix(h.Text, "M"), v.measure == Unused:
		case isOneOf(v.heading, "value") && b.has("FactValueNumeric"): // the WHO's rounded copy of it
		case v.measure == Unnamed && (h.Quantity == heading.Age || h.Quantity == heading.X || b.isGap(sample, c)):
		case v.measure != Unnamed || v.hasSex || v.year != 0 || h.Quantity == heading.Value:
			b.values = append(b.values, v)
		default:
			unmarked = append(unmarked, v)
		}
	}
	if len(b.values) == 0 {
		b.values = unmarked
	}
	b.dropOutranked(sample)
	return b.checkLoneM(unmarked, sample[len(sample)-1])
}

// checkLoneM refuses to take a column headed M as the death rate where another
// single letter heads figures of the same size. The two are then the sexes, in some language.
func (b *block) checkLoneM(unmarked []valueColumn, row grid.Row) error {
	const widest = 4 // the ratio of two sexes' mortality
	i := slices.IndexFunc(b.values, func(v valueColumn) bool { return isOneOf(v.heading, "m") && !v.hasSex })
	if i < 0 {
		return nil
	}
	var numbers grid.Numbers
	m, _ := numbers.Value(row.Cell(b.values[i].index)) // 0, which nothing is near, if it is no number
	for _, v := range unmarked {
		other, _ := numbers.Value(row.Cell(v.index))
		if utf8.RuneCountInString(v.heading) == 1 && other < widest*m && m < widest*other {
			return fmt.Errorf("it is unclear whether %q and %q are the sexes, and which is which; say so with "+
				"`columns: {male: NAME, female: NAME}`, or with `columns: {mx: %[1]s}` if that is the death rate",
				b.values[i].heading, v.heading)
		}
	}
	return nil
}

// dropOutranked leaves out the columns that a part of their heading puts behind another.
func (b *block) dropOutranked(sample []grid.Row) {
	// kinds has the measures of the columns that are of death from any cause, and not expected.
	kinds := map[Measure]bool{}
	for _, v := range b.values {
		kinds[v.measure] = kinds[v.measure] || v.Event == "" && v.whose <= heading.Observed
	}
	hasOwn := kinds[Deaths] && kinds[Population]
	for kind, plain := range kinds {
		hasOwn = hasOwn || plain && kind.IsMortality()
	}
	hasObserved := slices.ContainsFunc(b.values, func(v valueColumn) bool { return v.whose == heading.Observed })
	last := sample[len(sample)-1]
	b.values = slices.DeleteFunc(b.values, func(v valueColumn) bool {
		isBare := v.measure == Unnamed && !v.hasSex && v.year == 0
		isAside := isBare && (last.Cell(v.index) == "" || b.isGap(sample, v.index-2))
		// A study's qx beside that of the general population leaves a choice, which the user is asked to make.
		isChoice := v.measure.IsMortality() && kinds[v.measure] && (hasObserved || !grid.HasWord(v.heading, "expected"))
		isBehind := v.whose > heading.Observed && !isChoice
		return hasOwn && (v.Event != "" || isBehind || isAside)
	})
}

// whole joins the labels of a column into one heading.
func (b *block) whole(c int) (h heading.Heading, spannedSex bool) {
	own := b.own(c)
	for i, outer := range slices.Concat(own, b.spanning(c)) {
		if outer.Quantity == heading.YearsLived && i < len(own) && len(own) > 1 {
			outer.Quantity = heading.Unknown // the wording in the other row settles it
		}
		if isTotalOfWords(outer) && (i > 0 || measureOf(outer) == Unused) {
			outer.HasSex = false // "Total number of person-years"
		}
		mine, theirs := measureOf(h), measureOf(outer)
		if i >= len(own) && mine != Unnamed && mine != Vague && mine != CrudeRate {
			if theirs != Unnamed && theirs != mine {
				// It is a neighbour's label, and may only share its sex and year.
				outer = heading.Heading{Sex: outer.Sex, HasSex: outer.HasSex, Year: outer.Year}
			} else if theirs == Unnamed {
				outer.Times = 0 // "thousands" under the population beside it
			}
		}
		spannedSex = spannedSex || !h.HasSex && outer.HasSex && i >= len(own)
		if i == 0 {
			h = outer
		} else {
			h = h.Under(outer)
		}
	}
	return h, spannedSex
}

// isTotalOfWords reports whether a heading is for both sexes only by a word,
// such as "total", that may mean something else.
func isTotalOfWords(h heading.Heading) bool {
	return h.HasSex && h.Sex == grid.Both && hasWords(h) && hasTag(h.Text, "total", "people") && !hasTag(h.Text, "male")
}

func (b *block) describeColumn(c int) valueColumn {
	h, spannedSex := b.whole(c)
	labels := slices.Concat(b.own(c), b.spanning(c))
	v := valueColumn{
		label: labelOf(h), index: c, heading: b.names[c], texts: textsOf(labels),
		spannedSex: spannedSex, whose: h.Whose,
	}
	v.rest = len(labels) > 0 && hasWords(labels[0])
	v.ByBirth = v.year != 0 && (v.ByBirth || heading.ReadTitle(h.Text).Axis == heading.Birth)
	b.readPairedSymbol(&v)
	if b.isOnlyPopulation(h) {
		v.measure, v.whose = Population, 0
	}
	if b.popmort && isOneOf(v.heading, "prob") {
		v.measure = Surviving
	} else if b.popmort && v.measure == CrudeRate {
		v.measure = Rate
	}
	return v
}

// isOnlyPopulation accepts a "General population" or "Reference population" beside deaths that have no other.
func (b *block) isOnlyPopulation(h heading.Heading) bool {
	has := func(m Measure) bool {
		return slices.ContainsFunc(b.headings, func(other heading.Heading) bool { return measureOf(other) == m })
	}
	return h.IsWiderPopulation() && has(Deaths) && !has(Population) && !b.namesMortality()
}

// isByLetter reports whether the header writes a man's age as x and a woman's as y, as German actuaries do.
func (b *block) isByLetter() bool {
	return b.has("qy") || b.has("lx") && slices.Contains(b.names, "ly") // LY is life-years
}

// readPairedSymbol gives a symbol the meaning that it has only beside another:
// qx beside qy, or the Dx and Ex that demographers write for deaths and exposure.
func (b *block) readPairedSymbol(v *valueColumn) {
	isByLetter := b.isByLetter()
	areCounts := slices.Contains(b.names, "Dx") && slices.Contains(b.names, "Ex") && !b.namesMortality() && !b.has("lx")
	switch {
	case isByLetter && isOneOf(v.heading, "qx", "lx"):
		v.hasSex, v.sex = true, grid.Male
	case isByLetter && isOneOf(v.heading, "qy"):
		v.hasSex, v.sex = true, grid.Female
	case isByLetter && isOneOf(v.heading, "ly"):
		v.hasSex, v.sex, v.measure = true, grid.Female, Survivors
	case areCounts && v.heading == "Dx":
		v.measure = Deaths
	case areCounts && v.heading == "Ex":
		v.measure, v.IsTime = Population, true
	}
}

// namedColumn describes a column that the user gave a role. The role outranks the heading.
func (b *block) namedColumn(c int, role string) valueColumn {
	v := b.describeColumn(c)
	v.spannedSex = false
	given := describe(role)
	if given.hasSex && (v.measure == Unused || v.measure == Population) {
		v.measure = Unnamed // "Male population" holds their rates, if the user says so
	}
	if given.measure == Population && v.Per > 100 {
		v.Per, v.Times = 0, v.Per
	}
	given.Period, given.Span, given.IsTime = v.Period, v.Span, v.IsTime
	hadWords := v.rest
	v.label = given.or(v.label)
	v.rest = hadWords && role == "value"
	return v
}
