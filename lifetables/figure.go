package lifetables

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/internal/layout"
)

// bandRate returns a band's yearly rate, or −ln(1 − q) where q covers the whole band.
func (b *builder) bandRate(s *source, bands []band, i int) (float64, error) {
	text := bands[i].Text
	switch s.kind {
	case layout.Deaths:
		return b.quotient(s, text, cellAt(s.population, bands[i].Age))
	case layout.Survivors, layout.Dead, layout.Hazard:
		return b.survivorsRate(s, bands, i)
	case layout.Rate:
		rate, err := s.figure(text)
		if span := s.series.Span; span > 0 && span < 1 {
			rate /= span
		}
		if err == nil && (rate > 20 || rate > 1.5 && bands[i].from < 85) {
			err = fmt.Errorf("a death rate of %s a year is not human; "+
				"give the unit, such as `per: 1000` or `per: 100000`", text)
		}
		return rate, err
	}
	q, err := s.figure(text)
	if err == nil && q > 1 && (!bands[i].isOpen() || i == 0) {
		return 0, fmt.Errorf("%s is above 1 and cannot be a probability; "+
			"give the unit, such as `per: 1000`, or what the figures are with `measure`", text)
	}
	if s.kind == layout.Surviving {
		q = 1 - q
	}
	if err == nil && (q >= 1 || q < 0) {
		err = errClosing
	}
	return rateOf(q) / cmp.Or(s.span(), 1), err
}

// figure reads a probability or rate. A percent sign in the cell is its unit.
func (s *source) figure(text string) (float64, error) {
	value, err := nonNegative(text, s.numbers.Value)
	if grid.IsPercent(text) {
		return value, err
	}
	return value / s.per, err
}

func nonNegative(text string, read func(string) (float64, error)) (float64, error) {
	if grid.IsMissing(text) {
		return 0, errBlank
	}
	if grid.IsUnsaved(text) {
		return 0, errors.New("its formula has no stored value; open the workbook in a spreadsheet program and save it")
	}
	value, err := read(text)
	if err != nil {
		return 0, fmt.Errorf("%w; correct the cell", err)
	}
	if value < 0 {
		return 0, fmt.Errorf("%s is negative; correct the cell", text)
	}
	return value, nil
}

func (b *builder) quotient(s *source, deathsText, populationText string) (float64, error) {
	deaths, deathsErr := b.count(deathsText, s.series)
	population, err := b.count(populationText, s.population)
	if !s.population.IsTime {
		population *= cmp.Or(s.series.Span, 1) // the deaths of several years, or of a month
	}
	switch {
	case deathsErr != nil:
		return 0, deathsErr
	case err != nil:
		return 0, err
	case population == 0:
		return 0, errBlank
	case deaths > 20*population:
		return 0, fmt.Errorf("%s deaths in a population of %s is not human; check the columns",
			deathsText, populationText)
	case s.population.IsInitial && deaths >= population:
		return 0, errClosing
	case s.population.IsInitial:
		return rateOf(deaths / population), nil
	}
	return deaths / population, nil
}

// count reads deaths or people, and applies their column's scale.
func (b *builder) count(text string, series *layout.Series) (float64, error) {
	read := b.numbers.Count
	if series.Times > 1 {
		read = b.numbers.Scaled
	}
	value, err := nonNegative(text, read)
	return value * cmp.Or(series.Times, 1), err
}

// survivors reads the number or share alive, from whichever cumulative figure the source has.
func (b *builder) survivors(s *source, text string) (float64, error) {
	if s.kind == layout.Survivors {
		return nonNegative(text, b.numbers.Count)
	}
	value, err := s.figure(text)
	if s.kind == layout.Hazard {
		return math.Exp(-value), err
	}
	if err == nil && value > 1 {
		err = fmt.Errorf("%s is above 1 and cannot be a share; give the unit, such as `per: 100`", text)
	}
	return 1 - value, err
}

func (b *builder) survivorsRate(s *source, bands []band, i int) (float64, error) {
	alive, err := b.survivors(s, bands[i].Text)
	if err != nil {
		return 0, err
	}
	if i+1 == len(bands) || alive == 0 {
		return 0, errClosing
	}
	left, err := b.survivors(s, bands[i+1].Text)
	switch {
	case errors.Is(err, errBlank):
		return 0, errBlank
	case err != nil:
		return 0, fmt.Errorf("the next row's %w", err)
	case left > alive:
		return 0, fmt.Errorf("survivors rise from %s to %s after it; correct them, or set `measure`",
			bands[i].Text, bands[i+1].Text)
	case left == 0:
		return 0, errClosing
	}
	return rateOf(1 - left/alive), nil
}

// openRate finds the m of an open last band. Where the band starts young
// enough to matter, as in an abridged table, 1/e is that same figure.
func (b *builder) openRate(s *source, open band, matters bool) (float64, bool) {
	if s.openRate != nil {
		rate, err := s.openRate.figure(cellAt(s.openRate.series, open.Age))
		if err == nil && rate > 0 && rate < 20 {
			return rate, true
		}
	}
	if s.expectancy != nil && matters && !s.isCentral() {
		if e, err := b.numbers.Value(cellAt(s.expectancy, open.Age)); err == nil && e > 0.05 {
			return 1 / e, true
		}
	}
	return 0, false
}

func cellAt(series *layout.Series, age grid.Age) string {
	if i := slices.IndexFunc(series.Cells, func(c layout.Cell) bool { return c.Age == age }); i >= 0 {
		return series.Cells[i].Text
	}
	return ""
}
