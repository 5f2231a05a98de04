package lifetables

import (
	"archive/zip"
	_ "embed" // for the countries' rates
	"fmt"
	"io/fs"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/exact-edr/edr/lifetables/internal/abridged"
)

// worldRates has a file for each country, so that only those in use are ever
// unpacked. Its rows are sex, first year of a five-year period, and the central
// death rates at ages 0, 1-4, 5-9 and so on to 95-99 and 100+: all the men's, then all the women's.
//
//go:embed data/un-wpp-2024.zip
var worldRates string

const (
	firstCountryYear, lastCountryYear = 1950, 2100
	lastEstimatedYear                 = 2023
	periodYears, periodCount          = 5, 30
)

const worldSource = "United Nations, Department of Economic and Social Affairs, Population Division. " +
	"World Population Prospects 2024 (CC BY 3.0 IGO), as held in the R package wpp2024."

// nationalTables are the built-in tables by country.
var nationalTables = map[string]string{
	"us": "us", "gb": "uk-ons", "ca": "ca-statcan", "au": "au-abs", "de": "de-destatis",
}

// Country returns the United Nations' table for a country from 1950 to 2100,
// given its everyday or official name, or its two- or three-letter ISO code.
func Country(name string) (*Table, bool) {
	c := findCountry(name)
	if c == nil {
		return nil, false
	}
	return c.table(), true
}

func (c *country) load() *Table {
	t := &Table{
		Name:   c.names[0],
		Title:  "UN " + c.names[0],
		Source: worldSource,
		Caveats: []string{"Its rates are for five-year periods and age bands, " +
			"and were interpolated to single years and ages; a national table is more exact."},
	}
	rows := c.rows()
	for _, sex := range []Sex{Male, Female} {
		var periods [periodCount]func() []float64
		for i := range periods {
			periods[i] = sync.OnceValue(func() []float64 { return expandPeriod(rows[int(sex)*periodCount+i]) })
		}
		for year := firstCountryYear; year <= lastCountryYear; year++ {
			t.add(year, sex, func() (*Schedule, error) {
				s := newSchedule(sex, 0, between(periods[:], year), 0, nil)
				s.Warnings = c.warnings(year)
				return s, nil
			})
		}
	}
	return t
}

// rows returns the country's file below its header. It panics only if the program was built with damaged data.
func (c *country) rows() []string {
	archive, err := zip.NewReader(strings.NewReader(worldRates), int64(len(worldRates)))
	if err != nil {
		panic(err)
	}
	text, err := fs.ReadFile(archive, c.code+".csv")
	if err != nil {
		panic(err)
	}
	return splitRows(belowHeader(text))
}

// expandPeriod returns the logarithm of a row's rate at each age from 0 to 100.
func expandPeriod(row string) []float64 {
	cells := strings.Split(row, ",")[2:]
	closed, open := cells[:len(cells)-1], cells[len(cells)-1]
	bands := make([]abridged.Band, len(closed))
	for i, cell := range closed {
		bands[i] = abridged.Band{Width: 5, Rate: embeddedNumber(cell), Central: true}
	}
	bands[0].Width, bands[1].Width = 1, 4
	logs := append(abridged.Expand(bands), embeddedNumber(open))
	for age, rate := range logs {
		logs[age] = math.Log(rate)
	}
	return logs
}

// between returns a year's rates: linear in the logarithm between the periods' middle years, and level beyond the ends.
func between(periods []func() []float64, year int) []float64 {
	position := float64(year-firstCountryYear-periodYears/2) / periodYears
	before, share := math.Modf(min(max(position, 0), periodCount-1))
	rates := slices.Clone(periods[int(before)]())
	if share > 0 {
		for age, next := range periods[int(before)+1]() {
			rates[age] += share * (next - rates[age])
		}
	}
	for age, log := range rates {
		rates[age] = math.Exp(log)
	}
	return rates
}

func (c *country) warnings(year int) []Warning {
	var warnings []Warning
	name := c.names[0]
	switch {
	case year >= 2020 && year <= 2022:
		warnings = append(warnings, Warning{"table-covid", "the UN's five-year periods smooth away the COVID-19 " +
			"years 2020 to 2022, so the " +
			"rates for " + name + " can be a tenth out in them; a national table is better there"})
	case year > lastEstimatedYear:
		warnings = append(warnings, Warning{"table-projected", "the UN's rates for " + name + " after " +
			strconv.Itoa(lastEstimatedYear) + " are its medium projection, not observed deaths"})
	}
	national, ok := Builtin(nationalTables[c.code])
	isNear := func(other int) bool { return other >= year-2 && other <= year+2 }
	if ok && slices.ContainsFunc(national.years, isNear) {
		warnings = append(warnings, Warning{"national-table", fmt.Sprintf("the national table for %s is built in, "+
			"and is more exact than the UN's; it has %s, so consider `baseline: {table: %s}`",
			name, national.Span(), national.Name)})
	}
	return warnings
}
