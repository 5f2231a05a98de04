// Package sheet reads a small table of a user's own whole, with its headings,
// for the readers of curves and of counts.
package sheet

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
)

const (
	maxCells   = 1_000_000
	maxColumns = 1000
	maxHeader  = 20 // rows; only the last of a longer preamble are kept
	// sampled is the number of rows that settle the layout, before any is filtered out.
	sampled = 200
)

// A Sheet is a table's rows of figures, and what is written above them.
type Sheet struct {
	Titles   []string
	Headings []heading.Heading // by column, each with the rows above it
	Rows     []grid.Row
	Numbers  *grid.Numbers
	// Neighbours are the rows of figures that `where` left out, just before or after one that it kept.
	Neighbours []grid.Row
	IsTurned   bool // its Rows are the file's columns

	name        string
	asides      []string   // the notes among the rows, whichever `where` keeps
	footnotes   []string   // from the last upwards
	labels      []grid.Row // the rows that head columns
	measures    []string   // what every row says that its figure is
	bareLabels  []string   // of a turned table, as printed
	sample      []grid.Row // the first rows, which settle the layout
	sharedNames []string   // those asked for that fit several columns
	hasRowNames bool
	query       query
	carried     carried
	sections    *sections // nil where there are none
	filter      *filter   // nil until the layout is known
}

// Options say which rows to read.
type Options struct {
	Sheet string // "" for the only one with figures
	Where Where

	// HasStrata makes a column of a line such as "sex=1" above each group's rows.
	HasStrata bool
	// SharesLabels lets a label be printed once for several rows: on a line of its own above them, or in the first.
	SharesLabels bool
	// MayStartShort lets a row at 0 have only its first figures, as a curve's often does.
	MayStartShort bool

	// IsData accepts a row of figures. The first such row ends the header.
	IsData func(grid.Row) bool
	// IsFlawed accepts a row just above that one, which is no heading but data that cannot be read.
	// It is kept among the rows, to be refused and not lost.
	IsFlawed func(row grid.Row, above []grid.Row) bool
	// FindAxis, if set, is given all the rows of a short table, and the place of the first that is data. It looks for
	// one that holds what the first column should. Such a table is turned.
	FindAxis func(rows []grid.Row, firstData int) (Axis, bool)
	// Stream, if set, is given each wanted row, and the sheet keeps only the first.
	// Its rows stand each for itself, so one with a blank label does not go on from the row above.
	Stream func(*Sheet, grid.Row) error
}

// Read reads one sheet of a file.
func Read(r io.Reader, options Options) (*Sheet, error) {
	file, err := grid.Open(r)
	if err != nil {
		return nil, err
	}
	names := file.Sheets()
	if options.Sheet != "" {
		name, err := file.Sheet(options.Sheet)
		if err != nil {
			return nil, err
		}
		names = []string{name}
	}
	var found *Sheet
	whyNone := errors.New("no rows of figures were found; check the file")
	for _, name := range names {
		b := &builder{Sheet: &Sheet{Numbers: file.Numbers(), name: name}, options: options, isAligned: file.Aligned()}
		switch err := b.read(file, name); {
		case err != nil && len(names) > 1 && options.Stream != nil:
			return nil, fmt.Errorf("in the sheet %.40q (`sheet` chooses another), %w", name, err)
		case err != nil:
			return nil, err
		case len(b.Rows) > 0 && found != nil:
			return nil, fmt.Errorf("it has several sheets; set `sheet` to one of: %s", strings.Join(names, ", "))
		case len(b.Rows) > 0:
			found = b.Sheet
		case b.filter != nil:
			whyNone = b.filter.noMatch()
		}
	}
	if found == nil {
		return nil, whyNone
	}
	found.readMeasures()
	return found, nil
}

// FirstFigure returns a column's first cell that has a digit, among the opening rows, or "".
// A reader that streams can so look past the blanks of its first row.
func (s *Sheet) FirstFigure(column int) string {
	for _, row := range s.sample {
		if cell := row.Cell(column); strings.ContainsAny(cell, "0123456789") {
			return cell
		}
	}
	return ""
}

// A builder holds back the header and the first rows until it knows the layout, and then streams the rest.
type builder struct {
	*Sheet
	options   Options
	isAligned bool
	header    []grid.Row
	strata    strata
	cells     int
	last      grid.Row // of figures that `where` left out
	keptLast  bool
	lastName  int // of a row, as a data.table prints it
}

func (b *builder) read(file *grid.File, name string) error {
	for row, err := range file.Rows(name) {
		if err == nil {
			err = b.add(row)
		}
		if err != nil {
			return err
		}
	}
	if b.filter == nil && len(b.sample) > 0 {
		b.turn()
		return b.settle()
	}
	return nil
}

func (b *builder) add(row grid.Row) error {
	if len(row.Cells) > maxColumns {
		return fmt.Errorf("it has more than %d columns, the limit; keep only those that you need", maxColumns)
	}
	if b.filter != nil {
		return b.keep(row)
	}
	row.Cells = slices.Clone(row.Cells)
	if len(b.sample) == 0 && !b.options.IsData(row) {
		b.header = append(b.header[max(0, len(b.header)-maxHeader):], row)
		return nil
	}
	b.sample = append(b.sample, row)
	if len(b.sample) == sampled {
		return b.settle()
	}
	return nil
}

// settle reads the header, and then the rows that were held back.
func (b *builder) settle() error {
	b.skipTitles()
	b.releaseFirstSection()
	for last := len(b.header) - 1; last >= 0 && b.options.IsFlawed(b.header[last], b.header[:last]); last-- {
		b.sample = slices.Insert(b.sample, 0, b.header[last])
		b.header = b.header[:last]
	}
	b.readHeader(slices.DeleteFunc(slices.Clone(b.sample), func(row grid.Row) bool { return !b.options.IsData(row) }))
	b.findStrata()
	b.findCarried()
	b.findSections()
	var err error
	if b.filter, err = newFilter(b.Sheet, b.options); err != nil {
		return err
	}
	for _, row := range b.sample {
		if err := b.keep(row); err != nil {
			return err
		}
	}
	return nil
}

// skipTitles moves to the header any lines such as "Table,1" that passed for data, if the headings come after them.
func (b *builder) skipTitles() {
	if slices.ContainsFunc(b.header, NamesColumns) {
		return
	}
	for i, row := range b.sample[:min(len(b.sample)-1, maxHeader)] {
		if StartsAsFigure(row.Cell(0)) || CountNumbers(row) > 2 {
			return
		}
		// A patient's row may have no number, and a word such as "Dead" that could head a column.
		isHeadings := CountNumbers(row) == 0 && NamesColumns(row) && !b.options.IsData(row)
		if isHeadings && b.options.IsData(b.sample[i+1]) {
			b.header = append(b.header, b.sample[:i+1]...)
			b.sample = b.sample[i+1:]
			return
		}
	}
}

// addSharedLabels reports false for a line that only labels other rows.
func (b *builder) addSharedLabels(row grid.Row) (grid.Row, bool) {
	if b.sections != nil {
		return b.sections.read(row, b.options.IsData)
	}
	return b.fill(row)
}

func (b *builder) keep(row grid.Row) error {
	if err := b.checkAligned(row); err != nil {
		return err
	}
	row, isKept := b.addStratum(row)
	if !isKept || !b.query.read(row) {
		return nil
	}
	b.keepAside(row)
	b.keepFootnote(row)
	row, isKept = b.addSharedLabels(row)
	if !isKept {
		return nil
	}
	wanted, err := b.filter.admits(row)
	if err != nil {
		return err
	}
	b.keepNeighbour(row, wanted)
	if !wanted {
		return nil
	}
	if b.options.Stream != nil {
		if len(b.Rows) == 0 {
			b.Rows = []grid.Row{{Number: row.Number, Cells: slices.Clone(row.Cells)}}
		}
		return b.options.Stream(b.Sheet, row)
	}
	b.cells += len(row.Cells)
	if b.cells > maxCells {
		return fmt.Errorf("it has more than %d cells, the limit; keep only those that you need", maxCells)
	}
	row.Cells = slices.Clone(row.Cells)
	for _, cell := range row.Cells {
		b.Numbers.Learn(cell)
	}
	b.Rows = append(b.Rows, row)
	return nil
}
