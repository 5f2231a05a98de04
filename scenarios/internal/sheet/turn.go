package sheet

import (
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
)

// turn makes columns of the rows of a table whose axis runs across the page, as papers print it:
//
//	Years     1    3    5
//	Surgery   90%  73%  57%
//	At risk
//	Surgery   170  114  60
//
// A line of text among the rows joins the labels under it, and one below them all stays a note.
// A corner that does not name the axis may say what the figures are, and so is a title.
func (b *builder) turn() {
	if b.options.FindAxis == nil || b.isAligned {
		return
	}
	rows := slices.Concat(b.header, b.sample)
	first := b.options.FindAxis(rows, len(b.header))
	if first < 0 {
		return
	}
	titles, axis := slices.Clip(rows[:first]), rows[first]
	turned := make([]grid.Row, len(axis.Cells))
	var section string
	var notes []grid.Row
	for _, row := range rows[first:] {
		if !IsSeries(row) {
			section = rejoin(row.Cells)
			notes = append(notes, grid.Row{Number: len(turned) + len(notes) + 1, Cells: []string{section}})
			continue
		}
		notes = nil
		turned[0].Cells = append(turned[0].Cells, strings.TrimSpace(section+" "+row.Cell(0)))
		for i := 1; i < len(turned); i++ {
			turned[i].Cells = append(turned[i].Cells, row.Cell(i))
		}
	}
	for i := range turned {
		turned[i].Number = i + 1
	}
	for i, title := range titles {
		titles[i].Cells = []string{rejoin(title.Cells)}
	}
	if corner := axis.Cell(0); corner != "" && !Holds(heading.Read(corner), heading.Time, heading.Year, heading.X) {
		titles = append(titles, grid.Row{Cells: []string{corner}})
	}
	b.header = append(titles, turned[0])
	b.sample = append(slices.DeleteFunc(turned[1:], isOffAxis), notes...)
	b.IsTurned = true
}

// isOffAxis accepts a turned column that is blank, or headed by a word such as N or Median.
func isOffAxis(row grid.Row) bool {
	isWord := !strings.ContainsAny(row.Cell(0), "0123456789") && !grid.IsMissing(row.Cell(0))
	return isWord || strings.Join(row.Cells, "") == ""
}

// IsSeries accepts a row with a figure after its label.
func IsSeries(row grid.Row) bool {
	return len(row.Cells) > 1 && slices.ContainsFunc(row.Cells[1:], StartsAsFigure)
}
