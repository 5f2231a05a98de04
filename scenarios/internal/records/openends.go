package records

import (
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
)

// endsOfCover are words of a date that is fixed beforehand, so that the dead have it too.
var endsOfCover = strings.Fields("expiry expiration expires maturity matures cancelled cancel cessation ceased ceases")

// A tally counts the dead, and those who were followed to `until`.
type tally struct{ dead, open float64 }

func (t *tally) add(f fate) {
	switch {
	case f.isDead:
		t.dead++
	case f.isOpen:
		t.open++
	}
}

// doubtOpenEnds warns of dates that may have ended the follow-up of those who were followed to `until`: the heading
// speaks of the end of a policy, they have them over four times as often as the dead, or they run like a last contact.
func (d *decoder) doubtOpenEnds(s stray) {
	if d.Until.IsZero() {
		return
	}
	dates := d.datesIn(s)
	var all, dated tally
	for i, date := range dates {
		all.add(s.fates[i])
		if date.year != 0 && date.year <= d.Until.Year() {
			dated.add(s.fates[i])
		}
	}
	isEnd := dated.open > 0 && grid.HasWord(d.Heading(s.index).Text, endsOfCover...)
	var key string
	switch {
	case isEnd, dated.open/max(all.open, 1) > 4*dated.dead/max(all.dead, 1):
		key = keys[loss]
	case !d.hasColumn(exit) && runsLikeContact(dates, s.fates):
		key = keys[exit]
	default:
		return
	}
	d.reading.Warn("records-unused-dates", "has dates in %s for %s alive; "+
		"they were not used, and those patients were followed to `until`; if follow-up ended on them, write "+
		"`columns: {%s: %s}`, and if not remove that column",
		d.Name(s.index), d.unused.people(int(dated.open)), key, d.Key(s.index))
}

// runsLikeContact accepts dates that most of the living have, and that leave them from a third to 98% of their time.
// A date of treatment comes sooner, and one of export no sooner than `until`.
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
