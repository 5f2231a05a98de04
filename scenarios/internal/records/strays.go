package records

import (
	"slices"
	"strings"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
)

// A stray is a column with no role that may hold dates. Where the living are
// followed to `until`, it may say that some of them left earlier.
type stray struct {
	index int
	dated []int32 // the index of each row that has a date there, unless that is years after `until`
}

func (r *reader) watchStrays() {
	if r.Until.IsZero() || r.hasColumn(duration) || r.hasColumn(exitAge) {
		return
	}
	for index := range max(len(r.Headings), len(r.Rows[0].Cells)) {
		if !r.isTaken(index) && r.uses[index] == "" {
			r.strays = append(r.strays, stray{index: index})
		}
	}
}

// noteStrays marks the dates of the latest row, and gives up each column that has other figures.
func (r *reader) noteStrays(row grid.Row) {
	kept := r.strays[:0]
	for _, s := range r.strays {
		if cell := row.Cell(s.index); strings.ContainsAny(cell, "0123456789") && !isMissing(cell) {
			w, isWritten := scanDate(cell)
			isWritten = isWritten && (w.isShort || w.year >= firstYear && w.year <= lastYear)
			if !isWritten && !r.mayBeDateAsNumber(cell) {
				continue
			}
			if w.year <= r.Until.Year() || w.year > lastYear {
				s.dated = append(s.dated, int32(len(r.rows)-1))
				r.size += len(cell)
			}
		}
		kept = append(kept, s)
	}
	r.strays = kept
}

// mayBeDateAsNumber accepts a year with decimals, or a count of days where the file has those.
func (r *reader) mayBeDateAsNumber(cell string) bool {
	_, isCount := countIn(cell)
	_, isYear := decimalYearIn(cell)
	return isYear || isCount && epochOf(r.Dates) != nil
}

// endsOfCover are words of a date that is fixed beforehand, so that the dead have it too.
var endsOfCover = strings.Fields("expiry expiration expires maturity matures cancelled cancel cessation ceased ceases")

// doubtStrays warns of dates that those who were followed to `until` have, if the heading
// speaks of the end of a policy or they have them over four times as often as the dead.
func (d *decoder) doubtStrays(patients engine.Records) {
	if len(d.strays) == 0 {
		return
	}
	isDead, isOpen := make([]bool, len(d.rows)), make([]bool, len(d.rows)) // by row; open is followed to `until`
	for i, row := range d.kept {
		d.row = int(row)
		isDead[row] = patients[i].Died || d.hasDeathDate()
		isOpen[row] = !isDead[row] && !d.has(exit) && patients[i].Years >= yearsBetween(d.entry(), dayOf(d.Until))
	}
	type tally struct{ dead, open float64 }
	count := func(rows []int32) (t tally) {
		for _, row := range rows {
			switch {
			case isDead[row]:
				t.dead++
			case isOpen[row]:
				t.open++
			}
		}
		return t
	}
	all := count(d.kept)
	for _, s := range d.strays {
		dated := count(s.dated)
		isEnd := dated.open > 0 && grid.HasWord(d.Heading(s.index).Text, endsOfCover...)
		if isEnd || dated.open/max(all.open, 1) > 4*dated.dead/max(all.dead, 1) {
			d.reading.Warn("records-unused-dates", "has dates in %s for %s alive; "+
				"they were not used, and those patients were followed to `until`; if follow-up ended on them, write "+
				"`columns: {lost: %s}`, and if not remove that column", d.Name(s.index), people(int(dated.open)),
				d.Key(s.index))
		}
	}
}

// doubtUndatedLosses warns of a column such as "Lapsed", where nothing dates a loss or an exit.
func (d *decoder) doubtUndatedLosses() {
	if slices.ContainsFunc([]role{exit, loss, duration, exitAge}, d.hasColumn) {
		return
	}
	for index, h := range d.Headings {
		hasDates := slices.ContainsFunc(d.strays, func(s stray) bool { return s.index == index && s.dated != nil })
		if h.Occasion == heading.Loss && !d.isTaken(index) && !hasDates {
			d.reading.Warn("records-unused-dates", "has %s, but no date of loss, so everyone alive was followed to "+
				"`until`; add a column of those dates, headed `date lost`", d.Name(index))
			return
		}
	}
}
