package layout

import (
	"cmp"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/lifetables/internal/lexicon"
)

// A label is what one heading, title or cell says about the figures it covers.
type label struct {
	sex     grid.Sex
	hasSex  bool
	year    int
	measure Measure
	rest    bool // has words besides a sex, a year and a unit
	Sense
}

// A Sense is what the labels say about how a series is to be taken.
type Sense struct {
	Per       float64 // 0 where they say nothing
	Times     float64 // what one of a count stands for: 1000 people, or 1/12 of a year at risk
	FromTitle bool    // Per stands in a title, and may be meant for another column
	Loose     bool    // the measure is worded "mortality rate"

	Period heading.Period
	Span   float64 // in years, of an annual or fixed Period
	Event  string  // what is counted, if not death from any cause

	// Subject is what a title says the figures are, if not mortality: deaths, say.
	Subject heading.Quantity

	IsTime       bool // a Population is time at risk, not a head count
	ByDuration   bool // the columns are headed only by the durations of a select table
	ByBirth      bool // the year is a year of birth
	LastBirthday bool
	NextBirthday bool         // the ages as written are one more than those last birthday
	IsInitial    bool         // a Population is those alive at the start of each age
	IsForce      bool         // a Rate is written as the force of mortality
	AtEnd        bool         // the figures are those at the end of each age
	ExactAges    bool         // the ages are headed as exact
	YearEdge     heading.Edge // the ages are those at the start or the end of a calendar year
	MayBeRows    bool         // the ages have no heading and count from 1, as row numbers do
}

// or fills what l leaves unsaid from other.
func (l label) or(other label) label {
	if !l.hasSex {
		l.sex, l.hasSex = other.sex, other.hasSex
	}
	if l.measure == Unnamed || l.measure == Vague && other.measure != Unnamed ||
		l.measure == CrudeRate && slices.Contains([]Measure{Probability, Rate, Improvement}, other.measure) {
		l.measure, l.Loose, l.IsTime = other.measure, other.Loose, other.IsTime
	}
	if l.Period == 0 && (other.measure == l.measure || other.measure == Unnamed) {
		l.Period, l.Span = other.Period, other.Span
	}
	if other.measure == l.measure && l.measure != Unnamed {
		l.IsForce = l.IsForce || other.IsForce
		l.AtEnd = l.AtEnd || other.AtEnd
	}
	l.year = cmp.Or(l.year, other.year)
	l.Per = cmp.Or(l.Per, other.Per)
	l.Times = cmp.Or(l.Times, other.Times)
	l.Subject = cmp.Or(l.Subject, other.Subject)
	l.Event = cmp.Or(l.Event, other.Event)
	l.ByBirth = l.ByBirth || other.ByBirth
	l.ExactAges = l.ExactAges || other.ExactAges
	l.YearEdge = cmp.Or(l.YearEdge, other.YearEdge)
	l.MayBeRows = l.MayBeRows || other.MayBeRows
	l.LastBirthday = l.LastBirthday || other.LastBirthday
	l.NextBirthday = l.NextBirthday || other.NextBirthday
	return l
}

// labelOf takes from a heading what matters to a life table.
func labelOf(h heading.Heading) label {
	l := label{sex: h.Sex, hasSex: h.HasSex, year: h.Year, measure: measureOf(h), rest: hasWords(h)}
	l.Sense = Sense{
		Per: h.Per, Times: h.Times, Period: h.Period, Span: h.Span, Event: h.Event,
		LastBirthday: h.LastBirthday || h.NextBirthday,
		NextBirthday: h.NextBirthday,
		IsInitial:    h.Initial,
		IsForce:      h.Force,
		AtEnd:        h.Edge == heading.End,
		Loose:        h.Loose && l.measure == Rate,
		IsTime:       h.Quantity == heading.PersonYears,
		ByBirth:      h.Axis == heading.Birth && h.Quantity != heading.Age,
	}
	if l.IsTime && h.Unit != 0 {
		l.Times = max(l.Times, 1) / float64(h.Unit)
	}
	return l
}

// hasWords reports whether a heading says more than a sex, a year and a unit.
func hasWords(h heading.Heading) bool {
	return slices.ContainsFunc(lexicon.Terms(h.Text), func(t lexicon.Term) bool {
		isSexLetter := h.HasSex && len(t.Text) == 1
		return !isSexLetter && !t.Is("male", "female", "both", "total", "sex", "birth", "cohort",
			"numeral", "per", "percent", "permille", "times", "slash", "plus")
	})
}

// settled corrects what a heading means in a life table, where "Persons" is a
// sex, n is a band's width, and "5 years" is an age.
func settled(h heading.Heading) heading.Heading {
	if isSpecificAge(h.Text) {
		return heading.Heading{Text: h.Text}
	}
	if _, isSex := grid.ParseSex(h.Text); isSex && h.HasSex || strings.EqualFold(h.Text, "n") {
		h.Quantity = heading.Unknown
	}
	return h
}

// describe reads a cell that labels its row.
func describe(text string) label { return labelOf(settled(heading.Read(text))) }

// describeTitle reads a line of prose. It speaks of a period only with the
// probabilities that it names: in "Annual life tables" or "5-year averages" it does not.
func describeTitle(text string) label {
	h := heading.ReadTitle(text)
	h.Basis, h.Times = 0, 0
	if h.Quantity != heading.Probability && h.Quantity != heading.Survival || !heading.HasOwnPeriod(text) {
		h.Period, h.Span = 0, 0
	}
	l := labelOf(h)
	if l.measure == Vague {
		l.measure = Unnamed
	}
	if isOtherSubject(text) {
		l.measure = OtherSubject
	}
	l.hasSex = l.hasSex && (l.sex != grid.Both || !l.rest)
	subjects := []heading.Quantity{heading.Deaths, heading.Population, heading.PersonYears, heading.Expectancy}
	if q := heading.Read(text).Quantity; slices.Contains(subjects, q) && !hasTag(text, "table") {
		l.Subject = q
	}
	return l
}

// isOtherSubject reports whether a title says that its figures are not mortality
// itself: "Mortality ratios", "Excess death rates", "Net migration, women".
func isOtherSubject(title string) bool {
	const brief = 3 // terms; a longer title may mention other things in passing
	terms := lexicon.Terms(title)
	if len(terms) == 0 || hasTag(title, "table") || strings.Contains(title, ":") {
		return false
	}
	q := heading.Read(title).Quantity
	return terms[0].Is("error", "excess", "relative") ||
		len(terms) <= brief && (q == heading.Ratio || q == heading.Other || q == heading.Expectancy)
}

// hasTag reports whether any term of a text has one of the vocabulary's tags.
func hasTag(text string, tags ...string) bool {
	return slices.ContainsFunc(lexicon.Terms(text), func(t lexicon.Term) bool { return t.Is(tags...) })
}
