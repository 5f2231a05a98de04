package records

import (
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
)

// diedAfterExit reports whether the row's death is over a month after its exit. That is usual after a last
// contact. After the end of observation it adds a death, and time at risk that nobody alive could have added.
func (d *decoder) diedAfterExit() bool {
	const slack = 31 // days
	if !d.isExitFinal || !d.has(exit) || !d.hasDeathDate() {
		return false
	}
	// The exit of the dead is not needed, so one that cannot be read is no fault.
	defer func(before error) { d.problem = before }(d.problem)
	left, died := d.moment(exit), d.moment(death)
	return d.problem == nil && died.first > left.last+slack
}

// endsObservation accepts an exit such as "Censoring date" or "Termination date", unless the death was named.
func (r *reader) endsObservation() bool {
	if !r.hasColumn(exit) || r.isNamed(death) {
		return false
	}
	h := r.Heading(r.columns[exit].index)
	return roleOf(h) == exit && !grid.HasWord(h.Text, contacts...)
}

// contacts are words of an exit that only says when a patient was last heard of.
var contacts = strings.Fields("last contact seen alive status dlc dolc dernier dernières dernieres último ultimo " +
	"letzter laatste statusdatum statusdato")

// doubtDeaths warns of the deaths that came after follow-up had ended.
func (d *decoder) doubtDeaths() {
	for _, role := range losses {
		if d.lostDeaths[role] > 0 {
			d.reading.Warn("records-lost", "has deaths after the date in %s (%d in all), which were not counted, "+
				"since follow-up ended then; remove that column if every death after it is known",
				d.name(role), d.lostDeaths[role])
		}
	}
	if d.lateDeaths > 0 {
		d.reading.Warn("records-late-deaths", "has deaths after the date in %s (%d in all), and they were counted, "+
			"which overstates mortality if the living were followed only to that date; to end everyone's follow-up "+
			"there write `columns: {lost: %s}`, or confirm the deaths with `columns: {death: %s}`",
			d.name(exit), d.lateDeaths, d.Key(d.columns[exit].index), d.Key(d.columns[death].index))
	}
}
