package layout

import (
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
)

// A header is the rows above a block of figures.
type header struct {
	titles []string            // prose, the nearest last
	rows   []grid.Row          // rows that label columns
	read   [][]heading.Heading // of each cell of rows
}

// splitHeader tells titles from column labels. A title fills only one cell, no
// further right than the margin, where the table's first column is.
func splitHeader(above []grid.Row, margin int, aligned bool) header {
	var h header
	isLone := func(row grid.Row) bool {
		return len(row.Cells) <= margin+1 && slices.IndexFunc(row.Cells, isFilled) == len(row.Cells)-1
	}
	last := len(above) - 1
	for last > 0 && isLone(above[last]) {
		last--
	}
	for i, row := range above {
		row, isOverGroups := overGroups(row, above[last], aligned)
		switch {
		case i < last && isOverGroups:
			h.add(row)
		case isLone(row) && !isAgeHeading(row.Cells[len(row.Cells)-1]) || aligned && i != last:
			h.titles = append(h.titles, strings.TrimSpace(strings.Join(row.Cells, " ")))
		case i < last && slices.ContainsFunc(row.Cells, isFigure) && !isHeaderRow(row):
			// something else on the sheet, such as a discount rate
		case i < last && isSplitTitle(row, above[last]):
			h.titles = append(h.titles, strings.Join(row.Cells, ", "))
		default:
			h.add(row)
		}
	}
	return h
}

func (h *header) add(row grid.Row) {
	h.rows = append(h.rows, row)
	h.read = append(h.read, heading.ReadRow(row.Cells))
}

// isSplitTitle recognises a title that its commas spread over several cells. It
// has no gaps, and either opens as prose or does not line up with the labels.
func isSplitTitle(row, labels grid.Row) bool {
	for i, cell := range row.Cells {
		// "Males, single years of age" heads no ages where it stands over deaths.
		if cell == "" || isAgeHeading(cell) && (i == 0 || describe(labels.Cell(i)).measure == Unnamed) {
			return false
		}
	}
	_, opensWithSex := grid.ParseSex(row.Cells[0])
	oneSex := describeTitle(strings.Join(row.Cells, " ")).hasSex
	return len(row.Cells) != len(labels.Cells) || opensWithSex && oneSex ||
		len(grid.Words(row.Cells[0])) > 1 && !isRegionHeading(row.Cells[0])
}

// own returns the labels written in a column, the nearest to the figures first.
func (h header) own(column int) []heading.Heading {
	var labels []heading.Heading
	for i, row := range slices.Backward(h.rows) {
		// A merged cell repeats in each of its rows.
		if text := row.Cell(column); text != "" && (labels == nil || labels[len(labels)-1].Text != text) {
			labels = append(labels, settled(h.read[i][column]))
		}
	}
	return labels
}

// spanning returns the labels that reach a column from its left, as a merged cell does.
func (h header) spanning(column int) []heading.Heading {
	var labels []heading.Heading
	for i, row := range slices.Backward(h.rows) {
		if row.Cell(column) != "" || len(h.rows) == 1 || i == len(h.rows)-1 && len(h.own(column)) == 0 {
			continue
		}
		for left := min(column, len(row.Cells)) - 1; left >= 0; left-- {
			if row.Cells[left] != "" {
				labels = append(labels, settled(h.read[i][left]))
				break
			}
		}
	}
	return labels
}

func textsOf(labels []heading.Heading) []string {
	texts := make([]string, len(labels))
	for i, l := range labels {
		texts[i] = l.Text
	}
	return texts
}

func (h header) width() int {
	width := 0
	for _, row := range h.rows {
		width = max(width, len(row.Cells))
	}
	return width
}

// namesMortality reports whether some column is headed as qx, mx or the like.
func (h header) namesMortality() bool {
	return slices.ContainsFunc(slices.Concat(h.read...), func(l heading.Heading) bool {
		return measureOf(l).IsMortality()
	})
}

// has reports whether a column is headed by exactly this text.
func (h header) has(text string) bool {
	return slices.ContainsFunc(h.rows, func(row grid.Row) bool {
		return slices.ContainsFunc(row.Cells, func(cell string) bool { return strings.EqualFold(cell, text) })
	})
}

// isPopmort recognises the relative-survival layout, whose `prob` is of
// surviving and whose sexes are 1 and 2.
func (h header) isPopmort() bool {
	return h.has("sex") && (h.has("_age") && h.has("_year") || h.has("prob") && h.has("rate") && h.has("year"))
}

func isOneOf(text string, wanted ...string) bool {
	return slices.Contains(wanted, strings.Join(grid.Words(text), " "))
}

func isCode(text string) bool { return heading.Read(text).Statistic == heading.Code }

func isAgeHeading(text string) bool {
	const longest = 60
	if text == "" || len(text) > longest || grid.IsNumber(text) || isAge(text) {
		return false
	}
	return namesAge(heading.Read(text))
}

func namesAge(h heading.Heading) bool {
	return (h.Quantity == heading.Age || h.Quantity == heading.X) && h.Statistic != heading.UpperLimit && !isAge(h.Text)
}

func isRegionHeading(text string) bool {
	return len(text) < 50 && hasTag(text, "region")
}
