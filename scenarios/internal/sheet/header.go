package sheet

import (
	"slices"
	"strconv"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
)

// maxLabels is the most rows that head the columns.
const maxLabels = 3

// readHeader parts the header into titles and headings, given some rows of figures.
func (b *builder) readHeader(rows []grid.Row) {
	width := 0
	for _, row := range rows {
		width = max(width, len(row.Cells))
	}
	for _, row := range slices.Backward(b.header) {
		if b.isLabels(row, width) {
			b.labels = slices.Insert(b.labels, 0, row)
		} else {
			b.Titles = slices.Insert(b.Titles, 0, rejoin(row.Cells))
		}
	}
	b.hasRowNames = len(b.labels) == 1 && startWithRowNames(rows, b.labels[0])
	if b.hasRowNames {
		b.labels[0].Cells = slices.Insert(b.labels[0].Cells, 0, "")
	}
	for _, row := range slices.Backward(b.labels) {
		width = max(width, len(row.Cells))
		cells := make([]string, width)
		copy(cells, row.Cells)
		b.stack(heading.ReadRow(cells))
	}
}

// isLabels reports whether a row heads columns, given those below it that do.
func (b *builder) isLabels(row grid.Row, width int) bool {
	switch {
	case len(row.Cells) < 2:
		return false
	case b.isAligned: // where each word of a title is a cell
		return len(b.labels) == 0 && len(row.Cells) <= width
	case len(b.labels) == 0:
		return true
	}
	below := b.labels[0]
	corner := below.Cell(0)
	isCornerNamed := heading.Read(corner).Quantity != heading.Unknown && !strings.HasPrefix(corner, "(")
	isTitle := isCornerNamed && (IsProse(row.Cell(0)) && len(row.Cells) < max(width, 3) || b.options.IsData(row))
	return len(b.labels) < maxLabels && !isTitle && (row.Number == below.Number-1 || !NamesColumns(below))
}

// NamesColumns reports whether a row has several cells, and one of them names a quantity.
func NamesColumns(row grid.Row) bool {
	isNamed := func(h heading.Heading) bool { return h.Quantity != heading.Unknown }
	return len(row.Cells) > 1 && slices.ContainsFunc(heading.ReadRow(row.Cells), isNamed)
}

// startWithRowNames recognises R's write.table, which numbers the rows and gives the numbers no heading.
// Where the first heading is of a time or age, those must stand in the second column, and so mostly rise there.
func startWithRowNames(rows []grid.Row, labels grid.Row) bool {
	seen := map[int]bool{}
	falls := 0
	for i, row := range rows {
		name, err := strconv.Atoi(row.Cell(0))
		if err != nil || name < 1 || seen[name] || len(row.Cells) != len(labels.Cells)+1 {
			return false
		}
		seen[name] = true
		if i > 0 && !(position(row.Cell(1)) >= position(rows[i-1].Cell(1))) {
			falls++
		}
	}
	isAxis := Holds(heading.Read(labels.Cell(0)), heading.Unknown, heading.Age, heading.Time, heading.Year, heading.X)
	return labels.Cell(0) != "" && len(rows) > 1 && (!isAxis || 2*falls < len(rows)-1 && len(Values(rows, 1)) > 1)
}

// position returns where a time or a band of ages lies on its axis, or 0 for other text.
func position(cell string) float64 {
	if value, err := new(grid.Numbers).Value(cell); err == nil {
		return value
	}
	age, _ := grid.ParseAge(cell)
	return float64(age.From)
}

// stack puts a row of headings on top of those so far. Each spans the blank cells to its right.
func (s *Sheet) stack(row []heading.Heading) {
	var spanning heading.Heading
	for c, outer := range row {
		if c == len(s.Headings) {
			s.Headings = append(s.Headings, outer)
			continue
		}
		own := s.Headings[c]
		switch {
		case outer.Text != "":
			s.Headings[c] = under(own, outer)
			spanning = outer
		case own.Text != "" && spanning.Text != "" && !Holds(spanning, heading.Age, heading.Time, heading.Sex):
			s.Headings[c] = under(own, spanning)
		}
	}
}

// Holds reports whether a heading names one of the quantities.
func Holds(h heading.Heading, quantities ...heading.Quantity) bool {
	return slices.Contains(quantities, h.Quantity)
}

// IsEstimate reports whether a heading is of the figure itself, and not its limit, error or code.
// Beside words that are not understood, "high" and "type" are part of a name: "High dose", "Type 2 diabetes".
func IsEstimate(h heading.Heading) bool {
	isName := h.Rest != "" && h.Statistic != heading.StandardError && h.Statistic != heading.Limits
	return h.Statistic == heading.Estimate || isName
}

// IsOwn reports whether a heading can be of the study's own people, as "Standard care" can.
func IsOwn(h heading.Heading) bool {
	isName := h.Whose == heading.Standard && h.Rest != "" && !Holds(h, heading.Share, heading.Rate)
	return h.Whose <= heading.Observed || isName
}

// under reads a heading with the one above it. Mostly the two are one phrase, as "Cumulative" over "hazard".
func under(own, outer heading.Heading) heading.Heading {
	isOnlySex := func(h heading.Heading) bool { return h.HasSex && h.Quantity == heading.Unknown }
	isVague := Holds(own, heading.Share, heading.Rate, heading.Value) || strings.EqualFold(own.Text, "n")
	switch {
	case own.Text == "":
		return outer
	case Holds(own, heading.Age, heading.Sex, heading.X):
		return own
	case isOnlySex(own), isOnlySex(outer):
		return own.Under(outer)
	case min(own.Quantity, outer.Quantity) >= heading.Survival && own.Quantity != outer.Quantity && !isVague:
		// The outer scale and period are those of its own quantity, but whom and what it counts hold for both.
		return own.Under(heading.Heading{
			Text: outer.Text, Whose: outer.Whose, Event: outer.Event, Sex: outer.Sex, HasSex: outer.HasSex,
		})
	}
	return heading.Read(outer.Text + " " + own.Text)
}

// Heading returns a column's heading, which is empty where it has none.
func (s *Sheet) Heading(column int) heading.Heading {
	if column < 0 || column >= len(s.Headings) {
		return heading.Heading{}
	}
	return s.Headings[column]
}

// HeaderWidth returns the number of columns up to the last that has a heading.
func (s *Sheet) HeaderWidth() int {
	width := 0
	for _, row := range s.labels {
		width = max(width, len(row.Cells))
	}
	return width
}

// IsHeader reports whether a row repeats one of those that head the columns.
func (s *Sheet) IsHeader(row grid.Row) bool {
	return slices.ContainsFunc(s.labels, func(labels grid.Row) bool { return slices.Equal(labels.Cells, row.Cells) })
}
