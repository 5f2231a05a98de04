// Package aligned parts into cells the lines of a table whose columns are set off by spaces or runs of tabs.
//
// A space may stand inside a cell, as in "121 400", "At risk" and "15 Mar 2005", and a cell may be blank, so
// counting words would put figures under the wrong headings. Instead the rows of a table are read together:
//
//  1. If they line up, the columns are the strips that their words cover.
//  2. If not, a row is parted in whichever way gives one cell for each heading.
//  3. A row that is still short is placed by its figures' decimals, if they allow only one way.
//
// A row that is settled has as many cells as its table has columns, blank ones too. Any other line is its words,
// and a reader that finds too many or too few must not guess.
package aligned

import (
	"iter"
	"slices"
)

const (
	// A table's columns are settled on this much of it at most, and the rest is streamed.
	mostRows  = 1000
	mostWords = 100_000
	// A longer line is only cut at its spaces, since the work of placing words grows as their square.
	longestLine = 4096
	// mostHeadingLines is how many lines one heading may be wrapped over.
	mostHeadingLines = 3
)

// Rows yields the cells of each numbered line that has any.
func Rows(lines iter.Seq2[int, string]) iter.Seq2[int, []string] {
	return func(yield func(int, []string) bool) {
		var previous table
		for b := range blocks(lines) {
			for _, r := range b.read(&previous) {
				if !yield(r.number, r.cells) {
					return
				}
			}
		}
	}
}

// A block is rows of figures that follow each other, and the lines of text above them. It may lack either.
type block struct {
	above, rows []line
	words       int
}

func blocks(lines iter.Seq2[int, string]) iter.Seq[block] {
	return func(yield func(block) bool) {
		var b block
		for l := range content(lines) {
			isRow := !l.isTooLong && l.isRow()
			if len(b.rows) > 0 && (!isRow || len(b.rows) == mostRows || b.words > mostWords) {
				if !yield(b) {
					return
				}
				b = block{}
			}
			if isRow {
				b.rows = append(b.rows, l)
				b.words += len(l.words)
				continue
			}
			if b.above = append(b.above, l); len(b.above) > mostHeadingLines {
				if !yield(block{above: b.above[:1]}) {
					return
				}
				b.above = b.above[1:]
			}
		}
		yield(b)
	}
}

type row struct {
	number int
	cells  []string
}

// read parts a block's lines into cells. A block with no headings may go on with the current table.
func (b block) read(current *table) (rows []row) {
	next := b.table()
	if next.headings == nil && (len(b.rows) == 0 || current.holdsMost(b.rows)) {
		next = *current
		next.headings, next.headingLines = nil, nil
	}
	for i, l := range slices.Concat(b.above, b.rows) {
		switch {
		case l.isTooLong:
			rows = append(rows, row{l.number, texts(l.words)})
		case slices.Contains(next.headingLines, l.number):
			if l.number == slices.Max(next.headingLines) {
				rows = append(rows, row{l.number, next.headings})
			}
		case i < len(b.above) && l.isProse() && (next.headings != nil || next.columns != nil && !l.mayBeRow()):
			rows = append(rows, row{l.number, texts(joined(l.words, isNear))})
		case i < len(b.above):
			rows = append(rows, row{l.number, current.textCells(l)})
		default:
			cells, _ := next.cells(l)
			rows = append(rows, row{l.number, cells})
		}
	}
	*current = next
	return rows
}

// table finds the columns of a block's rows. Its headings may be figures, as in "Age 2018 2019".
func (b block) table() table {
	if len(b.rows) == 0 {
		return table{}
	}
	if t, ok := headed(b.above, b.rows); ok {
		return t
	}
	if len(b.rows) > 1 && !b.rows[0].words[0].isFigure && b.rows[1].words[0].isFigure {
		if t, ok := headed(b.rows[:1], b.rows[1:]); ok {
			return t
		}
	}
	return unheaded(b.rows)
}
