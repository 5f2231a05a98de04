package doc

import "slices"

// A Table has TextColumns columns of words, and then columns of figures.
type Table struct {
	Header      []string
	Rows        [][]string
	TextColumns int
	// Parts divide the columns with rules, from the first column on.
	Parts []Part
	// Whole asks that it not be broken over pages, if one can hold it.
	Whole bool
	// Links makes each row a link to a section of the document, by its index.
	Links []int
}

// A Part is a run of columns, which may have a title above their own.
type Part struct {
	Title   string
	Columns int
}

// PartOf returns the index of the part that a column is in. Those past the last part make one more.
func (t Table) PartOf(column int) int {
	for i, part := range t.Parts {
		column -= part.Columns
		if column < 0 {
			return i
		}
	}
	return len(t.Parts)
}

// IsDivided reports whether a rule stands before a column.
func (t Table) IsDivided(column int) bool {
	return column > 0 && t.PartOf(column) != t.PartOf(column-1)
}

// HasTitles reports whether any part has a title.
func (t Table) HasTitles() bool {
	return slices.ContainsFunc(t.Parts, func(part Part) bool { return part.Title != "" })
}

// Select returns a table of some of the columns, given in rising order. Short rows are filled out.
func (t Table) Select(columns []int) Table {
	result := Table{Rows: make([][]string, len(t.Rows)), Whole: t.Whole, Links: t.Links}
	result.Header = slices.Grow(result.Header, len(columns))
	for i, c := range columns {
		result.Header = append(result.Header, t.Header[c])
		if c < t.TextColumns {
			result.TextColumns++
		}
		part := t.PartOf(c)
		if part == len(t.Parts) {
			continue
		}
		if i == 0 || part != t.PartOf(columns[i-1]) {
			result.Parts = append(result.Parts, Part{Title: t.Parts[part].Title})
		}
		result.Parts[len(result.Parts)-1].Columns++
	}
	cells := make([]string, len(t.Rows)*len(columns))
	for i, row := range t.Rows {
		result.Rows[i], cells = slices.Clip(cells[:len(columns)]), cells[len(columns):]
		for k, c := range columns {
			if c < len(row) {
				result.Rows[i][k] = row[c]
			}
		}
	}
	return result
}

// Compact removes the columns that are empty in every row.
func (t Table) Compact() Table {
	used := make([]int, 0, len(t.Header))
	for c := range t.Header {
		if slices.ContainsFunc(t.Rows, func(row []string) bool { return c < len(row) && row[c] != "" }) {
			used = append(used, c)
		}
	}
	return t.Select(used)
}
