package layout

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/lifetables/internal/lazy"
)

// findAgesAcross returns the row of the header that is a run of ages, or −1.
// Over a column of ages such a run is the durations of a select table.
func (b *block) findAgesAcross(sample []grid.Row) int {
	for i, row := range slices.Backward(b.rows) {
		if !runsAcross(row) {
			continue
		}
		for c := range slices.IndexFunc(row.Cells, isSpecificAge) {
			if slices.ContainsFunc(b.own(c), namesAge) && mostly(sample, c, isSpecificAge) {
				return -1
			}
		}
		return i
	}
	return -1
}

// findAges takes the columns headed as ages, or else the first that reads as ages.
func (b *block) findAges(sample []grid.Row) error {
	for c, name := range b.names {
		if !b.isHeadedAge(c) || !mostly(sample, c, isAge) {
			continue
		}
		// A second column beside the first describes the same ages: a code, a start or an end.
		switch {
		case len(b.ages) == 0:
			b.ages = []int{c}
		case isCode(name):
		case name == b.names[b.ages[0]] || b.startsBlock(sample, c) || b.isOtherSexAge(c):
			b.ages = append(b.ages, c)
		case isCode(b.names[b.ages[0]]) || b.isAside(sample, b.ages[0], c):
			b.ages[0] = c
		default:
			if err := b.preferPlainerAge(sample, c); err != nil {
				return err
			}
		}
	}
	for c, h := range b.headings {
		unnamed := len(b.own(c)) == 0 || mostly(sample, c, func(cell string) bool { return !grid.IsNumber(cell) })
		if len(b.ages) == 0 && unnamed && h.Quantity != heading.Sex && mostly(sample, c, isSpecificAge) &&
			!isRowCount(sample, c) {
			b.ages = []int{c}
		}
	}
	if len(b.ages) == 0 {
		return errNoAges
	}
	return nil
}

// isHeadedAge reports whether a column's heading names ages. Beside qy or ly, y is a woman's age.
func (b *block) isHeadedAge(c int) bool {
	return slices.ContainsFunc(b.own(c), namesAge) || b.names[c] == "y" && b.isByLetter() || b.sharesAgeHeading(c)
}

// sharesAgeHeading reports whether a column is the second of two sexes under one merged heading of age.
func (b *block) sharesAgeHeading(c int) bool {
	return c > 0 && b.headings[c].HasSex && b.headings[c-1].HasSex && len(b.own(c)) == 1 &&
		len(b.own(c-1)) > 1 && slices.ContainsFunc(b.own(c-1), namesAge)
}

// startsBlock reports whether a further column of ages has figures of its own,
// as in a second table beside the first: "Age", "qx", "Age (cont.)", "qx".
func (b *block) startsBlock(sample []grid.Row, c int) bool {
	isFigures := func(c int) bool {
		l := labelOf(b.headings[c])
		return (l.measure.IsMortality() || l.hasSex) && mostly(sample, c, grid.IsNumber)
	}
	return c+1 < len(b.names) && isFigures(c+1) && (isFigures(c-1) || b.isGap(sample, c-1))
}

// isAside reports whether column c is a short list that a gap parts from the ages.
func (b *block) isAside(sample []grid.Row, c, ages int) bool {
	return b.isGap(sample, ages-1) && sample[len(sample)-1].Cell(c) == ""
}

// isGap reports whether a column has neither a heading nor any cell.
func (b *block) isGap(sample []grid.Row, c int) bool {
	return len(b.own(c)) == 0 && !slices.ContainsFunc(sample, func(row grid.Row) bool { return row.Cell(c) != "" })
}

// isRowCount spots the unheaded index that R and pandas write before a column of ages.
func isRowCount(sample []grid.Row, c int) bool {
	return len(sample[0].Cells) > 2 && mostly(sample, c, grid.IsNumber) && mostly(sample, c+1, isSpecificAge)
}

// describeAges takes up what the ages' heading and cells say about the whole block.
func (b *block) describeAges(sample []grid.Row) error {
	if len(b.ages) == 0 {
		return nil
	}
	first := b.ages[0]
	b.MayBeRows = len(b.rows) > 0 && (len(b.own(first)) == 0 && sample[0].Cell(first) == "1" || b.isRowNumbers(sample, first))
	for _, h := range b.own(first) {
		b.LastBirthday = b.LastBirthday || h.LastBirthday || h.NextBirthday
		b.NextBirthday = b.NextBirthday || h.NextBirthday
		b.ExactAges = b.ExactAges || grid.HasWord(h.Text, "exact", "exacta", "exata", "esatta", "exaktes", "exacte")
		b.YearEdge = cmp.Or(b.YearEdge, yearEdge(h.Text))
		if h.Midpoint && mostly(sample, first, grid.IsNumber) {
			return fmt.Errorf("the ages (%.40q) are the middles of bands; write the bands, as 65-69", h.Text)
		}
		// The corner of a table may head both ways: "Age \ Year of birth".
		b.ByBirth = b.ByBirth || heading.ReadTitle(h.Text).Axis == heading.Birth
		if h.Quantity == heading.Age && h.Unit > heading.Years && !hasTag(h.Text, "year", "years") {
			return fmt.Errorf("the ages (%.40q) are in %s; a life table needs whole years of age", h.Text, h.Unit)
		}
	}
	if match := numberAndWords().FindStringSubmatch(sample[0].Cell(first)); match != nil && !isAge(match[0]) &&
		len(sample) > 2 && mostly(sample, first, func(cell string) bool { return strings.HasSuffix(cell, match[2]) }) {
		b.ageWords = match[2]
	}
	labelsRows := func(h heading.Heading) bool {
		labels := []heading.Quantity{heading.Year, heading.Sex, heading.Region, heading.Measure}
		return slices.Contains(labels, h.Quantity)
	}
	named := b.year >= 0 || b.sex >= 0 || len(b.values) > 0
	if first > 1 && b.isGap(sample, first-1) && !named && !slices.ContainsFunc(b.headings[:first], labelsRows) &&
		!slices.ContainsFunc(sample[len(sample)-1].Cells[:min(first, len(sample[len(sample)-1].Cells))], isFilled) {
		b.aside = first
	}
	return nil
}

// yearEdge tells the "Age reached during the year" of some national offices from the "Age at 1 January" of others.
func yearEdge(text string) heading.Edge {
	isReached := grid.HasWord(text, "reached", "atteint", "erreichtes", "bereikte", "alcanzada") &&
		grid.HasWord(text, "year", "année", "jahr", "kalenderjahr", "jaar", "año")
	switch {
	case isReached, grid.HasWord(text, "december", "dec", "décembre", "dezember", "diciembre", "dicembre", "dezembro"):
		return heading.End
	case grid.HasWord(text, "january", "jan", "janvier", "januar", "januari", "enero", "gennaio", "janeiro"):
		return heading.Start
	}
	return 0
}

func isFilled(cell string) bool { return cell != "" }

var numberAndWords = lazy.Compile(`^(\d{1,3})( ?\pL{2}\D*| \pL\D*|[^\x00-\x7f]\D*)$`)

// foreignOpenAge reads a number and words of an unknown language, "100 och
// äldre", as an open age. That holds only where no older age follows it.
func foreignOpenAge(text string) (grid.Age, bool) {
	match := numberAndWords().FindStringSubmatch(text)
	if match == nil || hasTag(match[2], "days", "weeks", "months") {
		return grid.Age{}, false
	}
	return grid.ParseAge(match[1] + "+")
}

// age reads a label of the current block, and remembers it.
func (s *scanner) age(text string) (grid.Age, bool) {
	text = strings.TrimSuffix(text, s.block.ageWords)
	age, ok := s.ages[text]
	if ok {
		return age, true
	}
	age, ok = grid.ParseAge(text)
	if ok && len(s.ages) < maxCached {
		s.ages[strings.Clone(text)] = age
	}
	return age, ok
}
