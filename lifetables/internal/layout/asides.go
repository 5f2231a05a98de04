package layout

import (
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
)

// Asides are what a sheet says outside its headings, as far as that settles nothing but may cast doubt on a reading.
type Asides struct {
	Cycle     float64 // the years in a model's cycle, or 0
	Titles    []string
	Footnotes []Footnote
}

// A Footnote is a line under the table, or the sheet's name, with what it says that the figures are.
type Footnote struct {
	Text      string
	Measure   Measure
	Per, Span float64
}

// keepCycle takes a model's cycle from a row such as "Cycle length (months), 6".
func (a *Asides) keepCycle(row grid.Row) {
	if a.Cycle != 0 {
		return
	}
	if cycle := heading.Cycle(strings.Join(row.Cells, " ")); cycle != 0 && !isHeaderRow(row) {
		a.Cycle = cycle
	}
}

func (a *Asides) keepFootnotes(sheetName string, rows []grid.Row) {
	const most = 20
	lines := []string{sheetName}
	for _, row := range rows[:min(len(rows), most)] {
		lines = append(lines, strings.TrimSpace(strings.Join(row.Cells, " ")))
	}
	for _, line := range lines {
		if note := heading.ReadNote(line); !note.Unsure {
			a.Footnotes = append(a.Footnotes, Footnote{line, measureOf(note.Heading), note.Per, note.Span})
		}
	}
}
