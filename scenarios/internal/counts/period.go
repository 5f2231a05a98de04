package counts

import (
	"fmt"
	"math"
	"slices"

	"github.com/exact-edr/edr/lifetables/heading"
)

// warnOfPeriod warns of deaths that may not be those of one year, where they were taken to be.
func (f *reader) warnOfPeriod() {
	set := f.sets[0]
	if !set.has(deaths) || !set.has(population) || set.has(personYears) || f.options.Period != nil {
		return
	}
	died, people := f.Heading(set.of[deaths]), f.Heading(set.of[population])
	if died.Span != 0 {
		return
	}
	where, stretch := f.Name(set.of[deaths]), stretchInLabel(died.Text)
	if stretch.Years == 0 && died.Year == 0 {
		where, stretch = f.stretchAround()
	}
	// The rows may be one month of the years that a heading or title names.
	if column, part := f.stretchOfRows(); part.Years != 0 && (part.Years < 1 || stretch.Years == 0 && died.Year == 0) {
		where, stretch = column, part
	}
	isSummedAlike := stretch == heading.FindStretch(people.Text) && !people.Average
	isYearly := died.Average || slices.ContainsFunc(f.captions(), saysDeathsAreYearly)
	if stretch.Years == 0 || stretch.Years > 1 && (isSummedAlike || isYearly) {
		return
	}
	f.Warn("period-in-heading", "names %s in %s, but its deaths were set against one year of its population; "+
		"give the period's length for the population, as `%s`, or confirm one year with `years: 1`",
		stretch.Words, where, periodKey(stretch.Years))
}

// unknownPart stands for the years in a part of a year whose length is not stated.
const unknownPart = -1

// periodKey returns what to type for a period.
func periodKey(years float64) string {
	switch months := 12 * years; {
	case years == unknownPart:
		return "months: NUMBER"
	case years >= 1:
		return fmt.Sprintf("years: %.4g", years)
	case math.Abs(months-math.Round(months)) < 1e-6:
		return fmt.Sprintf("months: %.0f", months)
	}
	return fmt.Sprintf("days: %.0f", math.Round(years*float64(heading.Days)))
}

// stretchAround finds the period that a title, a note or the sheet's name gives to the deaths.
func (f *reader) stretchAround() (where string, stretch heading.Stretch) {
	footnotes := f.Footnotes()
	for _, text := range f.captions() {
		h := heading.Read(text)
		stretch = heading.FindStretch(text)
		if h.Quantity == heading.Deaths && h.Span != 0 && h.Span != 1 {
			stretch = heading.Stretch{Words: "a period", Years: h.Span}
		}
		// "Population in June" dates a count, and a credit may name any years.
		isOfOthers := h.Quantity == heading.Population && stretch.Years < 1 || h.Whose == heading.Standard ||
			slices.Contains(footnotes, text) && (h.Quantity != heading.Deaths || heading.ReadNote(text).Unsure)
		if stretch.Years != 0 && !isOfOthers {
			return fmt.Sprintf("%.80q", text), stretch
		}
	}
	for _, note := range f.Notes() {
		if stretch = stretchInLabel(note.Text); note.IsName && stretch.Years != 0 {
			return note.String(), stretch
		}
	}
	return "", heading.Stretch{}
}

// stretchOfRows finds the shortest period that a column of labels, or the query behind the file, gives to the strata.
func (f *reader) stretchOfRows() (where string, stretch heading.Stretch) {
	line, stretch := f.queriedStretch()
	where = fmt.Sprintf("%.80q", line)
	for column := range f.Headings {
		if own := f.stretchOf(column); own.Years != 0 && (stretch.Years <= 0 || own.Years < stretch.Years) {
			where, stretch = f.Name(column), own
		}
	}
	return where, stretch
}

// saysDeathsAreYearly accepts "Average annual deaths" and "Figures are annual averages".
func saysDeathsAreYearly(text string) bool {
	h := heading.Read(text)
	return h.Period == heading.Annual && h.Average && !heading.NamesPeople(text) ||
		heading.ReadNote(text).Period == heading.Annual
}

// captions returns what is written about the table: its titles and its footnotes.
func (f *reader) captions() []string { return slices.Concat(f.Titles, f.Footnotes()) }

// adoptNotedPeriod gives probabilities that state no period the one that a title or a note does.
func (f *reader) adoptNotedPeriod() {
	for _, text := range f.captions() {
		note := heading.ReadNote(text)
		for column, h := range f.Headings {
			if h.Quantity == heading.Probability && h.Period == 0 && !h.Loose && note.Span != 0 {
				f.Headings[column].Period, f.Headings[column].Span = note.Period, note.Span
			}
		}
	}
}
