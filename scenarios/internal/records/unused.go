package records

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/lifetables/grid"
)

// No list of headings is whole, so the cells of columns with no role are set against the patients too.

const (
	mostSampled  = 200_000 // cells
	longestSaved = 40      // bytes of a cell, which any date fits
)

// A sample is the cells of the columns with no role, in evenly spaced rows. A small file is kept whole.
type sample struct {
	columns []int
	rows    [][]string // by the place among those columns
	stride  int        // the rows of the file that each stands for
}

func (r *reader) startSample() {
	r.unused.stride = 1
	for index := range max(len(r.Headings), len(r.Rows[0].Cells)) {
		if !r.isTaken(index) && r.uses[index] == "" {
			r.unused.columns = append(r.unused.columns, index)
		}
	}
}

// add is given each row of the file in turn, with its index.
func (s *sample) add(index int, row grid.Row) {
	if len(s.columns) == 0 || index%s.stride != 0 {
		return
	}
	cells := make([]string, len(s.columns))
	for i, column := range s.columns {
		cell := row.Cell(column)
		cells[i] = strings.Clone(cell[:min(len(cell), longestSaved)])
	}
	s.rows = append(s.rows, cells)
	if len(s.rows)*len(s.columns) > mostSampled {
		s.halve()
	}
}

func (s *sample) halve() {
	var kept [][]string
	for pair := range slices.Chunk(s.rows, 2) {
		kept = append(kept, pair[0])
	}
	s.rows, s.stride = kept, 2*s.stride
}

// people says how many patients some of the sampled ones stand for.
func (s *sample) people(count int) string {
	if s.stride == 1 {
		return people(count)
	}
	return fmt.Sprint("about ", people(count*s.stride))
}

// A fate is what the columns in use say of one patient.
type fate struct {
	engine.Patient
	entered moment
	isDead  bool // in the file, even if only after follow-up ended
	isOpen  bool // alive, and followed to the day on which the study closed
}

// A stray is one column with no role, as the sampled patients have it.
type stray struct {
	index int
	cells []string
	fates []fate
}

// A portion is how many of some patients have a kind of cell.
type portion struct{ found, all int }

// share is NaN where there are no such patients.
func (p portion) share() float64 { return float64(p.found) / float64(p.all) }

func (s stray) count(isOfKind func(cell string) bool) (dead, living portion) {
	for i, f := range s.fates {
		side := &living
		if f.isDead {
			side = &dead
		}
		side.all++
		if isOfKind(s.cells[i]) {
			side.found++
		}
	}
	return dead, living
}

// doubtUnused warns where a column with no role goes against the deaths or the follow-up.
func (d *decoder) doubtUnused(patients engine.Records) {
	strays := d.strays(patients)
	isDeathDoubted := d.doubtUnusedDeath()
	for _, s := range strays {
		isDeathDoubted = isDeathDoubted || d.doubtDeathTimes(s)
		d.doubtOpenEnds(s)
	}
	d.doubtUndatedLosses(strays)
	d.doubtLiving(strays)
}

func (d *decoder) strays(patients engine.Records) []stray {
	var fates []fate
	var rows [][]string
	for i, cells := range d.unused.rows {
		d.row = i * d.unused.stride
		if patient, isKept := slices.BinarySearch(d.kept, int32(d.row)); isKept {
			fates, rows = append(fates, d.fate(patients[patient])), append(rows, cells)
		}
	}
	d.markClosing(fates)
	strays := make([]stray, len(d.unused.columns))
	for place, index := range d.unused.columns {
		strays[place] = stray{index, make([]string, len(rows)), fates}
		for i, cells := range rows {
			strays[place].cells[i] = cells[place]
		}
	}
	return strays
}

func (d *decoder) fate(p engine.Patient) fate {
	f := fate{Patient: p, entered: d.entry(), isDead: d.died()}
	hasEnd := d.has(exit) || d.hasColumn(duration) || d.hasColumn(exitAge)
	f.isOpen = !f.isDead && !hasEnd && !d.Until.IsZero() && p.Years >= yearsBetween(f.entered, dayOf(d.Until))
	return f
}

// datesIn returns a column's dates, with the zero moment for a cell that has none. It is nil if any holds another figure.
func (d *decoder) datesIn(s stray) []moment {
	dates := make([]moment, len(s.cells))
	latest := cmp.Or(d.LatestYear, time.Now().Year())
	for i, cell := range s.cells {
		if !strings.ContainsAny(cell, "0123456789") || isMissing(cell) {
			continue
		}
		var isDate bool
		if dates[i], isDate = d.anyDateIn(cell, latest); !isDate {
			return nil
		}
	}
	return dates
}

// anyDateIn reads a date in the file's own form, or else in any that fits.
func (d *decoder) anyDateIn(cell string, latest int) (moment, bool) {
	if e := epochOf(d.Dates); e != nil {
		if m, ok := e.momentIn(cell); ok {
			return m, true
		}
	}
	for _, form := range []string{d.Dates, dayFirst, monthFirst} {
		if m, err := momentIn(cell, form, latest); err == nil {
			return m, true
		}
	}
	return decimalYearIn(cell)
}

// yearsTo returns the time from a patient's entry to a moment, which is below 0 if that came first.
func (f fate) yearsTo(m moment) float64 { return (m.middle() - f.entered.middle()) / daysPerYear }
