package aligned

import (
	"slices"
	"strings"
	"unicode"
)

// wrap adds to the headings the words that stand over and under them, on the lines next to theirs.
func (t *table) wrap(over, under []line) {
	for _, l := range under {
		if l.number != slices.Max(t.headingLines)+1 || !t.extend(l, isUnder) {
			break
		}
	}
	for _, l := range slices.Backward(over) {
		if l.number != slices.Min(t.headingLines)-1 || !t.extend(l, isOver) {
			break
		}
	}
}

// A side is where a line stands beside the headings.
type side bool

const (
	isOver  side = true
	isUnder side = false
)

// ordered returns a heading and its part from this side, in the order that they are read.
func (s side) ordered(heading, part string) (first, second string) {
	if s == isOver {
		return part, heading
	}
	return heading, part
}

// extend adds a line's words to the headings, and reports whether it surely holds nothing else.
// A line that may also be a title stays one, so that what it says is lost under neither reading.
func (t *table) extend(l line, s side) (isSure bool) {
	phrases := joined(l.withoutDashes(), isNear)
	var parts []string
	if len(phrases) == 1 {
		parts, isSure = t.lonePart(phrases[0], s)
	} else if parts = t.partsOverGroups(phrases); parts != nil && s == isOver {
		isSure = true
	} else {
		parts = t.partsByColumn(phrases)
		isSure = parts != nil
	}
	for column, part := range parts {
		first, second := s.ordered(t.headings[column], part)
		t.headings[column] = strings.TrimSpace(first + " " + second)
	}
	if isSure {
		t.headingLines = append(t.headingLines, l.number)
	}
	return isSure
}

// lonePart places a line's only phrase, which could be a title or the label of a section.
func (t *table) lonePart(phrase word, s side) (parts []string, isSure bool) {
	parts = make([]string, len(t.headings))
	column, count := t.columns.under(phrase.extent)
	isUnit := s == isUnder && opensBracket(phrase.text)
	if isUnit && count == 0 && column > 0 && column < len(parts) {
		column, count = column-1, 2
	}
	if isUnit && count > 0 {
		copy(parts[column:], slices.Repeat([]string{phrase.text}, count))
		return parts, true
	}
	if count != 1 || strings.Contains(phrase.text, "=") {
		return nil, false
	}
	parts[column] = phrase.text
	isOnePhrase := t.runsOn(s.ordered(t.headings[column], phrase.text))
	isFlush := phrase.isFlush(t.columns[column])
	switch {
	case isOnePhrase && (isFlush || phrase.isCentredIn(t.columns[column])):
		return parts, column > 0
	case column > 0 && isFlush && !strings.ContainsAny(phrase.text, digits):
		return parts, false
	}
	return nil, false
}

// runsOn reports whether the second of two lines of a heading is written as going on from the first.
func (t *table) runsOn(first, second string) bool {
	const longestSymbol = 2
	isCapital := func(text string) bool { return startsWith(text, unicode.IsUpper) }
	isSmall := startsWith(second, unicode.IsLower) && len(second) > longestSymbol
	return strings.HasSuffix(first, "-") || opensBracket(second) || isSmall && slices.ContainsFunc(t.headings, isCapital)
}

// partsByColumn gives each phrase to the columns that it stands over. It returns nil if one stands astray, or
// if that would leave some headings that repeat with nothing to tell them apart.
func (t *table) partsByColumn(phrases []word) []string {
	parts := make([]string, len(t.headings))
	for _, phrase := range phrases {
		column, count := t.columns.under(phrase.extent)
		if count == 0 || column == 0 && count > 1 || parts[column] != "" {
			return nil
		}
		covered := t.columns.span(column, count)
		if !phrase.isCentredIn(covered) && !phrase.isFlush(covered) {
			return nil
		}
		copy(parts[column:], slices.Repeat([]string{phrase.text}, count))
	}
	for i, text := range t.headings {
		isRepeated := slices.Contains(t.headings[:i], text) || slices.Contains(t.headings[i+1:], text)
		if isRepeated && text != "" && parts[i] == "" {
			return nil
		}
	}
	return parts
}

// partsOverGroups gives the last phrases each to a whole run of headings that repeats under them, as "Males" and
// "Females" to "Population" and "Deaths". It returns nil if the headings do not end so.
func (t *table) partsOverGroups(phrases []word) []string {
	for width := len(t.headings) / 2; width > 1; width-- {
		run := t.headings[len(t.headings)-width:]
		first := len(t.headings) - width
		for first >= width && slices.Equal(t.headings[first-width:first], run) {
			first -= width
		}
		groups := (len(t.headings) - first) / width
		if groups < 2 || groups > len(phrases) || slices.Contains(run, "") {
			continue
		}
		before := table{columns: t.columns[:first], headings: t.headings[:first]}
		parts := before.partsByColumn(phrases[:len(phrases)-groups])
		for _, phrase := range phrases[len(phrases)-groups:] {
			if parts == nil || !phrase.isCentredIn(t.reach(len(parts), width)) {
				return nil
			}
			parts = append(parts, slices.Repeat([]string{phrase.text}, width)...)
		}
		return parts
	}
	return nil
}

// reach returns the extent of some columns, with the gutter before them.
func (t *table) reach(first, count int) extent {
	e := extent{0, t.columns[first+count-1].to}
	if first > 0 {
		e.from = t.columns[first-1].to
	}
	return e
}
