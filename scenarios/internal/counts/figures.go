package counts

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/exact-edr/edr/engine/rates"
	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
)

func (f *reader) readFigures() error {
	for i, e := range f.entries {
		if e.kind != stratum {
			continue
		}
		row, err := f.figures(e)
		if err != nil && !f.needs(e.Age) {
			f.entries[i].kind = outside
			f.IsCut = true
			continue
		}
		if err != nil {
			return fmt.Errorf("row %d: %w", e.Number, err)
		}
		f.File.Rows = append(f.File.Rows, row)
	}
	f.warnOfRates()
	return cmp.Or(f.checkPoints(population), f.checkPoints(deaths), f.checkCommas())
}

func (f *reader) needs(band *grid.Age) bool {
	wanted := f.options.Ages
	return wanted == nil || band == nil || band.To >= wanted.From && band.From <= wanted.To
}

func (f *reader) figures(e entry) (Row, error) {
	row := Row{Line: e.Number, Key: e.Key}
	fields := [...]**float64{
		population: &row.Population, personYears: &row.PersonYears,
		deaths: &row.Deaths, rate: &row.Rate, expected: &row.Expected,
	}
	for r := population; r <= expected; r++ {
		if !e.has(r) {
			continue
		}
		value, err := f.figure(e, r)
		// A column of expected deaths that nobody asked for is no reason to refuse the rest.
		if err != nil && r == expected && f.options.Columns[r.String()] == "" {
			continue
		}
		if err != nil {
			return row, err
		}
		*fields[r] = &value
	}
	if e.isOfSurvivors {
		*row.Population += *row.Deaths
	}
	if e.isMeanTime {
		row.PersonYears, row.Population = new(*row.PersonYears**row.Population), nil
	} else if e.has(population) {
		row.IsShare = f.heading(population, e.columns).Per == 100 || isPercent(e.cell(e.Row, population))
	}
	return row, nil
}

func isPercent(cell string) bool { return strings.HasSuffix(cell, "%") }

// figure reads a cell as people, person-years, deaths, or deaths per person-year.
func (f *reader) figure(e entry, r role) (float64, error) {
	text, h := e.cell(e.Row, r), f.heading(r, e.columns)
	read := f.Numbers.Count
	if r == rate || r == expected || r == personYears && e.isMeanTime {
		read = f.Numbers.Value
	} else if h.Times != 0 {
		read = f.Numbers.Scaled
	}
	value, err := read(text)
	switch {
	case grid.IsMissing(text):
		return 0, fmt.Errorf("%s has no figure (%q), and a blank is not zero; fill it in", r, text)
	case err != nil:
		return 0, fmt.Errorf("%s %w; correct the cell", r, err)
	case value != 0 && value < 1e-9 || value > 1e15 || isPercent(text) && r != population && r != rate:
		return 0, fmt.Errorf("%s %s is not possible; correct the cell", r, text)
	case r == rate && h.Per == 0 && !isPercent(text):
		return 0, errors.New("the rate has no unit; " +
			"head its column `rate per 1000`, or set `per: 1000` at the top of the scenario")
	}
	if !isPercent(text) {
		value = h.Plain(value)
	}
	switch {
	case r == personYears && h.Unit != 0:
		return value * yearsOf(1/float64(h.Unit)), nil
	case r == rate && h.Quantity == heading.Probability && value >= 1:
		return 0, fmt.Errorf("a probability of dying of %s has no finite rate; give deaths, or a death rate", text)
	case r == rate && h.Quantity == heading.Probability:
		return -math.Log1p(-value) / yearsOf(cmp.Or(h.Span, 1)), nil
	case r == rate:
		return value / yearsOf(cmp.Or(h.Span, 1)), nil
	}
	return value, nil
}

// yearsOf returns a heading's span in the years of a rates scenario, which have 365 days.
func yearsOf(span float64) float64 {
	if span == 1/float64(heading.Days) {
		return 1.0 / rates.DaysInYear
	}
	return span
}

// heading returns the heading of a role's column, with the scale that applies to it.
func (f *reader) heading(r role, set columns) heading.Heading {
	h := f.Heading(set.of[r])
	switch {
	case r == rate && h.Quantity == heading.Probability:
		h.Per = cmp.Or(h.Per, f.title.Per, 1)
	case r == rate:
		h = h.As(heading.DeathRate)
		h.Span = min(h.Span, 1) // a "5-year rate" is mostly the annual average; checkHeading warns of it
		h.Per = cmp.Or(h.Per, f.title.Per, f.options.Per)
	case r == population && h.Quantity == heading.Share && h.Per != 100:
		h.Per = 0 // weights serve on any scale
	case r == personYears && set.isMeanTime:
	case r == population || r == personYears:
		h = h.As(heading.Population)
		h.Times = cmp.Or(h.Times, f.titleTimes)
	default:
		h = h.As(heading.Deaths)
	}
	return h
}

// warnOfRates spots rates per person-year that the scenario's `per` has divided again.
func (f *reader) warnOfRates() {
	set := f.sets[0]
	if !set.has(rate) || f.options.Per < 100 || cmp.Or(f.Heading(set.of[rate]).As(heading.Rate).Per, f.title.Per) != 0 {
		return
	}
	highest := 0.0
	for _, row := range f.File.Rows {
		highest = max(highest, *cmp.Or(row.Rate, new(0.0)))
	}
	if highest > 0 && highest*f.options.Per < 0.5 {
		f.Warn("rates-too-low", "has rates of at most %.3g, read as per %.0f because of `per`; "+
			"if they are per person-year, set `per: 1`", highest*f.options.Per, f.options.Per)
	}
}

var dottedThousands = lazy.Compile(`^[1-9]\d{0,2}\.\d{3}$`)

// checkPoints refuses counts such as 1.204 and 21.000 where no other is fractional, so that the point may well
// mark thousands.
func (f *reader) checkPoints(r role) error {
	set := f.sets[0]
	h := f.heading(r, set)
	if !set.has(r) || !set.has(deaths) || h.Times != 0 || h.Per != 0 || h.Quantity == heading.Share {
		return nil
	}
	var doubtful *entry
	hasWhole := false
	for _, e := range f.entries {
		text := e.cell(e.Row, r)
		value, err := f.Numbers.Count(text)
		switch {
		case err != nil || e.kind != stratum:
		case dottedThousands().MatchString(text) && value < 1000:
			doubtful = cmp.Or(doubtful, &e)
		case strings.Contains(text, ".") || value >= 1000:
			return nil
		default:
			hasWhole = true
		}
	}
	// Deaths that were estimated have their three decimals in every row.
	if doubtful == nil || r == deaths && !hasWhole {
		return nil
	}
	text := doubtful.cell(doubtful.Row, r)
	return fmt.Errorf("row %d: %s %s could be %[3]s0 or %s; write it as one of those, or give the scale in the heading",
		doubtful.Number, r, text, strings.Replace(text, ".", "", 1))
}

// checkCommas refuses person-years such as 210,375 between semicolons, where nothing shows whether the comma is a
// decimal mark. It is not one if that would make the deaths more than the person-years.
func (f *reader) checkCommas() error {
	var doubtful *entry
	var years, died float64
	for _, e := range f.entries {
		if e.kind != stratum || !e.has(personYears) || f.heading(personYears, e.columns).Times != 0 {
			continue
		}
		text := e.cell(e.Row, personYears)
		grouped, _ := f.Numbers.Count(text) // it has been read once already
		decimal, err := f.Numbers.Scaled(text)
		if err == nil && decimal != grouped {
			doubtful = cmp.Or(doubtful, &e)
		}
		count, _ := f.Numbers.Count(e.cell(e.Row, deaths)) // 0 beside rates
		years, died = years+decimal, died+count
	}
	if doubtful == nil || died > years {
		return nil
	}
	text := doubtful.cell(doubtful.Row, personYears)
	return fmt.Errorf("row %d: %s in %s could be %[2]s0 or %[4]s; write it as one of those",
		doubtful.Number, text, f.Name(doubtful.of[personYears]), strings.Replace(text, ",", "", 1))
}
