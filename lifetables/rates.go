package lifetables

import (
	"errors"
	"fmt"

	"github.com/exact-edr/edr/lifetables/internal/abridged"
)

// oldest is the age from which tables thin out to blanks, zeros and certain death.
const oldest = 95

var (
	errBlank   = errors.New("has no figure")
	errClosing = errors.New("has a probability of dying of 1")
)

// describe names one year and sex of the table, for messages.
func (b *builder) describe(p period) string {
	what := b.table.Name
	if p.year != 0 && len(b.table.years) > 1 {
		what += fmt.Sprintf(", %d", p.year)
	}
	if p.sex != Both {
		what += ", " + p.sex.String()
	}
	return what
}

// schedule builds the rates of one source.
func (b *builder) schedule(s *source, what string, sex Sex) (*Schedule, error) {
	first, rates, err := b.rates(s, what)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", what, err)
	}
	firstSelected, selected, err := b.selectRates(s)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", what, err)
	}
	schedule := newSchedule(sex, first, rates, firstSelected, selected)
	schedule.LastBirthday = s.isLastBirthday()
	if s.mayBeAnnual(schedule) {
		s.warn("table-bands", "%s has very low mortality if each probability covers its whole band, as was taken; "+
			"head the column `annual qx` if each is for one year, or nqx if not", what)
	}
	if doubt := implausible(schedule.Ultimate()); doubt != "" {
		s.warn("table-implausible", "%s does not look like human mortality: %s; check `measure` and `per`", what, doubt)
	}
	if age, found := strayAge(schedule.Ultimate()); found {
		s.warn("table-implausible", "%s has a death rate of %.3g a year at age %d, far from those of the ages "+
			"beside it; check that figure", what, schedule.Ultimate().Rate(age, 0), age)
	}
	schedule.Warnings = s.warnings
	return schedule, nil
}

// rates returns the single-age rates of a source, from its first age.
func (b *builder) rates(s *source, what string) (first int, rates []float64, err error) {
	bands, starts, err := tile(fromFirstAge(s.series))
	if err != nil {
		return 0, nil, err
	}
	if starts {
		s.warnOfSteps(bands, what)
	}
	areSpecimens := starts && s.span() != 0 && s.series.ExactAges
	if last := &bands[len(bands)-1]; areSpecimens && !last.Age.IsOpen() {
		last.to = last.from
	}
	var closed []abridged.Band
	var open []float64
	for i, band := range bands {
		rate, err := b.bandRate(s, bands, i)
		if band.isOpen() {
			// Its m is the best figure; its q is mostly the 1 that closes the table.
			matters := i > 0 && (band.from < oldest || closed[len(closed)-1].Width > 1)
			if m, ok := b.openRate(s, band, matters); ok {
				rate, err = m, nil
			} else if err == nil && starts && !s.isCentral() && s.span() == 0 {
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
		case s.span() != 0:
			closed = append(closed, abridged.Band{Width: band.to - band.from + 1, Rate: rate, AtStart: areSpecimens})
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

// nothingAfter reports whether every later band is blank or closes the table.
func (b *builder) nothingAfter(s *source, bands []band, i int) bool {
	for later := i + 1; later < len(bands); later++ {
		if _, err := b.bandRate(s, bands, later); !errors.Is(err, errBlank) && !errors.Is(err, errClosing) {
			return false
		}
	}
	return true
}
