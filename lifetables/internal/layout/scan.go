// Package layout finds a life table's figures in a grid of cells, whoever
// published it.
//
// Every figure takes its sex, year, measure and unit from the nearest label
// that states one: its column's header, then its row, then the line that opens
// its section, then the titles and the sheet's name. Wide and long files, and
// tables stacked or side by side, all come down to that rule.
package layout

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
)

// Choice is what the user settled about a file.
type Choice struct {
	Region  string
	Where   map[string]string // value by column
	Columns map[string]string // column by role
}

// ErrNoTable means that a sheet has no rows of ages and figures.
var ErrNoTable = errors.New("no rows of ages and figures were found; a life table needs a column of ages and one of qx, mx, lx, or deaths and population")

// ErrImprovement means that a sheet's figures are yearly falls in mortality.
var ErrImprovement = errors.New("it is a scale of mortality improvement, not a table of mortality; " +
	"use the table of death rates that the scale applies to")

const (
	sampleRows = 60   // rows that decide what each column holds
	maxPending = 1000 // rows of text kept while looking for the next figures
	headerRows = 30   // of that text, the rows that may be titles and labels
	maxColumns = 1000
)

// A scanner streams one sheet.
type scanner struct {
	Choice
	*Sheet
	aligned bool
	numbers *grid.Numbers

	pending              []grid.Row // text since the last figures
	hasHeader, hasAcross bool       // among the pending rows
	sample               []grid.Row // figures waiting for their block to be worked out
	block                *block
	context              label  // from the titles
	section              label  // from the lines that opened the current run of rows
	place                string // the rest of those lines
	inPlace              bool   // the titles, section or columns are those of Choice.Region
	byCalendar           bool
	filters              []filter
	carried              []string // the last label in each column, for blanks below it

	lastRow, rowStep int // the last row of figures, and the least distance between two
	other            otherMatter
	asides           Asides

	ages   map[string]grid.Age
	labels map[string]label
}

// Scan reads the rows of one sheet, keeping only the figures that were chosen.
// With an error it still returns the sheet's titles.
func Scan(rows iter.Seq2[grid.Row, error], file *grid.File, name string, numbers *grid.Numbers, choice Choice) (*Sheet, error) {
	s := &scanner{
		Choice: choice, aligned: file.Aligned(), numbers: numbers,
		Sheet: &Sheet{Name: name, Series: map[Key]*Series{}},
		ages:  map[string]grid.Age{}, labels: map[string]label{},
	}
	for row, err := range rows {
		if err == nil {
			err = s.take(row)
		}
		if err != nil {
			return s.Sheet, err
		}
	}
	if len(s.sample) > 0 {
		if err := s.open(); err != nil {
			return s.Sheet, err
		}
	}
	if s.block == nil {
		return s.Sheet, cmp.Or(s.other.err, ErrNoTable)
	}
	if err := s.checkCaptions(); err != nil {
		return s.Sheet, err
	}
	s.Notes = s.other.notes()
	s.asides.Titles = s.Titles
	s.asides.keepFootnotes(name, s.pending)
	return s.Sheet, s.verdict()
}

func (s *scanner) take(row grid.Row) error {
	if len(row.Cells) > maxColumns {
		return fmt.Errorf("row %d has more than %d columns, the limit; remove those that you do not need", row.Number, maxColumns)
	}
	if len(s.sample) > 0 && len(s.sample) < 4 && !s.hasHeader && isHeaderRow(row) {
		s.pending, s.sample = append(s.pending, s.sample...), nil // they were numbers in a title, such as a date
	}
	if len(s.sample) > 0 {
		if len(s.sample) < sampleRows && len(row.Cells) > 1 && !isHeaderRow(row) && (hasNumber(row) || len(s.sample) < 3) {
			s.sample = append(s.sample, clone(row))
			return nil
		}
		if err := s.open(); err != nil {
			return err
		}
	}
	return s.route(row)
}

// route sends a row to the current block, to the sample of the next, or to the text between them.
func (s *scanner) route(row grid.Row) error {
	switch {
	case s.hasHeader && isColumnNumbers(row) && !runsAcross(row):
		s.other.pass(row)
	case s.other.isOpen && !s.hasHeader && hasNumber(row) && !isHeaderRow(row):
		s.release()
		s.other.pass(row)
	case s.block != nil && !s.hasHeader && !s.other.isOpen:
		return s.read(row)
	case hasNumber(row) && !isHeaderRow(row) && (s.hasAcross || s.startsFigures(row)):
		s.sample = append(s.sample, clone(row))
	default:
		s.hold(row)
	}
	return nil
}

func (s *scanner) hold(row grid.Row) {
	if len(s.pending) == maxPending {
		s.pending = slices.Delete(s.pending, 0, maxPending/2)
	}
	s.pending = append(s.pending, clone(row))
	s.asides.keepCycle(row)
	s.hasHeader = s.hasHeader || isHeaderRow(row)
	s.hasAcross = s.hasAcross || runsAcross(row)
}

// release returns the pending text, and forgets it.
func (s *scanner) release() []grid.Row {
	rows := s.pending
	s.pending, s.hasHeader, s.hasAcross = nil, false, false
	return rows
}

// open starts a block from the pending text and the sample, and reads the sample.
func (s *scanner) open() error {
	above, sample := s.release(), s.sample
	s.sample = nil
	// A first row with no figures, or with a faulty age, will have passed for text.
	for len(above) > 0 && isFaultyRow(above[len(above)-1], sample[0]) {
		above, sample = above[:len(above)-1], slices.Insert(sample, 0, above[len(above)-1])
	}
	above = above[max(0, len(above)-headerRows):]
	h := splitHeader(above, slices.IndexFunc(sample[0].Cells, isFilled), s.aligned)
	b, err := newBlock(h, sample, s.Columns)
	if errors.Is(err, errNoAges) && len(sample) < 4 && s.other.tries < maxOthers {
		s.other.tries++
		for _, row := range slices.Concat(above, sample) {
			s.hold(row) // numbers in a preamble or a footer
		}
		return nil
	}
	if s.block == nil {
		s.Titles = slices.Concat(s.other.titles, h.titles)
	}
	if err != nil {
		// A fault in a sheet that is plainly a life table must not let the sheet drop out of its workbook.
		isLifeTable := h.namesMortality() && slices.ContainsFunc(h.rows, isHeaderRow)
		s.Headed = s.Headed || isLifeTable && !errors.Is(err, errNoAges)
		return s.passOver(h, sample, err)
	}
	s.Headed = s.Headed || slices.ContainsFunc(h.rows, isHeaderRow) && len(sample) > 1 ||
		slices.ContainsFunc(b.values, func(v valueColumn) bool { return v.hasSex || v.measure == Probability })
	if err := s.enter(b); err != nil {
		return err
	}
	for _, row := range sample {
		for _, cell := range row.Cells {
			s.numbers.Learn(cell)
		}
	}
	for _, row := range sample {
		if s.other.isOpen {
			s.other.pass(row)
		} else if err := s.read(row); err != nil {
			return err
		}
	}
	return nil
}

// startsFigures reports whether a row holds an age and, apart from it, a number.
func (s *scanner) startsFigures(row grid.Row) bool {
	ages, figures := 0, 0
	for _, cell := range row.Cells {
		isForeign := s.Columns["age"] != "" && numberAndWords().MatchString(cell)
		if isForeign || isAge(cell) && (isSpecificAge(cell) || !strings.EqualFold(cell, "total")) {
			ages, figures = ages+1, figures+1
		} else if grid.IsNumber(cell) {
			figures++
		}
	}
	return ages > 0 && figures > 1
}
