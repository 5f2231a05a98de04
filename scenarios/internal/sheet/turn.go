package sheet

import (
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
)

// An Axis is a row that runs across the page.
type Axis struct {
	Place int      // among the rows
	Cells []string // less the name
	Name  string   // of the figures, if each cell has it, as "OS" in "1-year OS"
}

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
	if b.options.FindAxis == nil {
		return
	}
	rows := slices.Concat(b.header, b.sample)
	axis, isFound := b.options.FindAxis(rows, len(b.header))
	// Where spaces part the cells, a gap or a label of two words could put a figure under the wrong time.
	isRagged := func(row grid.Row) bool { return IsSeries(row) && len(row.Cells) != len(axis.Cells) }
	if !isFound || b.isAligned && slices.ContainsFunc(rows[axis.Place:], isRagged) {
		return
	}
	rows[axis.Place].Cells = axis.Cells
	turned, notes := transpose(rows[axis.Place:])
	header := slices.Clip(rows[:axis.Place])
	for i, title := range header {
		header[i].Cells = []string{rejoin(title.Cells)}
	}
	if corner := axis.Cells[0]; corner != "" && !Holds(heading.Read(corner), heading.Time, heading.Year, heading.X) {
		header = append(header, grid.Row{Cells: []string{corner}})
	}
	b.bareLabels = slices.Clone(turned[0].Cells)
	spellOutLabels(turned[0].Cells)
	if names := namesOfSeries(turned, axis.Name); names != nil {
		header = append(header, grid.Row{Cells: names})
	}
	b.header = append(header, turned[0])
	b.sample = append(slices.DeleteFunc(turned[1:], isOffAxis), notes...)
	b.IsTurned = true
}

// transpose returns a row for each cell of the first, and the lines of text below the last series.
func transpose(rows []grid.Row) (turned, notes []grid.Row) {
	turned = make([]grid.Row, len(rows[0].Cells))
	var section string
	for _, row := range rows {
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
	return turned, notes
}

// NamesGroups accepts a corner such as "Stage" or "Age group", whose labels may be numbers.
func NamesGroups(corner string) bool { return Holds(heading.Read(corner), heading.Group, heading.Age) }

// spellOutLabels puts such a corner before each label that is a figure, so that "2" becomes "Stage 2".
// Above such labels, or if it speaks of groups, the corner does not name the axis.
func spellOutLabels(cells []string) {
	corner := cells[0]
	if !NamesGroups(corner) {
		return
	}
	if grid.HasWord(corner, "group", "band") {
		cells[0] = "Time"
	}
	for i, label := range cells[1:] {
		if StartsAsFigure(strings.TrimLeft(label, "<>≤≥= ")) {
			cells[0], cells[i+1] = "Time", corner+" "+label
		}
	}
}

// namesOfSeries returns headings to stand above the labels: the name on the axis, or else the cells of a column
// such as "Measure", which says what each series holds. It is nil if there is neither.
func namesOfSeries(turned []grid.Row, onAxis string) []string {
	if onAxis != "" {
		return append([]string{""}, slices.Repeat([]string{onAxis}, len(turned[0].Cells)-1)...)
	}
	namesCurve := func(cell string) bool {
		return Holds(heading.Read(cell), heading.Survival, heading.Probability, heading.Mortality)
	}
	for _, row := range turned[1:] {
		if !isOffAxis(row) {
			continue
		}
		names := []string{""}
		for _, cell := range row.Cells[1:] {
			names = append(names, asKindOfSurvival(cell))
		}
		if slices.ContainsFunc(names, namesCurve) {
			return names
		}
	}
	return nil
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
