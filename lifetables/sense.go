package lifetables

import (
	"fmt"
	"slices"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/internal/layout"
)

// isProbability reports whether the figures are q or p.
func (s *source) isProbability() bool {
	return s.kind == layout.Probability || s.kind == layout.Surviving
}

func (s *source) isCentral() bool { return s.kind == layout.Rate || s.kind == layout.Deaths }

// span returns the years that each probability covers, or 0 if it covers its
// row's band. A column headed 5qx has narrower bands too, at ages 0 and 1.
func (s *source) span() float64 {
	if !s.isProbability() || s.series.Span > 1 {
		return 0
	}
	return s.series.Span
}

// isLastBirthday reports whether the figures run from half a year past each
// birthday. Deaths and rates by age last birthday are simply those of each year of age.
func (s *source) isLastBirthday() bool { return s.series.LastBirthday && !s.isCentral() }

// checkSense refuses figures that cannot be what their labels say.
func (b *builder) checkSense(s *source, isAssumed bool) error {
	cells := s.series.Cells
	isAboveOne := func(c layout.Cell) bool {
		value, _ := b.numbers.Count(c.Text) // a cell that is no number is refused when it is used
		return value > 1
	}
	if isAssumed && s.series.Subject != 0 && s.series.Per == 0 && slices.ContainsFunc(cells, isAboveOne) {
		return fmt.Errorf("its title speaks of %s, and no death rate follows from that alone; "+
			"use a table of rates or probabilities, or if it is one say so with `measure`", s.series.Subject)
	}
	if s.isProbability() && s.series.Span > 1 && len(cells) > 1 && !hasSpan(cells, int(s.series.Span)) {
		return fmt.Errorf("%.60q covers %g years, but the ages are not in bands of that width; "+
			"give the probability of each row's own ages", s.series.Heading, s.series.Span)
	}
	if s.series.AtEnd && slices.Contains([]layout.Measure{layout.Survivors, layout.Dead, layout.Hazard}, s.kind) {
		return fmt.Errorf("%.60q is counted at the end of each age, but a life table counts at the start; "+
			"give each figure the exact age that it is for, and take the words on the end out of the heading or title",
			s.series.Heading)
	}
	if s.kind == layout.Surviving && b.Measure.kind == layout.Unnamed && s.series.Period == 0 && s.fallsFromOne() {
		return fmt.Errorf("%.60q falls from 1, as survival from the first age does; "+
			"set `measure` to lx if it is that, or to px if each figure is for one row", s.series.Heading)
	}
	return nil
}

// hasSpan reports whether some band, or some step between ages, is of the given years.
func hasSpan(cells []layout.Cell, years int) bool {
	for i := 1; i < len(cells); i++ {
		if step := cells[i].Age.From - cells[i-1].Age.From; step == years || step == -years {
			return true
		}
	}
	return false
}

// fallsFromOne reports whether the figures start at 1 and then never rise.
func (s *source) fallsFromOne() bool {
	last := 1.0
	for i, cell := range s.series.Cells {
		value, err := s.figure(cell.Text)
		if err != nil {
			return i > 2
		}
		if value > last || i == 0 && value != 1 {
			return false
		}
		last = value
	}
	return len(s.series.Cells) > 2
}

// explain records how a source was read, and warns of what may not be meant.
func (b *builder) explain(s *source, isAssumed bool) {
	meaning := measureNames[s.kind]
	if s.span() != 0 {
		meaning += " over " + spanWords(s.span())
	}
	switch {
	case s.kind == layout.Survivors || s.kind == layout.Deaths:
	case s.per == 1:
		meaning += ", per person"
	default:
		meaning += fmt.Sprintf(", per %.0f", s.per)
	}
	label := "sex"
	if s.series.ByDuration {
		label = "duration"
	}
	if isAssumed {
		b.say("Columns headed only by a %s were read as %s; `measure` changes that.", label, meaning)
	} else {
		b.say("Read as %s.", meaning)
	}
	if s.kind == layout.Deaths {
		b.reading.Add(s.series, countWords("deaths", s.series))
		b.reading.Add(s.population, countWords("the population", s.population))
	} else {
		b.reading.Add(s.series, symbols[s.kind])
	}

	if slices.ContainsFunc(s.series.Cells, isWideBand) {
		b.say("Age bands were expanded to single ages, keeping each band's own figure.")
	}
	if s.kind == layout.Deaths && s.population.IsInitial {
		b.say("The exposure is initial, so deaths over it are qx.")
	}
	if s.series.NextBirthday {
		b.say("Its ages are ages next birthday, so one year was taken off each.")
	}
	if s.isLastBirthday() {
		b.say("It is by age last birthday: the rate at each age holds from half a year past that birthday.")
	}
	b.warnOfLabels(s)
	b.warnOfAsides(s, isAssumed)
}

func spanWords(years float64) string {
	if years == 1 {
		return "one year"
	}
	return fmt.Sprintf("1/%.4g of a year", 1/years)
}

var symbols = map[layout.Measure]string{
	layout.Probability: "qx", layout.Rate: "mx", layout.Surviving: "px", layout.Survivors: "lx",
	layout.Dead: "the share who have died", layout.Hazard: "the cumulative hazard",
}

func countWords(name string, series *layout.Series) string {
	if series.Times != 0 && series.Times != 1 {
		return fmt.Sprintf("%s, times %.7g", name, series.Times)
	}
	return name
}

func isWideBand(c layout.Cell) bool { return c.Age.Kind == grid.AgeBand && c.Age.To > c.Age.From+1 }
