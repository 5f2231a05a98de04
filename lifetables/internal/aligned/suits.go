package aligned

import (
	"slices"
	"strings"
)

// Suits reports whether text must be read as aligned, though it holds tabs, commas or many words: wide gaps part its
// first table into columns that each have a heading, and no separator could.
func Suits(text []string) bool {
	for b := range blocks(slices.All(text)) {
		if len(b.rows) < 2 {
			continue
		}
		t := b.table()
		if t.headings == nil || slices.Contains(t.headings[1:], "") || widthsOfGaps(b.rows) == 0 {
			return false
		}
		heading := text[slices.Max(t.headingLines)]
		hasTabs, tabsServe := strings.Contains(heading, "\t"), true
		isFilled := make([]bool, t.width)
		for _, l := range b.rows {
			cells := t.whole(l)
			if cells == nil || slices.ContainsFunc(cells, holdsSeparator) {
				return false
			}
			for column, cell := range cells {
				isFilled[column] = isFilled[column] || cell != ""
			}
			hasTabs = hasTabs || strings.Contains(text[l.number], "\t")
			tabsServe = tabsServe && isTabSeparated(heading, text[l.number])
		}
		return !hasTabs || !tabsServe && !slices.Contains(isFilled, false)
	}
	return false
}

// holdsSeparator reports whether a cell has a mark that is neither in brackets nor inside one figure.
func holdsSeparator(cell string) bool {
	outside, _, _ := strings.Cut(strings.ReplaceAll(cell, "[", "("), "(")
	parts := strings.Split(outside, ",")
	isCut := func(part string) bool { return part == "" || !isDigit(part[0]) }
	return strings.ContainsAny(outside, ";|") || len(parts) > 1 && slices.ContainsFunc(parts, isCut)
}

// isTabSeparated reports whether single tabs put each cell of a row under a heading of its own.
func isTabSeparated(heading, row string) bool {
	headings := strings.Split(heading, "\t")
	for column, cell := range strings.Split(row, "\t") {
		cell = strings.TrimSpace(cell)
		isUnheaded := column >= len(headings) || column > 0 && strings.TrimSpace(headings[column]) == ""
		if cell != "" && isUnheaded || strings.Contains(cell, "  ") {
			return false
		}
	}
	return true
}
