package sheet

import (
	"cmp"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
)

// Title returns the first thing that the lines above the table, or else the labels of all its rows, say of each part.
func (s *Sheet) Title() (title heading.Heading) {
	for _, text := range slices.Concat(s.Titles, s.measures) {
		h := heading.ReadTitle(text)
		title.Quantity = cmp.Or(title.Quantity, h.Quantity)
		title.Per = cmp.Or(title.Per, h.Per)
		title.Period = cmp.Or(title.Period, h.Period)
		title.Span = cmp.Or(title.Span, h.Span)
		title.Basis = cmp.Or(title.Basis, h.Basis)
		title.Event = cmp.Or(title.Event, h.Event)
	}
	return title
}

// readMeasures reads the labels by which a long file says what its figures are, such as "Deaths" and "Thousands",
// into the heading of a column called "value".
func (s *Sheet) readMeasures() {
	rows := slices.DeleteFunc(slices.Clone(s.Rows), IsNote)
	for column, h := range s.Headings {
		values := Values(rows, column)
		if len(values) != 1 || grid.IsNumber(values[0]) {
			continue
		}
		namesCurve := Holds(heading.Read(values[0]), heading.Survival, heading.Probability, heading.CumulativeHazard)
		if Holds(h, heading.Measure, heading.Units) || namesCurve && h.Quantity != heading.Note {
			s.measures = append(s.measures, values[0])
		}
	}
	for column, h := range s.Headings {
		if h.Quantity == heading.Value && len(s.measures) > 0 {
			s.Headings[column] = h.Under(heading.Read(strings.Join(s.measures, " ")))
			s.Headings[column].Text = h.Text
		}
	}
}
