package lifetables

import (
	"cmp"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/lifetables/internal/layout"
)

// warnOfLabels warns of labels that may mean something other than what was read.
func (b *builder) warnOfLabels(s *source) {
	isOpen := b.Measure.kind == layout.Unnamed
	if s.series.Loose && isOpen {
		s.warn("table-measure", "%s: \"mortality rate\" was read as the death rate mx; "+
			"actuarial tables use those words for qx, so set `measure` to mx or qx", b.table.Name)
	}
	if s.series.IsForce && isOpen {
		s.warn("table-measure", "%s: the force of mortality was taken to hold through each year of age, which is "+
			"too low if it is that at the birthday; use the table's qx, or confirm with `measure: mx`", b.table.Name)
	}
	if s.series.MayBeRows && b.Columns["age"] == "" {
		s.warn("table-ages", "%s: the column taken as ages counts from 1 and is not headed `age`, so it may only "+
			"number the rows; add the ages, or head it `age` if it holds them", b.table.Name)
	}
	if basis, found := basisAtEdge[s.series.YearEdge]; found && !s.series.LastBirthday {
		s.warn("table-ages", "%s counts ages by the calendar year, which puts them half a year from the exact ages "+
			"that they were taken for; give probabilities, with the ages headed `%s`", b.table.Name, basis)
	}
	if s.kind == layout.Deaths {
		b.warnOfPeriod(s)
	}
	if s.series.Event != "" {
		s.warn("table-event", "%s speaks of %.60q, so it may not count deaths from every cause; "+
			"a baseline should", b.table.Name, s.series.Event)
	}
}

// basisAtEdge is what an age at either end of the calendar year comes to, for a probability over that year.
var basisAtEdge = map[heading.Edge]string{heading.Start: "age last birthday", heading.End: "age next birthday"}

// warnOfPeriod warns of deaths that are of another period than the one year that their population counts for.
func (b *builder) warnOfPeriod(s *source) {
	if s.series.Span != 0 || s.population.IsTime {
		return
	}
	died, people := periodOfDeaths(s.series), heading.Read(s.population.Heading)
	stretch := stretchOf(died)
	isSummedAlike := stretch.Years > 1 && stretch == heading.FindStretch(people.Text) && !people.Average
	if stretch.Years == 0 || died.Average || isSummedAlike {
		return
	}
	s.warn("table-note", "%s names %s in %.60q, but those deaths were set against one year of the population; "+
		"give person-years, or head the deaths with their period's length, as `deaths over 3 years` or `annual deaths`",
		b.table.Name, stretch.Words, died.Text)
}

// periodOfDeaths returns the text that says when deaths fell: their heading, or else a title or a note on deaths.
func periodOfDeaths(deaths *layout.Series) heading.Heading {
	own := heading.Read(deaths.Heading)
	if heading.FindStretch(own.Text).Years != 0 || own.Year != 0 || own.Average || deaths.Asides == nil {
		return own
	}
	var captions []heading.Heading
	for _, title := range deaths.Asides.Titles {
		captions = append(captions, heading.Read(title))
	}
	for _, note := range deaths.Asides.Footnotes {
		// "Deaths within 30 days are excluded" names no period of the table.
		if h := heading.Read(note.Text); h.Quantity == heading.Deaths && (h.Span == 0 || h.Span >= 1) {
			captions = append(captions, h)
		}
	}
	for _, h := range captions {
		years := stretchOf(h).Years
		datesPeople := h.Quantity == heading.Population && years < 1 // "Population in June"
		if years != 0 && !datesPeople {
			mayBeTheirs := heading.NamesPeople(h.Text) && !strings.Contains(strings.ToLower(h.Text), "annual deaths")
			h.Average = h.Average && !mayBeTheirs
			return h
		}
	}
	return own
}

// stretchOf returns the period that a text names, as "2009-2011" or as "deaths over 3 years".
func stretchOf(h heading.Heading) heading.Stretch {
	if h.Quantity == heading.Deaths && h.Span != 0 && h.Span != 1 {
		return heading.Stretch{Words: "a period", Years: h.Span}
	}
	return heading.FindStretch(h.Text)
}

// warnOfSteps warns of probabilities at ages such as 60, 65 and 70, unless the file shows which ages each is for.
func (s *source) warnOfSteps(bands []band, what string) {
	switch {
	case s.span() != 0 && !s.series.ExactAges:
		s.warn("table-bands", "%s lists ages in steps, so each probability was taken to be the average of its band; "+
			"write the bands as 65-69 to confirm that, or head the ages `exact age` if each is for that age alone", what)
	case s.kind == layout.Probability && s.series.Period == 0 && !s.exceedsRates(bands):
		s.warn("table-bands", "%s lists ages in steps, so each probability was taken to cover its whole band; "+
			"head the column nqx to confirm that, or 1qx if each is for one year", what)
	}
}

// exceedsRates reports whether the probabilities are too far above the death rates beside them to be for one year.
func (s *source) exceedsRates(bands []band) bool {
	return s.openRate != nil && slices.ContainsFunc(bands, func(b band) bool {
		q, qErr := s.figure(b.Text)
		m, mErr := s.openRate.figure(cellAt(s.openRate.series, b.Age))
		return qErr == nil && mErr == nil && q < 1 && m > 0 && q > 1.5*m
	})
}

// warnOfSwappedSexes warns where women die sooner than men, and the letter M heads one of them.
func (b *builder) warnOfSwappedSexes(male, female *source) {
	if male == nil || female == nil || male.kind != female.kind || male.kind != layout.Probability && male.kind != layout.Rate {
		return
	}
	if !grid.HasWord(male.series.Heading+" "+female.series.Heading, "m") || b.Columns["male"] != "" {
		return
	}
	balance := 0
	for _, cell := range male.series.Cells {
		his, hisErr := male.figure(cell.Text)
		hers, herErr := female.figure(cellAt(female.series, cell.Age))
		if hisErr == nil && herErr == nil && cell.Age.From >= 15 {
			balance += cmp.Compare(hers, his)
		}
	}
	if balance <= 0 {
		return
	}
	for _, s := range []*source{male, female} {
		s.warn("table-sexes", "%s: %.20q was read as men and %.20q as women, but then women die sooner; "+
			"say which is which with `columns: {male: NAME, female: NAME}`",
			b.table.Name, male.series.Heading, female.series.Heading)
	}
}

// warnOfAsides warns where a footnote, the sheet's name or a model's cycle says what the labels do not.
func (b *builder) warnOfAsides(s *source, isAssumed bool) {
	asides := s.series.Asides
	if asides == nil || !s.isProbability() && s.kind != layout.Rate {
		return
	}
	lacksPeriod := s.isProbability() && s.series.Period == 0
	if lacksPeriod && asides.Cycle != 0 && asides.Cycle < 1 {
		s.warn("table-note", "%s names a cycle of %s, but its probabilities were read as annual; head the column "+
			"with their period, as in `annual qx` or `monthly qx`", b.table.Name, spanWords(asides.Cycle))
	}
	for _, note := range asides.Footnotes {
		var fix string
		switch {
		case isAssumed && note.Measure.IsMortality() && note.Measure != s.kind:
			fix = "set `measure`"
		case note.Per > 1 && s.series.Per == 0 && b.Per == 0 && (note.Measure == s.kind || isUnclear(note.Measure)):
			fix = "set `per`"
		case lacksPeriod && note.Span != 0 && note.Span < 1:
			fix = "head the column with its period, as in `annual qx` or `monthly qx`"
		default:
			continue
		}
		s.warn("table-note", "%s says %.80q, but that was not applied to its figures; %s", b.table.Name, note.Text, fix)
		return
	}
}

func isUnclear(m layout.Measure) bool {
	return m == layout.Unnamed || m == layout.Vague || m == layout.CrudeRate
}
