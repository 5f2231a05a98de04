// Package records reads a file with a row for each patient, as a registry or an insurer exports it.
//
// It guesses no code and no order of day and month. What it says of a file names
// columns and the numbers of rows, and never a patient's values or identifier.
package records

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// MaxRows is the most patients that a file may hold, after `where`.
const MaxRows = 2_000_000

// maxText is the most text that the columns in use may hold.
const maxText = 400 << 20

// Options are what a scenario says of its file.
type Options struct {
	Sheet   string
	Where   sheet.Where
	Columns map[string]string // by role
	By      string            // the column that gives groups

	Male, Female, Died []string  // codes
	Sex                *grid.Sex // everyone's, in a file with no column for it
	Dates              string    // one of DateForms
	LatestYear         int       // the last that a year of two digits can mean; 0 refuses such years
	AgeBasis           string    // exact or last-birthday
	TimeBasis          string    // exact or completed
	Until              time.Time // the last day of follow-up; zero if the file says where each ends
}

// A File is the patients that were read.
type File struct {
	Groups []Group // one, with no name, unless the options ask for more
	sheet.Reading
}

// A Group is the patients who share a value.
type Group struct {
	Name     string
	Patients engine.Records
}

// A column is the text of one role in every row. The meaning of a cell can rest on
// any other row, as that of 03/04/2005 does, so all are kept until the file ends.
type column struct {
	index   int
	isNamed bool  // by the scenario, which settles any doubt of it
	parts   []int // the columns of its month and day, if it has only the year
	text    strings.Builder
	ends    []uint32
}

func (c *column) cell(row int) string {
	start := uint32(0)
	if row > 0 {
		start = c.ends[row-1]
	}
	return c.text.String()[start:c.ends[row]]
}

type reader struct {
	Options
	*sheet.Sheet
	reading sheet.Reading
	columns [roleCount]*column // nil for a role that has none
	uses    map[int]string     // what each column was taken for
	rows    []int32            // the number of each in the file
	kept    []int32            // the index among those of each patient
	unused  sample
	size    int
	faults  faults
}

// Read reads a file of patients.
func Read(from io.Reader, options Options) (File, error) {
	r := &reader{Options: options, uses: map[int]string{}}
	_, err := sheet.Read(from, sheet.Options{
		Sheet: options.Sheet, Where: options.Where, IsData: isRecord, IsFlawed: isFlawed, Stream: r.keep,
	})
	if err != nil {
		return File{}, err
	}
	if len(r.rows) == 0 {
		return File{}, errors.New("no patients were found; check the file")
	}
	if err := r.checkDelay(); err != nil {
		return File{}, err
	}
	patients, err := r.patients()
	if err != nil {
		return File{}, err
	}
	r.checkRepeats()
	r.WarnOfNamesakes(&r.reading)
	if values := r.Unmatched(); len(values) > 0 {
		r.reading.Warn("records-where", "has no row with %s, which `where` lists; correct it there, or remove it",
			sheet.List(values))
	}
	groups, err := r.groups(patients)
	if err != nil {
		return File{}, err
	}
	r.reading.Account = fmt.Sprintf("was read as the records of %s: ", people(len(patients)))
	r.reading.Account += r.Explain(r.uses)
	if r.HeaderWidth() == 0 {
		r.reading.Account += " It has no headings, so its first row is a patient."
	}
	if !r.Until.IsZero() {
		r.reading.Account += fmt.Sprintf(" Follow-up ends on %s, and anyone with no exit was alive then.",
			r.Until.Format(time.DateOnly))
	}
	return File{groups, r.reading}, nil
}

// isRecord accepts a row with an age or a date, and a time or another date.
func isRecord(row grid.Row) bool { return countFigures(row) >= 2 }

// isFlawed accepts a patient's row that has too many blanks to be a record, under the headings or with none above it.
func isFlawed(row grid.Row, above []grid.Row) bool {
	hasSex := slices.ContainsFunc(row.Cells, func(cell string) bool {
		sex, ok := grid.ParseSex(cell)
		return ok && sex != grid.Both
	})
	hasFigure := countFigures(row) > 0
	if slices.ContainsFunc(above, namesRoles) {
		return hasFigure || hasSex
	}
	hasStatus := slices.ContainsFunc(row.Cells, func(cell string) bool {
		return slices.Contains([]grid.Answer{grid.Dead, grid.Alive}, answerIn(cell))
	})
	return len(row.Cells) > 2 && (hasFigure || hasSex && hasStatus) && !namesMoments(row)
}

var footer = lazy.Compile(`(?i)^((grand )?total:?|\(?\d+ (rows?|records?)\b.*|-{3,}[-+| ]*)$`)

// isRemark accepts a note, a total, or a database's rule or count of rows.
func isRemark(row grid.Row) bool {
	first := row.Cell(0)
	if len(row.Cells) == 1 && sheet.IsProse(first) {
		return true
	}
	mayBeFooter := first != "" && (strings.IndexByte("TtGg(-", first[0]) >= 0 || len(row.Cells) == 1)
	return mayBeFooter && footer().MatchString(first) && !isRecord(row)
}

func countFigures(row grid.Row) int {
	count := 0
	for _, cell := range row.Cells {
		if _, isDate := scanDate(cell); isDate || grid.IsNumber(cell) || isAgeLabel(cell) {
			count++
		}
	}
	return count
}

func isAgeLabel(cell string) bool {
	_, isAge := grid.ParseAge(cell)
	return isAge && sheet.StartsAsFigure(cell)
}

func (r *reader) keep(s *sheet.Sheet, row grid.Row) error {
	if r.Sheet == nil {
		r.Sheet = s
		if err := r.assignRoles(); err != nil {
			return err
		}
	}
	// A second sheet of figures is refused once it has been seen.
	if s != r.Sheet || s.IsHeader(row) || isRemark(row) {
		return nil
	}
	if len(r.rows) == MaxRows {
		return errors.New("it has more than 2,000,000 patients, the limit; choose some with `where`, or split the file")
	}
	if len(row.Cells) > s.HeaderWidth() && s.HeaderWidth() > 0 {
		r.faults.add(row.Number, "it has more cells than there are headings; "+
			"put quotes round a cell that holds the separator")
	}
	r.rows = append(r.rows, int32(row.Number))
	for _, c := range r.columns {
		if c != nil {
			cell := c.textIn(row)
			c.text.WriteString(cell)
			c.ends = append(c.ends, uint32(c.text.Len()))
			r.size += len(cell)
		}
	}
	r.unused.add(len(r.rows)-1, row)
	if r.size > maxText {
		return errors.New("the columns in use hold more than 400 MB, the limit; check `by` and `columns`")
	}
	return nil
}

func people(count int) string {
	digits := fmt.Sprint(count)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	if count == 1 {
		return "1 patient"
	}
	return digits + " patients"
}

// name names a role's column in a sentence.
func (r *reader) name(role role) string { return r.Name(r.columns[role].index) }

// use records what a role's column was taken for.
func (r *reader) use(role role, format string, args ...any) {
	index := r.columns[role].index
	r.uses[index] = strings.TrimPrefix(r.uses[index]+", and "+fmt.Sprintf(format, args...), ", and ")
}
