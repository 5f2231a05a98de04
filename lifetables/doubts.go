package lifetables

import (
	"cmp"

	"github.com/exact-edr/edr/lifetables/grid"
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
	if s.series.Event != "" {
		s.warn("table-event", "%s speaks of %.60q, so it may not count deaths from every cause; "+
			"a baseline should", b.table.Name, s.series.Event)
	}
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
