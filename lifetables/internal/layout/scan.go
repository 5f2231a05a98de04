// Package layout finds a life table's figures in a grid of cells, whoever
// published it.
//
// Every figure takes its sex, year, measure and unit from the nearest label
// that states one: its column's header, then its row, then the line that opens
// its section, then the titles and the sheet's name. Wide and long files, and
// tables stacked or side by side, all come down to that rule.
package layout

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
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

const (
	sampleRows = 60   // rows that decide what each column holds
	maxPending = 1000 // rows of text kept while looking for the next figures
	maxColumns = 1000
)

// A scanner streams one sheet.
type scanner struct {
	Choice
	*Sheet
	aligned bool
	numbers *grid.Numbers

	pending []grid.Row // text since the last figures
	sample  []grid.Row // figures waiting for their block to be worked out
	block   *block
	context label  // from the titles
	section label  // from the lines that opened the current run of rows
	place   string // the rest of those lines
	inPlace bool   // the titles, section or columns are those of Choice.Region
	filters []filter
	carried []string // the last label in each column, for blanks below it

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
		return s.Sheet, ErrNoTable
	}
	return s.Sheet, s.verdict()
}

func (s *scanner) take(row grid.Row) error {
	if len(row.Cells) > maxColumns {
		return fmt.Errorf("row %d has more than %d columns, the limit; remove those that you do not need", row.Number, maxColumns)
	}
	if len(s.sample) > 0 && len(s.sample) < 4 && isHeaderRow(row) && !slices.ContainsFunc(s.pending, isHeaderRow) {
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
	if s.block != nil && !slices.ContainsFunc(s.pending, isHeaderRow) {
		return s.read(row)
	}
	across := slices.ContainsFunc(s.pending, runsAcross)
	if hasNumber(row) && !isHeaderRow(row) && (across || startsFigures(row)) {
		s.sample = append(s.sample, clone(row))
	} else {
		s.hold(row)
	}
	return nil
}

func (s *scanner) hold(row grid.Row) {
	if len(s.pending) < maxPending {
		s.pending = append(s.pending, clone(row))
	}
}

// open starts a block from the pending text and the sample, and reads the sample.
func (s *scanner) open() error {
	above, sample := s.pending, s.sample
	s.pending, s.sample = nil, nil
	// A first row with no figures, or with a faulty age, will have passed for text.
	for len(above) > 0 && isFaultyRow(above[len(above)-1], sample[0]) {
		above, sample = above[:len(above)-1], slices.Insert(sample, 0, above[len(above)-1])
	}
	h := splitHeader(above[max(0, len(above)-30):], s.aligned)
	b, err := newBlock(h, sample, s.Columns)
	if errors.Is(err, errNoAges) && len(sample) < 4 {
		s.pending = append(above, sample...) // numbers in a preamble or a footer
		return nil
	}
	if s.block == nil {
		s.Titles = h.titles
	}
	if err != nil {
		return err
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
		if err := s.read(row); err != nil {
			return err
		}
	}
	return nil
}

// enter makes b the current block. A later block's titles open a section.
func (s *scanner) enter(b *block) error {
	if s.block == nil {
		for _, title := range append([]string{s.Name}, b.titles...) {
			s.context = describeTitle(title).or(s.context)
			s.inPlace = s.inPlace || len(b.regions) == 0 && mentions(title, s.Region)
		}
		if len(b.titles) > 0 {
			s.place = b.titles[len(b.titles)-1]
		}
	} else {
		s.openSection(b.titles)
	}
	s.block, s.carried = b, make([]string, len(b.names))
	return s.chooseColumns()
}

// openSection takes up the lines of text between two runs of figures.
func (s *scanner) openSection(lines []string) {
	for _, line := range lines {
		l := describeTitle(line)
		if s.section = l.or(s.section); l.rest && !strings.HasPrefix(line, "#") {
			s.place, s.inPlace = line, mentions(line, s.Region)
		}
	}
}

// startsFigures reports whether a row holds an age and, apart from it, a number.
func startsFigures(row grid.Row) bool {
	ages, figures := 0, 0
	for _, cell := range row.Cells {
		if isAge(cell) && (isSpecificAge(cell) || !strings.EqualFold(cell, "total")) {
			ages, figures = ages+1, figures+1
		} else if grid.IsNumber(cell) {
			figures++
		}
	}
	return ages > 0 && figures > 1
}

func isFaultyRow(row, next grid.Row) bool {
	if isHeaderRow(row) {
		return false
	}
	return len(row.Cells) == len(next.Cells) && slices.ContainsFunc(row.Cells, isFigure) ||
		slices.ContainsFunc(row.Cells, isSpecificAge) && !slices.ContainsFunc(row.Cells[1:], func(cell string) bool { return len(cell) > 20 })
}

// isFigure reports whether a cell is a number other than a year, which titles and footers also have.
func isFigure(cell string) bool {
	if !grid.IsNumber(cell) {
		return false
	}
	year, err := strconv.Atoi(cell)
	return err != nil || year < 1700 || year >= 2200
}

func isHeaderRow(row grid.Row) bool {
	if len(row.Cells) < 2 {
		return false
	}
	return runsAcross(row) || !slices.ContainsFunc(row.Cells, isSpecificAge) && slices.ContainsFunc(row.Cells, isAgeHeading)
}

func hasNumber(row grid.Row) bool { return slices.ContainsFunc(row.Cells, grid.IsNumber) }

func clone(row grid.Row) grid.Row {
	return grid.Row{Number: row.Number, Cells: slices.Clone(row.Cells)}
}

// mentions reports whether text has all the words of name, in a run.
func mentions(text, name string) bool {
	spaced := func(s string) string { return " " + strings.Join(grid.Words(s), " ") + " " }
	return name != "" && strings.Contains(spaced(text), spaced(name))
}
