package aligned

import (
	"slices"
	"strings"
)

// A shape is a figure's number of decimals, or else isText.
type shape int

const isText shape = -1

func shapeOf(cell string) shape {
	if !isFigure(cell) {
		return isText
	}
	// A comma before three digits may mark thousands, and then some figures of a column have one and some none.
	mark := strings.LastIndexAny(cell, ".,")
	if decimals := len(cell) - 1 - mark; mark >= 0 && (cell[mark] == '.' || decimals != 3) {
		return shape(decimals)
	}
	return 0
}

// shapes are those that each column's cells have.
type shapes [][]shape

// learnShapes notes the shapes in the rows that are whole. Rows that line up have no need of them.
func (t *table) learnShapes(rows []line) {
	if t.columns != nil {
		return
	}
	t.shapes = make(shapes, t.width)
	for _, l := range rows {
		for column, cell := range t.whole(l) {
			if s := shapeOf(cell); !slices.Contains(t.shapes[column], s) {
				t.shapes[column] = append(t.shapes[column], s)
			}
		}
	}
}

// place puts each word of a short row in a column of its shape. It returns nil unless there is just one way to,
// which is so when the leftmost way is also the rightmost.
func (s shapes) place(l line) []string {
	leftmost := make([]string, len(s))
	places := make([]int, len(l.words))
	column := 0
	for i, w := range l.words {
		for column < len(s) && !slices.Contains(s[column], shapeOf(w.text)) {
			column++
		}
		if column == len(s) {
			return nil
		}
		leftmost[column], places[i] = w.text, column
		column++
	}
	column = len(s) - 1
	for i, w := range slices.Backward(l.words) {
		for !slices.Contains(s[column], shapeOf(w.text)) {
			column--
		}
		if column != places[i] {
			return nil
		}
		column--
	}
	return leftmost
}
