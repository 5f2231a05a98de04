package aligned

import "slices"

// A table is what is known of the columns of some rows.
type table struct {
	width        int
	columns      columns // nil where the rows do not line up
	shapes       shapes
	headings     []string // nil where it has none
	headingLines []int
}

// headed reads rows under the last line above them. It reports false if that does not head their columns.
func headed(above, rows []line) (table, bool) {
	if len(above) == 0 || slices.ContainsFunc(above, func(l line) bool { return l.isTooLong }) {
		return table{}, false
	}
	last := len(above) - 1
	t, ok := linedUp(above[last], rows)
	if !ok {
		t, ok = counted(above[last], rows)
	}
	t.width = len(t.headings)
	t.headingLines = []int{above[last].number}
	if t.columns != nil {
		t.wrap(above[:last])
	}
	t.learnShapes(rows)
	return t, ok
}

// linedUp finds columns from the rows' strips. Each heading stands over its own, or else they are taken in order.
func linedUp(heading line, rows []line) (table, bool) {
	gapWidths := widthsOfGaps(rows)
	if gapWidths == 0 {
		return table{}, false
	}
	narrow := strips(rows)
	if narrow == nil {
		return table{}, false
	}
	if c, headings := headingsOver(heading, columnsUnder(heading, narrow, rows)); c != nil {
		return table{columns: c, headings: headings}, true
	}
	if gapWidths == 1 {
		return table{}, false
	}
	wide := narrow.wide(rows)
	for _, words := range partings(heading) {
		for _, c := range []columns{wide, narrow} {
			if len(words) == len(c) {
				return table{columns: c, headings: texts(words)}, true
			}
		}
	}
	return table{}, false
}

// partings returns the ways to part a line into several headings, the longest headings first.
func partings(heading line) [][]word {
	all := [][]word{
		joined(heading.words, isNear),
		byCapitals(heading.words),
		joined(heading.words, isUnit),
		heading.words,
	}
	return slices.DeleteFunc(all, func(words []word) bool { return len(words) < 2 })
}

// counted finds the headings that are as many as the cells of rows that do not line up.
func counted(heading line, rows []line) (table, bool) {
	for _, words := range partings(heading) {
		if canHave(len(words), rows) {
			return table{headings: texts(words)}, true
		}
	}
	// R prints no heading over its rows' names.
	if words := heading.words; words[0].from >= rows[0].words[0].to && canHave(len(words)+1, rows) {
		return table{headings: slices.Insert(texts(words), 0, "")}, len(words) > 1
	}
	return table{}, false
}

// canHave reports whether most of the rows that are long enough may have so many cells.
func canHave(width int, rows []line) bool {
	balance := 0
	for _, l := range rows {
		switch {
		case len(l.words) < width:
		case inCells(l, width) != nil || len(joined(l.words, marksThousands)) <= width:
			balance++
		default:
			balance--
		}
	}
	return balance > 0
}

// inCells parts a line into so many cells, or returns nil if there is no plain way to.
func inCells(l line, width int) []string {
	if len(l.words) == width {
		return texts(l.words)
	}
	for _, binds := range []bond{marksThousands, mayShareCell} {
		if cells := joined(l.words, binds); len(cells) == width {
			return texts(cells)
		}
	}
	return nil
}

// unheaded reads rows with nothing to say how many columns they have.
// A single space is inside a cell only where wider gaps part all the others.
func unheaded(rows []line) table {
	var t table
	gapWidths := widthsOfGaps(rows)
	if c := strips(rows); c != nil && gapWidths > 0 {
		isTight := slices.ContainsFunc(c.gutters(rows), func(g gutter) bool { return g.isNarrow && g.partsCells })
		if wide := c.wide(rows); !isTight && len(wide) > 1 {
			c = wide
		}
		if t.width = len(c); gapWidths > 1 {
			t.columns = c
		}
	}
	t.learnShapes(rows)
	return t
}

// cells parts a row. It reports false, and returns the row's words, if they cannot be put in the table's columns.
func (t table) cells(l line) ([]string, bool) {
	if cells := t.whole(l); cells != nil {
		return cells, true
	}
	if cells := t.shapes.place(l); cells != nil {
		return cells, true
	}
	return texts(l.words), false
}

// whole parts a row by where its words stand, or else by their number. It returns nil if neither serves.
func (t table) whole(l line) []string {
	if t.columns != nil {
		if cells := t.columns.place(l); cells != nil {
			return cells
		}
	}
	return inCells(l, t.width)
}

// textCells parts a line that is mostly words. It is a row of the table only if it lines up as one.
func (t table) textCells(l line) []string {
	hasFigure := slices.ContainsFunc(l.words, func(w word) bool { return w.isFigure })
	if hasFigure && len(joined(l.words, isNear)) > 1 {
		if cells := t.whole(l); cells != nil {
			return cells
		}
	}
	return texts(joined(l.words, isUnit))
}

func (t table) holdsMost(rows []line) bool {
	held := 0
	for _, l := range rows {
		if _, ok := t.cells(l); ok {
			held++
		}
	}
	return 2*held > len(rows)
}
