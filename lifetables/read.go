package lifetables

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/internal/layout"
	"github.com/exact-edr/edr/lifetables/internal/lexicon"
	"github.com/exact-edr/edr/lifetables/internal/soa"
)

// Options settle what a file leaves open. Most files need none.
type Options struct {
	Sheet  string
	Region string            // a value of the one remaining dimension: a country, state or race
	Where  map[string]string // a value for each named column
	// Columns gives the heading or number of the column for each role: age,
	// year, sex, male, female, both, value, qx, mx, px, lx, deaths or population.
	Columns map[string]string
	Measure Measure
	Per     float64 // the unit of probabilities and rates, such as 1000
}

// Read reads a life table as it was downloaded: a grid in any layout that
// package grid opens, or a Society of Actuaries export. The name is used in
// messages and reports. Text is streamed, and only the chosen population is kept.
func Read(r io.Reader, name string, options Options) (*Table, error) {
	t, err := read(r, name, options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return t, nil
}

func read(r io.Reader, name string, options Options) (*Table, error) {
	file, err := grid.Open(r)
	if err != nil {
		return nil, err
	}
	b := &builder{Options: options, table: &Table{Name: name}, numbers: file.Numbers()}
	if markup, ok := file.Markup(); ok {
		return b.fromSOA(soa.ReadXML(markup))
	}
	choice := layout.Choice{Region: options.Region, Where: options.Where, Columns: options.Columns}
	sheetName := file.Sheets()[0]
	if options.Sheet != "" {
		if sheetName, err = file.Sheet(options.Sheet); err != nil {
			return nil, err
		}
	} else if len(file.Sheets()) > 1 {
		sheet, names, err := layout.ScanSheets(file, b.numbers, choice)
		if err != nil {
			return nil, err
		}
		b.table.Sheets = names
		return b.fromSheet(sheet)
	}
	var export []grid.Row
	sheet, err := layout.Scan(divert(file.Rows(sheetName), &export), file, sheetName, b.numbers, choice)
	switch {
	case len(export) > 0 && errors.Is(err, layout.ErrNoTable):
		return b.fromSOA(soa.ReadCSV(export))
	case err != nil:
		return nil, err
	case sheetName != "":
		b.table.Sheets = []string{sheetName}
	}
	return b.fromSheet(sheet)
}

// divert passes rows on unless they open as a Society of Actuaries export,
// in which case it collects them instead.
func divert(rows iter.Seq2[grid.Row, error], export *[]grid.Row) iter.Seq2[grid.Row, error] {
	const maxRows = 2000
	return func(yield func(grid.Row, error) bool) {
		seen := 0
		for row, err := range rows {
			switch seen++; {
			case err == nil && len(*export) == maxRows:
				yield(row, fmt.Errorf("it has more than %d rows, the limit for this format; export the one table that you need", maxRows))
				return
			case err == nil && (len(*export) > 0 || seen <= 5 && soa.StartsCSV(row)):
				*export = append(*export, grid.Row{Number: row.Number, Cells: slices.Clone(row.Cells[:min(len(row.Cells), 300)])})
			case !yield(row, err):
				return
			}
		}
	}
}

// A builder turns the figures found in a file into a Table.
type builder struct {
	Options
	table   *Table
	numbers *grid.Numbers
	reading layout.Reading
}

// say records, once, a sentence on how the file was read.
func (b *builder) say(format string, args ...any) {
	if sentence := fmt.Sprintf(format, args...); !slices.Contains(b.table.Caveats, sentence) {
		b.table.Caveats = append(b.table.Caveats, sentence)
	}
}

func (b *builder) fromSheet(sheet *layout.Sheet) (*Table, error) {
	if len(sheet.Titles) > 0 {
		b.table.Title = sheet.Titles[0]
		if i := slices.IndexFunc(sheet.Titles, func(title string) bool { return strings.Contains(strings.ToLower(title), "life table") }); i >= 0 {
			b.table.Title = sheet.Titles[i]
		}
	}
	if sheets := b.table.Sheets; len(sheets) == 1 {
		b.say("Sheet: %s.", sheets[0])
	} else if len(sheets) > 1 {
		b.say("Joined from %d sheets, %s to %s, that differ only by year or sex.", len(sheets), sheets[0], sheets[len(sheets)-1])
	}
	var chosen []string
	if b.Region != "" {
		b.say("Region: %s.", b.Region)
		chosen = append(chosen, b.Region)
	}
	for _, column := range slices.Sorted(maps.Keys(b.Where)) {
		b.say("Rows where %s is %s.", column, b.Where[column])
		chosen = append(chosen, b.Where[column])
	}
	b.table.Choice = cmp.Or(strings.Join(chosen, ", "), b.Sheet)
	sources, err := b.sources(sheet)
	if err != nil {
		return nil, err
	}
	if err := b.addAll(sources); err != nil {
		return nil, err
	}
	if reading := b.reading.String(); reading != "" {
		b.say("%s", reading)
	}
	const mostNotes = 3
	for _, note := range sheet.Notes[:min(len(sheet.Notes), mostNotes)] {
		b.say("%s", note)
	}
	return b.table, nil
}

// sources chooses what to read for each year and sex of a sheet.
func (b *builder) sources(sheet *layout.Sheet) (map[period]*source, error) {
	found := map[period]map[layout.Measure]*layout.Series{}
	hasSelect := false
	for key, series := range sheet.Series {
		p := period{key.Year, key.Sex}
		if found[p] == nil {
			found[p] = map[layout.Measure]*layout.Series{}
		}
		hasSelect = hasSelect || key.PolicyYear > 0
		// A year that a wide file has not reached yet is absent, not faulty.
		if key.PolicyYear == 0 && (slices.ContainsFunc(series.Cells, hasFigure) || series.Ambiguity() != nil) {
			found[p][key.Measure] = series
		}
	}
	sources := map[period]*source{}
	var firstErr error
	for _, p := range slices.SortedFunc(maps.Keys(found), byPeriod) {
		if hasSelect && len(found[p]) == 0 {
			return nil, errors.New("it has select rates but no ultimate ones; add a column such as qx+2")
		}
		source, err := b.choose(found[p])
		switch {
		case err == nil:
			sources[p] = source
			if err := b.findSelect(source, sheet, p); err != nil {
				return nil, err
			}
		case !errors.Is(err, errNoMeasure) && !errors.Is(err, layout.ErrImprovement):
			return nil, err
		case firstErr == nil || len(found[p]) > 0:
			firstErr = err
		}
	}
	if len(sources) == 0 {
		return nil, firstErr
	}
	for p, s := range sources {
		if p.sex == Male {
			b.warnOfSwappedSexes(s, sources[period{p.year, Female}])
		}
	}
	return sources, nil
}

func hasFigure(c layout.Cell) bool { return !grid.IsMissing(c.Text) }

func byPeriod(x, y period) int { return cmp.Or(x.year-y.year, int(x.sex-y.sex)) }

// addAll gives the table a schedule for each source.
func (b *builder) addAll(sources map[period]*source) error {
	dated, byBirth := 0, 0
	for p, s := range sources {
		if p.year != 0 {
			dated++
		}
		if s.series.ByBirth {
			byBirth++
		}
	}
	switch {
	case dated != 0 && dated != len(sources):
		return errors.New("some figures have a year and others have none; name the columns to use with `columns`")
	case byBirth == len(sources):
		b.addByBirth(sources)
		return nil
	case byBirth != 0:
		return errors.New("some figures are by year of birth and others by calendar year; " +
			"choose with `sheet` or `columns`")
	}
	for p, s := range sources {
		b.table.add(p.year, p.sex, func() (*Schedule, error) { return b.schedule(s, b.describe(p), p.sex) })
	}
	return nil
}

// ParseYear reads a calendar year, or a period such as 2017-2019, which counts
// as its middle year.
func ParseYear(text string) (int, bool) {
	if strings.Trim(text, "0123456789-–/ ") != "" {
		return 0, false
	}
	return lexicon.Year(text)
}
