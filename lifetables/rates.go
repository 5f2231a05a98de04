package lifetables

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/internal/abridged"
	"github.com/exact-edr/edr/lifetables/internal/layout"
)

// oldest is the age from which tables thin out to blanks, zeros and certain death.
const oldest = 95

var (
	errBlank   = errors.New("has no figure")
	errClosing = errors.New("has a probability of dying of 1")
)

// schedule builds the rates of one year and sex.
func (b *builder) schedule(s *source, p period) (*Schedule, error) {
	what := b.table.Name
	if p.year != 0 && len(b.table.years) > 1 {
		what += fmt.Sprintf(", %d", p.year)
	}
	if p.sex != Both {
		what += ", " + p.sex.String()
	}
	first, rates, err := b.rates(s, what)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", what, err)
	}
	schedule := newSchedule(p.sex, first, rates, 0, nil)
	if doubt := implausible(schedule); doubt != "" {
		s.warn("table-implausible", "%s does not look like human mortality: %s; check `measure` and `per`", what, doubt)
	}
	schedule.Warnings = s.warnings
	return schedule, nil
}

// rates returns the single-age rates of a source, from its first age.
func (b *builder) rates(s *source, what string) (first int, rates []float64, err error) {
	bands, starts, err := tile(s.series.Cells)
	if err != nil {
		return 0, nil, err
	}
	if starts && s.kind == layout.Probability && s.openRate == nil && !strings.Contains(strings.ToLower(s.series.Heading), "nq") {
		s.warn("table-bands", "%s lists ages in steps, so each probability was taken to cover its whole band; head the column nqx to confirm that", what)
	}
	var closed []abridged.Band
	var open []float64
	for i, band := range bands {
		rate, err := b.bandRate(s, bands, i)
		if band.isOpen() {
			// Its m is the best figure; its q is mostly the 1 that closes the table.
			if m, ok := b.openRate(s, band, len(closed) > 0 && closed[len(closed)-1].Width > 1); ok {
				rate, err = m, nil
			} else if err == nil && starts && !s.isCentral() {
				band.to = 2*band.from - bands[i-1].from - 1 // a last band like the one before it
			}
		}
		if err == nil && rate == 0 && (band.from >= oldest || i == len(bands)-1 && band.from >= 65) {
			err = errBlank
		}
		ends := band.from >= oldest || b.nothingAfter(s, bands, i)
		if errors.Is(err, errClosing) && ends && i > 0 {
			break
		}
		if errors.Is(err, errBlank) && ends && i > 0 {
			s.warn("table-ends-early", "%s has no usable figure at age %s, so the table ends at age %d", what, band.Age, band.from-1)
			break
		}
		switch {
		case errors.Is(err, errBlank):
			return 0, nil, band.errorf("there is no figure (%.20q), and a blank is not zero; fill it in", band.Text)
		case errors.Is(err, errClosing):
			return 0, nil, band.errorf("a probability of dying of 1 can only close the table; correct it, or set `measure` and `per`")
		case err != nil:
			return 0, nil, band.errorf("%v", err)
		case band.isOpen():
			open = []float64{rate}
		case s.isCentral():
			closed = append(closed, abridged.Band{Width: band.to - band.from + 1, Rate: rate, Central: true})
		default:
			closed = append(closed, abridged.Band{Width: band.to - band.from + 1, Rate: rate / float64(band.to-band.from+1)})
		}
	}
	rates = append(abridged.Expand(closed), open...)
	if rates[len(rates)-1] == 0 {
		return 0, nil, bands[len(closed)+len(open)-1].errorf("the last rate is 0, so nobody past it would ever die; add older ages or remove the row")
	}
	return bands[0].from, rates, nil
}

func (s *source) isCentral() bool { return s.kind == layout.Rate || s.kind == layout.Deaths }

// nothingAfter reports whether every later band is blank or closes the table.
func (b *builder) nothingAfter(s *source, bands []band, i int) bool {
	for later := i + 1; later < len(bands); later++ {
		if _, err := b.bandRate(s, bands, later); !errors.Is(err, errBlank) && !errors.Is(err, errClosing) {
			return false
		}
	}
	return true
}

// bandRate returns a band's central rate, or −ln(1 − q) over the whole band.
func (b *builder) bandRate(s *source, bands []band, i int) (float64, error) {
	text := bands[i].Text
	switch s.kind {
	case layout.Deaths:
		return b.quotient(text, cellAt(s.population, bands[i].Age))
	case layout.Survivors:
		return b.survivorsRate(bands, i)
	case layout.Rate:
		rate, err := b.figure(text, s.per)
		if err == nil && (rate > 20 || rate > 1.5 && bands[i].from < 85) {
			err = fmt.Errorf("a death rate of %s a year is not human; give the unit, such as `per: 1000` or `per: 100000`", text)
		}
		return rate, err
	}
	q, err := b.figure(text, s.per)
	if err == nil && q > 1 && (!bands[i].isOpen() || i == 0) {
		return 0, fmt.Errorf("%s is above 1 and cannot be a probability; give the unit, such as `per: 1000`, or what the figures are with `measure`", text)
	}
	if s.kind == layout.Surviving {
		q = 1 - q
	}
	if err == nil && (q >= 1 || q < 0) {
		err = errClosing
	}
	return rateOf(q), err
}

// figure reads a probability or rate. A percent sign in the cell is its unit.
func (b *builder) figure(text string, per float64) (float64, error) {
	value, err := nonNegative(text, b.numbers.Value)
	if strings.HasSuffix(text, "%") {
		per = 1
	}
	return value / per, err
}

func nonNegative(text string, read func(string) (float64, error)) (float64, error) {
	if grid.IsMissing(text) {
		return 0, errBlank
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

func (b *builder) quotient(deathsText, populationText string) (float64, error) {
	deaths, deathsErr := nonNegative(deathsText, b.numbers.Count)
	population, err := nonNegative(populationText, b.numbers.Count)
	switch {
	case deathsErr != nil:
		return 0, deathsErr
	case err != nil:
		return 0, err
	case population == 0:
		return 0, errBlank
	case deaths > 20*population:
		return 0, fmt.Errorf("%s deaths in a population of %s is not human; check the columns", deathsText, populationText)
	}
	return deaths / population, nil
}

func (b *builder) survivorsRate(bands []band, i int) (float64, error) {
	alive, err := nonNegative(bands[i].Text, b.numbers.Count)
	if err != nil {
		return 0, err
	}
	if i+1 == len(bands) || alive == 0 {
		return 0, errClosing
	}
	left, err := nonNegative(bands[i+1].Text, b.numbers.Count)
	switch {
	case errors.Is(err, errBlank):
		return 0, errBlank
	case err != nil:
		return 0, fmt.Errorf("the next row's %w", err)
	case left > alive:
		return 0, fmt.Errorf("survivors rise from %s to %s after it; correct them, or set `measure`", bands[i].Text, bands[i+1].Text)
	case left == 0:
		return 0, errClosing
	}
	return rateOf(1 - left/alive), nil
}

// openRate finds the m of an open last band. In an abridged table, whose open
// band starts young enough to matter, 1/e is that same figure.
func (b *builder) openRate(s *source, open band, isAbridged bool) (float64, bool) {
	if s.openRate != nil {
		if rate, err := b.figure(cellAt(s.openRate.series, open.Age), s.openRate.per); err == nil && rate > 0 && rate < 20 {
			return rate, true
		}
	}
	if s.expectancy != nil && isAbridged && !s.isCentral() {
		if e, err := b.figure(cellAt(s.expectancy, open.Age), 1); err == nil && e > 0.05 {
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
