package records

import (
	"fmt"
	"strings"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/lifetables/grid"
)

// noteLateDeath counts a death that is dated well after the row's exit. It adds a death, and time at risk, that
// nobody alive could have added. A year is usual after a last contact, but not after the end of observation.
func (d *decoder) noteLateDeath() {
	if d.lateAfter == 0 || !d.has(exit) || !d.hasDeathDate() {
		return
	}
	// The exit of the dead is not needed, so one that cannot be read is no fault.
	defer func(before error) { d.problem = before }(d.problem)
	left, died := d.moment(exit), d.moment(death)
	if d.problem == nil && died.first > left.last+d.lateAfter {
		d.lateDeaths++
	}
}

// The days after an exit from which a death is late.
const (
	afterObservation = 31
	afterContact     = 366
)

// daysUntilLate returns one of those, or 0 where there is no exit, or the deaths were named and so confirmed.
func (r *reader) daysUntilLate() float64 {
	if !r.hasColumn(exit) || r.isNamed(death) {
		return 0
	}
	if h := r.Heading(r.columns[exit].index); roleOf(h) == exit && !grid.HasWord(h.Text, contacts...) {
		return afterObservation
	}
	return afterContact
}

// contacts are words of an exit that only says when a patient was last heard of.
var contacts = strings.Fields("last contact seen alive status dlc dolc dernier dernières dernieres último ultimo " +
	"letzter laatste statusdatum statusdato")

// doubtDeaths warns of the deaths that came after follow-up had ended.
func (d *decoder) doubtDeaths(patients engine.Records) {
	for _, role := range losses {
		if d.lostDeaths[role] > 0 {
			d.reading.Warn("records-lost", "has deaths after the date in %s (%d in all), which were not counted, "+
				"since follow-up ended then; remove that column if every death after it is known",
				d.name(role), d.lostDeaths[role])
		}
	}
	switch {
	case d.lateDeaths > 0 && d.lateAfter == afterObservation:
		d.reading.Warn("records-late-deaths", "has deaths after the date in %s (%d in all), and they were counted, "+
			"which overstates mortality if the living were followed only to that date; %s",
			d.name(exit), d.lateDeaths, d.lateDeathsFix())
	case d.lateDeaths > 1 && 20*d.lateDeaths > countDeaths(patients):
		d.reading.Warn("records-traced-deaths", "has %d deaths over a year after the date in %s, and they were "+
			"counted, though the living count only to that date, which overstates mortality; if a register gave every "+
			"death up to one day, remove that column and give the day as `until`; or else, %s",
			d.lateDeaths, d.name(exit), d.lateDeathsFix())
	}
}

func (d *decoder) lateDeathsFix() string {
	return fmt.Sprintf("to end everyone's follow-up there write `columns: {lost: %s}`, "+
		"or confirm the deaths with `columns: {death: %s}`", d.Key(d.columns[exit].index), d.Key(d.columns[death].index))
}

func countDeaths(patients engine.Records) (deaths int) {
	for _, p := range patients {
		if p.Died {
			deaths++
		}
	}
	return deaths
}
