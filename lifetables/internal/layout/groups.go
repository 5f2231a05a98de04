package layout

import (
	"slices"
	"strconv"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
)

// overGroups recognises a row with one sex over each run of repeated labels, as "Male, Female" is over
// "Age, qx, lx, qx, lx". Print centres each sex over its run, and aligned text does not keep its place at all,
// so the row is returned with each at the start of its run, where a merged cell would have it.
func overGroups(row, labels grid.Row, aligned bool) (grid.Row, bool) {
	var columns []int
	for c, cell := range row.Cells {
		if _, isSex := grid.ParseSex(cell); isSex {
			columns = append(columns, c)
		} else if cell != "" {
			return row, false
		}
	}
	first, width := repeats(labels.Cells, len(columns))
	if width == 0 {
		return row, false
	}
	moved := grid.Row{Number: row.Number, Cells: make([]string, first+(len(columns)-1)*width+1)}
	for i, c := range columns {
		start := first + i*width
		if !aligned && (c < start || c >= start+width) {
			return row, false
		}
		moved.Cells[start] = row.Cells[c]
	}
	return moved, true
}

// repeats finds the widest run of labels that ends a row n times over. The width is 0 if there is none.
func repeats(labels []string, n int) (first, width int) {
	if n < 2 {
		return 0, 0
	}
	for width = len(labels) / n; width > 0; width-- {
		first = len(labels) - n*width
		run := labels[first : first+width]
		if !slices.Contains(run, "") && slices.Equal(labels[first:], slices.Repeat(run, n)) {
			return first, width
		}
	}
	return 0, 0
}

// isColumnNumbers spots the row 1, 2, 3 or (1), (2), (3) that print puts under a table's headings.
func isColumnNumbers(row grid.Row) bool {
	first := 1
	if row.Cells[0] == "0" {
		first = 0
	}
	for c, cell := range row.Cells {
		if strings.Trim(cell, "()[]") != strconv.Itoa(first+c) {
			return false
		}
	}
	return len(row.Cells) > 2 || len(row.Cells) == 2 && !grid.IsNumber(row.Cells[0])
}
