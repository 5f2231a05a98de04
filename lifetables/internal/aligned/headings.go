package aligned

import (
	"slices"
	"strconv"
)

// columnsUnder joins the strips that may be parts of one column, unless each has a heading of its own.
func columnsUnder(heading line, c columns, rows []line) columns {
	words := byCapitals(heading.words)
	gutters := c.gutters(rows)
	over := func(e extent) int { return slices.IndexFunc(words, func(w word) bool { return w.overlaps(e) }) }
	haveOwnHeadings := func(left int) bool {
		between := extent{c[left].to, c[left+1].from}
		return over(c[left]) >= 0 && over(c[left+1]) >= 0 && over(between) < 0
	}
	isTight := false
	for left := 1; left < len(c)-1; left++ {
		isTight = isTight || haveOwnHeadings(left) && (gutters[left].isNarrow || !words[over(c[left+1])].isApart)
	}
	// R prints no heading over its rows' names, and only a space between its columns.
	hasRowNames := over(c[0]) < 0 && over(c[1]) >= 0 && (isTight || words[over(c[1])].from == c[1].from && countUp(rows))
	return c.merged(func(left int) bool {
		return gutters[left].mayBeInCell() && !haveOwnHeadings(left) && (left > 0 || !hasRowNames)
	})
}

// countUp reports whether rows are numbered from 1, and the numbers are not thousands.
func countUp(rows []line) bool {
	for i, l := range rows {
		if l.words[0].text != strconv.Itoa(i+1) || marksThousands(l.words[0], l.words[1]) {
			return false
		}
	}
	return true
}

// headingsOver gives each column the heading that stands flush over it, and adds a column for one that stands over
// nothing. It returns nil unless every heading is so placed, and the line is surely no title.
func headingsOver(heading line, c columns) (columns, []string) {
	words := c.parted(heading)
	wasSplit := len(words) > len(joined(heading.words, isNear))
	c = slices.Clone(c)
	headings := make([]string, len(c))
	hasEmpty := false
	for _, w := range words {
		column, count := c.under(w.extent)
		if count == 0 {
			c = slices.Insert(c, column, w.extent)
			headings = slices.Insert(headings, column, w.text)
			hasEmpty = true
			continue
		}
		covered := c.span(column, count)
		if count > 1 && !namesPair(w.text) || headings[column] != "" || !w.isFlush(covered) {
			return nil, nil
		}
		headings[column] = w.text
		if count == 1 {
			c[column] = extent{min(w.from, covered.from), max(w.to, covered.to)}
		}
	}
	if len(words) < 2 || 2*len(words) < len(c) || hasEmpty && (wasSplit || slices.Contains(headings, "")) {
		return nil, nil
	}
	return c, headings
}

// namesPair recognises the headings that Stata puts over two columns: "[95% conf. int.]" and "Interval".
func namesPair(heading string) bool { return opensBracket(heading) || heading == "Interval" }

// parted returns a line's headings, where a single space parts those that stand over different columns.
func (c columns) parted(heading line) []word {
	phrases := joined(heading.words, isNear)
	return joined(heading.words, func(before, next word) bool {
		column, count := c.under(before.extent)
		if next.isApart || count == 0 {
			return !next.isApart
		}
		if own, ownCount := c.under(next.extent); ownCount > 0 {
			return own == column
		}
		// A word over nothing starts the next heading, if there is one and this one ends with its column.
		phrase := phrases[slices.IndexFunc(phrases, func(p word) bool { return p.overlaps(next.extent) })]
		_, columnsAhead := c.under(extent{next.from, phrase.to})
		return columnsAhead == 0 || before.to != c[column].to || isUnit(before, next)
	})
}
