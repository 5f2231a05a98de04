package layout

import (
	"fmt"
	"slices"

	"github.com/exact-edr/edr/lifetables/grid"
)

// maxCells bounds memory. The longest national series has under half as many.
const maxCells = 1_000_000

// A Sheet is the chosen figures of one sheet, still as text.
type Sheet struct {
	Name   string
	Titles []string
	Headed bool // its header marks it as a table of mortality, not of notes
	Series map[Key]*Series

	cells   int
	regions distinct // of the rows that were kept
	offered distinct // of the rows that were not
}

// A Key names one run of figures by age. Year is 0 where the file gives none.
type Key struct {
	Year    int
	Sex     grid.Sex
	Measure Measure
}

// A Unit is what the labels say about the scale of a series.
type Unit struct {
	Per       float64 // 0 where they say nothing
	FromTitle bool    // Per stands in a title, and may be meant for another column
	Loose     bool    // the measure is worded "mortality rate"
}

// A Series is the cells of one Key, in the file's order.
type Series struct {
	Unit
	Heading string
	Cells   []Cell

	oldest int // the highest first age so far
	clash  *clash
}

// A Cell is one figure.
type Cell struct {
	Row  int
	Age  grid.Age
	Text string

	origin *origin
	column *valueColumn
}

// add files a figure. A second one for the same age is not stored, so a file of
// many populations takes no more memory than one of them.
func (s *scanner) add(key Key, unit Unit, cell Cell) error {
	if key.Measure == Unused {
		return nil
	}
	series := s.Series[key]
	if series == nil {
		series = &Series{Unit: unit, Heading: cell.column.heading, oldest: -1}
		if s.block.measure >= 0 {
			series.Heading = s.carried[s.block.measure]
		}
		s.Series[key] = series
	}
	i := -1
	if cell.Age.From <= series.oldest {
		i = slices.IndexFunc(series.Cells, func(c Cell) bool { return c.Age == cell.Age })
	}
	switch {
	case i < 0:
		if s.cells++; s.cells > maxCells {
			return fmt.Errorf("more than %d figures were chosen, the limit; narrow them with `region` or `where`", maxCells)
		}
		if unit.Per != series.Per {
			return fmt.Errorf("row %d is in another unit than the rows above it; choose one with `where`", cell.Row)
		}
		s.numbers.Learn(cell.Text)
		series.oldest = max(series.oldest, cell.Age.From)
		series.Cells = append(series.Cells, cell)
	case series.Cells[i].Text != cell.Text:
		if series.clash == nil {
			series.clash = &clash{first: series.Cells[i], second: cell}
		}
		series.clash.note(series.Cells[i], cell)
	}
	return nil
}
