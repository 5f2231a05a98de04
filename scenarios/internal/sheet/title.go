package sheet

import (
	"cmp"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
)

// Title returns the first thing that the lines above the table, or else the labels of all its rows, say of each part.
func (s *Sheet) Title() (title heading.Heading) {
	for _, text := range slices.Concat(s.Titles, s.measures) {
		h := readTitle(text)
		title.Quantity = cmp.Or(title.Quantity, h.Quantity)
		title.Per = cmp.Or(title.Per, h.Per)
		title.Period = cmp.Or(title.Period, h.Period)
		title.Span = cmp.Or(title.Span, h.Span)
		title.Basis = cmp.Or(title.Basis, h.Basis)
		title.Event = cmp.Or(title.Event, h.Event)
	}
	return title
}

var afterSubject = lazy.Compile(`(?i) (by|according to) | \(`)

// readTitle lets the opening words say what the figures are: "Relative survival by year of diagnosis" is of no years,
// "Survival by response" of no other event, and "Relative survival (observed/expected)" of no ratio.
func readTitle(text string) heading.Heading {
	h := heading.ReadTitle(text)
	at := afterSubject().FindStringIndex(text)
	if at == nil {
		return h
	}
	subject := heading.ReadTitle(text[:at[0]])
	if subject.Quantity != heading.Survival {
		return h
	}
	if h.Quantity == heading.Unknown {
		h.Quantity, h.Period, h.Span = subject.Quantity, subject.Period, subject.Span
	}
	h.Basis = cmp.Or(subject.Basis, h.Basis)
	if !strings.Contains(text, "(") {
		h.Event = subject.Event
	}
	return h
}

// asKindOfSurvival returns the kind of survival that a bare label names, as "Net" and "Relative" do, or else the label.
func asKindOfSurvival(label string) string {
	h := heading.Read(label + " survival")
	isKind := slices.Contains([]heading.Basis{heading.Relative, heading.Net, heading.CauseSpecific}, h.Basis)
	if isKind && h.Rest == "" && heading.Read(label).Quantity != heading.Survival {
		return label + " survival"
	}
	return label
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
		values[0] = asKindOfSurvival(values[0])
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
