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

// headed reads rows under the headings among the lines above them. It reports false if there are none.
func headed(above, rows []line) (table, bool) {
	if len(above) == 0 || slices.ContainsFunc(above, func(l line) bool { return l.isTooLong }) {
		return table{}, false
	}
	t, main := underHeadings(above, rows)
	if t.headings == nil {
		return table{}, false
	}
	t.width = len(t.headings)
	t.headingLines = []int{above[main].number}
	if t.columns != nil {
		t.wrap(above[:main], above[main+1:])
	}
	t.learnShapes(rows)
	return t, true
}

// underHeadings finds columns, and which line heads them: the lowest whose headings each stand over their own,
// or else the last, with its headings taken in order.
func underHeadings(above, rows []line) (t table, main int) {
	last := len(above) - 1
	gapWidths := widthsOfGaps(rows)
	narrow := strips(rows)
	if gapWidths == 0 || narrow == nil {
		return counted(above[last], rows), last
	}
	for i, l := range slices.Backward(above) {
		c, headings := headingsOver(l, columnsUnder(l, narrow, rows))
		if c != nil && (i == last || headsAll(headings) && isLabelOrUnits(above[last], c)) {
			return table{columns: c, headings: headings}, i
		}
	}
	if gapWidths > 1 {
		t = inOrder(above[last], narrow.wide(rows), narrow)
	}
	if t.headings == nil {
		t = counted(above[last], rows)
	}
	return t, last
}

// headsAll reports whether each column has a heading, of its own or with the one before.
func headsAll(headings []string) bool {
	for i, heading := range headings {
		if heading == "" && (i == 0 || !namesPair(headings[i-1])) {
			return false
		}
	}
	return true
}

// isLabelOrUnits reports whether a line says too little to be the headings of some columns itself.
func isLabelOrUnits(l line, c columns) bool {
	phrases := joined(l.words, isNear)
	first, _ := c.under(phrases[0].extent)
	return first > 0 || len(l.words) < len(c) || len(phrases) == 1 && phrases[0].to <= c[len(c)-1].from
}

// inOrder takes the first of the ways to part rows that has a column for each heading.
func inOrder(heading line, ways ...columns) table {
	for _, words := range partings(heading) {
		for _, c := range ways {
			if len(words) == len(c) {
				return table{columns: c, headings: texts(words)}
			}
		}
	}
	return table{}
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
func counted(heading line, rows []line) table {
	for _, words := range partings(heading) {
		if canHave(len(words), rows) {
			return table{headings: texts(words)}
		}
	}
	// R prints no heading over its rows' names.
	words := heading.words
	if len(words) > 1 && words[0].from >= rows[0].words[0].to && canHave(len(words)+1, rows) {
		return table{headings: slices.Insert(texts(words), 0, "")}
	}
	return table{}
}

// canHave reports whether most of the rows that are long enough may have so many cells.
func canHave(width int, rows []line) bool {
	balance := 0
	for _, l := range rows {
		switch {
		case len(l.words) < width:
		case inCells(l, width) != nil || len(joined(l.words, groupsDigits)) <= width:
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
	for _, binds := range []bond{marksThousands, groupsDigits, mayShareCell} {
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
	if l.countFigures() > 0 && len(joined(l.words, isNear)) > 1 {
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
