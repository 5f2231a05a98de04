package records

import (
	"math"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
)

// endsOfCover are words of a date that is fixed beforehand, so that the dead have it too.
var endsOfCover = strings.Fields("expiry expiration expires maturity matures cancelled cancel cessation ceased ceases")

// A tally counts the dead, and the living who were followed to the close.
type tally struct{ dead, open float64 }

func (t *tally) add(f fate) {
	switch {
	case f.isDead:
		t.dead++
	case f.isOpen:
		t.open++
	}
}

// markClosing counts as open the living whose exit is one day for nearly all, as a "Study end date" is.
// Such a column says no more of each patient than `until` does.
func (d *decoder) markClosing(fates []fate) {
	if !d.hasColumn(exit) || d.isNamed(exit) {
		return
	}
	end := func(f fate) float64 { return f.entered.middle() + f.Years*daysPerYear }
	closing, living := math.Inf(-1), 0
	for _, f := range fates {
		if !f.isDead {
			closing, living = max(closing, end(f)), living+1
		}
	}
	var last []int
	for i, f := range fates {
		if !f.isDead && end(f) > closing-1 {
			last = append(last, i)
		}
	}
	if living < enoughToDoubt || 10*len(last) < 9*living {
		return
	}
	for _, i := range last {
		fates[i].isOpen = true
	}
}

// doubtOpenEnds warns of dates that may have ended the follow-up of those who were followed to the close of the study.
func (d *decoder) doubtOpenEnds(s stray) {
	if !slices.ContainsFunc(s.fates, func(f fate) bool { return f.isOpen }) {
		return
	}
	dates := d.datesIn(s)
	var all, dated tally
	for i, date := range dates {
		f := s.fates[i]
		all.add(f)
		if date.year != 0 && (f.isDead || f.yearsTo(date) < f.Years-slackOf(heading.Months)) {
			dated.add(f)
		}
	}
	var key role
	switch {
	case dated.open == 0:
		return
	case grid.HasWord(d.Heading(s.index).Text, endsOfCover...), dated.open/all.open > 4*dated.dead/max(all.dead, 1):
		key = loss
	case runsLikeContact(dates, s.fates):
		key = exit
	case !endsAtDeath(dates, s.fates):
		return
	case d.hasColumn(exit):
		key = loss
	default:
		key = exit
	}
	closing := "`until`"
	if d.Until.IsZero() {
		closing = "the day in " + d.name(exit)
	}
	d.reading.Warn("records-unused-dates", "has dates in %s for %s alive; "+
		"they were not used, and those patients were followed to %s; if follow-up ended on them, write "+
		"`columns: {%s: %s}`, and if not remove that column",
		d.Name(s.index), d.unused.people(int(dated.open)), closing, keys[key], d.Key(s.index))
}

// endsAtDeath accepts dates that for most of the dead lie within a month or so of death, as the end of a registration does.
func endsAtDeath(dates []moment, fates []fate) bool {
	var dead, near int
	for i, date := range dates {
		if f := fates[i]; f.Died && f.Years > slackOf(heading.Months) {
			dead++
			if date.year != 0 && math.Abs(f.yearsTo(date)-f.Years) < slackOf(heading.Months) {
				near++
			}
		}
	}
	return near > 1 && 2*near > dead
}

// runsLikeContact accepts dates that most of the living have, and that leave them from a third to 98% of their time.
// A date of treatment comes sooner, and one of export no sooner than the close.
func runsLikeContact(dates []moment, fates []fate) bool {
	var open, dated int
	var followed, left float64
	for i, date := range dates {
		f := fates[i]
		if !f.isOpen {
			continue
		}
		open++
		if date.year != 0 {
			dated++
			followed += f.Years
			left += min(f.yearsTo(date), f.Years)
		}
	}
	return 2*dated > open && left > followed/3 && left < 0.98*followed
}

// doubtUndatedLosses warns of a column such as "Lapsed", where nothing dates a loss or an exit.
func (d *decoder) doubtUndatedLosses(strays []stray) {
	if slices.ContainsFunc([]role{exit, loss, duration, exitAge}, d.hasColumn) {
		return
	}
	isDate := func(m moment) bool { return m.year != 0 }
	for _, s := range strays {
		if d.Heading(s.index).Occasion == heading.Loss && !slices.ContainsFunc(d.datesIn(s), isDate) {
			d.reading.Warn("records-unused-dates", "has %s, but no date of loss, so everyone alive was followed to "+
				"`until`; add a column of those dates, headed `date lost`", d.Name(s.index))
			return
		}
	}
}
