// Package counts reads strata of people and deaths from a CSV file or workbook.
package counts

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/exact-edr/edr/engine/rates"
	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// Options settle what a file leaves open.
type Options struct {
	Sheet          string
	Where, Columns map[string]string
	Per            float64   // the unit of rates whose heading gives none; 0 if not known
	Period         *float64  // the years that a population lives, if the scenario says
	Ages           *grid.Age // if set, strata of other ages need no figures
	IsStandard     bool      // the file is a standard, so a column of the standard's figures is its own
}

// A Row is a stratum as it was written, in a file or in a scenario.
type Row struct {
	Line int // in a file; 0 in a scenario
	rates.Key
	Population, PersonYears, Deaths, Rate, Expected *float64
	IsShare                                         bool // Population is a percentage or a fraction
}

// A File is the strata of a file, without their totals.
type File struct {
	Rows []Row
	sheet.Reading
	Event string // what is counted, if not death from any cause
	IsCut bool   // strata outside Options.Ages were left out, for want of figures
}

// A reader holds what is known of a file so far.
type reader struct {
	*sheet.Sheet
	File
	options Options
	sets    []columns

	title      heading.Heading
	titleTimes float64 // the scale that the title gives to people

	entries []entry
	notes   []int // the rows that are neither strata nor totals
	isBands bool  // single ages were taken for the first ages of bands
	causes  causeRule
}

// Read reads a file's strata. Each of its rows is a stratum, a total or a note, or else an error.
func Read(r io.Reader, options Options) (File, error) {
	wanted := sheet.Options{
		Sheet: options.Sheet, Where: sheet.WhereEach(options.Where), IsData: isData, IsFlawed: isFlawed,
		SharesLabels: true,
	}
	s, err := sheet.Read(r, wanted)
	if err != nil {
		return File{}, err
	}
	f := &reader{Sheet: s, options: options}
	for _, step := range []func() error{
		f.findColumns, f.settleMillions, f.checkHeadings, f.checkMoney, f.sortRows, f.nameBands,
		f.checkOnePopulation, f.settleCauses, f.checkTimeAtRisk, f.readFigures, f.addCauses, f.centreExposure,
	} {
		if err := step(); err != nil {
			return File{}, err
		}
	}
	if len(f.File.Rows) == 0 {
		return File{}, errors.New("it has no strata apart from totals; give the totals as `population` and `deaths`")
	}
	f.dropExpectedMoney()
	f.doubtExpected()
	f.WarnOfNamesakes(&f.Reading)
	f.warnOfPeriod()
	f.warnOfNoDeaths()
	f.checkTotals()
	f.checkCategories()
	f.checkSections()
	f.checkWhere()
	f.checkPrintedRates()
	f.explain()
	return f.File, nil
}

// isData accepts a row with a figure, unless it is a title with a year in it.
func isData(row grid.Row) bool {
	labelled := false
	for _, cell := range row.Cells {
		value, err := new(grid.Numbers).Count(cell)
		if countWithShare().MatchString(cell) && labelled || err == nil && (value < 1900 || value > 2100 || labelled) {
			return len(row.Cells) > 1
		}
		_, isAge := grid.ParseAge(cell)
		_, isSex := grid.ParseSex(cell)
		labelled = labelled || isAge || isSex
	}
	return false
}

// isFlawed accepts a row under the headings that is none itself, but a first stratum whose figures are missing.
func isFlawed(row grid.Row, above []grid.Row) bool {
	if !slices.ContainsFunc(above, namesFigures) {
		return false
	}
	isAge := func(cell string) bool {
		age, ok := grid.ParseAge(cell)
		return ok && age.Kind < grid.AllAges
	}
	if isAge(row.Cell(0)) {
		return true
	}
	isMark := func(cell string) bool { return cell != "" && grid.IsMissing(cell) }
	isLoneLabel := len(row.Cells) == 1
	hasAgeOrMark := slices.ContainsFunc(row.Cells, isAge) || slices.ContainsFunc(row.Cells, isMark)
	endsInFigure := row.Cell(0) != "" && sheet.StartsAsFigure(row.Cells[len(row.Cells)-1])
	return !namesFigures(row) && (isLoneLabel || hasAgeOrMark || endsInFigure)
}

func (f *reader) explain() {
	uses := map[int]string{}
	for _, set := range f.sets {
		for r, column := range set.of {
			uses[column] = f.meaning(r, set)
		}
	}
	f.Account = fmt.Sprintf("was read as %d strata: %s", len(f.File.Rows), f.Explain(uses))
	for _, left := range []struct {
		rows []int
		as   string
	}{
		{f.lines(total), "totals"}, {f.lines(unknown), "of unknown age or sex"}, {f.lines(outside), "of other ages"},
		{f.notes, "notes or headings"},
	} {
		if len(left.rows) > 0 {
			f.Account += fmt.Sprintf(" Left out as %s: %s.", left.as, sheet.RowList(left.rows))
		}
	}
}
