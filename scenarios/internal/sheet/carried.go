package sheet

import (
	"slices"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
)

// carried labels are printed once for a run of rows, in a table's first columns, and are blank in the rest of the run.
type carried struct {
	columns int
	labels  []string // of the row before
}

// SharesLabels reports whether some rows were given a label that is printed above them.
func (s *Sheet) SharesLabels() bool { return s.carried.columns > 0 || s.sections != nil }

// findCarried counts the columns whose labels are printed once.
func (b *builder) findCarried() {
	if !b.options.SharesLabels {
		return
	}
	for b.isPrintedOnce(b.carried.columns) {
		b.carried.columns++
	}
}

// isPrintedOnce reports whether a column starts with a label, and each of its labels but the last has blanks under it.
// A blank among labels that are repeated is a gap, and could be anything.
func (b *builder) isPrintedOnce(column int) bool {
	quantity := b.Heading(column).Quantity
	if quantity >= heading.Survival || b.Heading(column+1).Quantity >= heading.Survival {
		return false
	}
	var blanks []int // under each label
	for _, row := range b.sample {
		cell := row.Cell(column)
		switch {
		case IsNote(row) || b.IsHeader(row) || IsTotal(cell):
		case cell != "" && quantity == heading.Unknown && grid.IsNumber(cell):
			return false
		case cell != "":
			blanks = append(blanks, 0)
		case !b.options.IsData(row) || slices.ContainsFunc(row.Cells, IsTotal):
		case len(blanks) == 0:
			return false
		default:
			blanks[len(blanks)-1]++
		}
	}
	return len(blanks) > 0 && blanks[0] > 0 && !slices.Contains(blanks[:len(blanks)-1], 0)
}

// fill gives a row of figures the labels that it shares with the one before.
// It reports false for a line that has only labels for the rows under it.
func (b *builder) fill(row grid.Row) (grid.Row, bool) {
	c := &b.carried
	if c.columns == 0 {
		return row, true
	}
	isOnlyLabels := len(row.Cells) <= c.columns && !IsNote(row)
	if !isOnlyLabels && !b.options.IsData(row) {
		return row, true
	}
	row = withCells(row, c.columns)
	// A new label ends the runs in the columns to its right.
	for column := 0; column < len(c.labels) && row.Cells[column] == ""; column++ {
		row.Cells[column] = c.labels[column]
	}
	c.labels = slices.Clone(row.Cells[:c.columns])
	return row, !isOnlyLabels
}
