package records

import (
	"fmt"
	"strings"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
)

// noteLateDeath counts a death that comes well after the row's exit. It adds a death, and time at risk, that
// nobody alive could have added. A year is usual after a last contact, but not after the end of observation.
func (d *decoder) noteLateDeath() {
	if d.lateAfter == 0 {
		return
	}
	// The exit of the dead is not needed, so one that cannot be read is no fault.
	defer func(before error) { d.problem = before }(d.problem)
	if days := d.daysFromExitToDeath(); d.problem == nil && days > d.lateAfter {
		d.lateDeaths++
	}
}

// daysFromExitToDeath is 0 unless the row has both, as dates, lengths or ages.
func (d *decoder) daysFromExitToDeath() float64 {
	switch {
	case d.has(duration) && d.has(lifetime):
		return (d.years(lifetime) - d.years(duration)) * daysPerYear
	case d.has(exitAge) && d.has(deathAge):
		return (d.years(deathAge) - d.years(exitAge)) * daysPerYear
	case d.has(exit) && d.hasDeathDate():
		return d.moment(death).first - d.moment(exit).last
	}
	return 0
}

// The days after an exit from which a death is late.
const (
	afterObservation = 31
	afterContact     = 366
)

// daysUntilLate returns one of those, or 0 where there is no exit, or the deaths were named and so confirmed.
func (r *reader) daysUntilLate() float64 {
	if r.hasColumn(lifetime) || r.hasColumn(deathAge) {
		return afterContact
	}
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
		d.warnOfTracing()
	}
}

func (d *decoder) warnOfTracing() {
	contact := exit
	fix := "if a register gave every death up to one day, follow the living to that day too; " +
		"or else mark those who died later as alive at their last contact"
	switch {
	case d.hasColumn(deathAge):
		contact = exitAge
	case d.hasColumn(duration):
		contact = duration
	default:
		fix = "if a register gave every death up to one day, remove that column and give the day as `until`; " +
			"or else, " + d.lateDeathsFix()
	}
	d.reading.Warn("records-traced-deaths", "has %d deaths over a year after the last contact in %s, and they were "+
		"counted, though the living count only until then, which overstates mortality; %s",
		d.lateDeaths, d.name(contact), fix)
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

// findDeathAge takes an age at death for the dead, beside an age at last contact.
func (r *reader) findDeathAge() {
	for index, h := range r.Headings {
		if r.hasColumn(exitAge) && h.Quantity == heading.Age && timesDeath(h) && h.Rest == "" && !r.isTaken(index) {
			r.columns[deathAge] = &column{index: index}
			return
		}
	}
}
