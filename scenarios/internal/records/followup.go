package records

import (
	"math"
	"slices"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/lifetables/heading"
)

// followUp returns the years to a patient's exit. They have no end if that is left to a loss or to `until`.
func (d *decoder) followUp(p engine.Patient, entered moment) float64 {
	left := exit
	switch {
	case p.Died && d.has(lifetime):
		return d.length(lifetime)
	case p.Died && d.has(deathAge):
		return d.yearsToAge(deathAge, p.Age)
	case d.columns[duration] != nil:
		return d.orDatedDeath(d.length(duration), entered)
	case d.columns[exitAge] != nil:
		return d.yearsToAge(exitAge, p.Age)
	case d.hasDeathDate(), p.Died && d.columns[exit] == nil:
		left = death
	case !p.Died && !d.has(exit):
		d.checkOpenEnd()
		return math.Inf(1)
	}
	moment := d.moment(left)
	if moment.first > d.tomorrow && d.Until.IsZero() {
		d.fail("the exit in %s is in the future; correct it, or give the last day of follow-up, as `until: 2020-12-31`",
			d.name(left))
	}
	return d.yearsTo(left, entered, moment)
}

func (d *decoder) yearsTo(role role, entered, left moment) float64 {
	years := yearsBetween(entered, left)
	if years < 0 {
		d.fail("the exit in %s is before the entry in %s; correct one, or remove the row", d.name(role), d.name(entry))
	}
	return years
}

// length reads a duration. One in completed units is on average half a unit longer.
func (d *decoder) length(role role) float64 {
	if d.TimeBasis == "completed" {
		return d.years(role) + 0.5/float64(d.units[role])
	}
	return d.years(role)
}

// orDatedDeath returns a length of follow-up, or the time to a dated death if that is clearly another.
func (d *decoder) orDatedDeath(years float64, entered moment) float64 {
	if !d.hasColumn(entry) || !d.hasDeathDate() {
		return years
	}
	died, slack := d.moment(death), slackOf(d.units[duration])
	if length, _ := d.figure(duration, d.row); length != math.Trunc(length) { // so it was not cut to whole units
		slack = min(slack, slackOf(heading.Months))
	}
	shortest, longest := (died.first-entered.last)/daysPerYear, (died.last-entered.first)/daysPerYear
	if years >= shortest-slack && years <= longest+slack {
		return years
	}
	d.movedDeaths++
	return d.yearsTo(death, entered, died)
}

func (d *decoder) yearsToAge(role role, entryAge float64) float64 {
	years := d.exactAge(role) - entryAge
	// A whole age in the year of age at entry is on average half way from entry to the next birthday.
	if written := d.years(role); years < 0 && written == math.Floor(entryAge) && d.units[role] == heading.Years {
		return (written + 1 - entryAge) / 2
	}
	if years < 0 {
		d.fail("%s is below the age at entry; correct one, or remove the row", d.name(role))
	}
	return years
}

// checkOpenEnd faults a living patient with no exit, unless something else ends their follow-up.
func (d *decoder) checkOpenEnd() {
	last := exit
	if !d.hasColumn(exit) {
		last = loss
	}
	switch {
	case d.hasLoss():
	case d.Until.IsZero():
		d.fail("%s is blank; fill it in, or if the living were all followed to one day, give it, "+
			"as `until: 2020-12-31`", d.name(last))
	case d.has(status) && d.isLost[d.columns[status].cell(d.row)]:
		d.fail("%s says that follow-up ended early, but not when; add the date of exit, or remove the row",
			d.name(status))
	}
}

// cut ends a patient's follow-up, alive, at `until` or at their loss, if it goes on past either.
func (d *decoder) cut(p *engine.Patient, entered moment) {
	if !d.Until.IsZero() {
		most := yearsBetween(entered, dayOf(d.Until))
		if p.Years > most {
			p.Years, p.Died = most, false
		}
	}
	for _, role := range losses {
		if !d.has(role) {
			continue
		}
		if most := d.yearsTo(role, entered, d.moment(role)); p.Years > most {
			if p.Died {
				d.lostDeaths[role]++
			}
			p.Years, p.Died = most, false
		}
	}
	if d.Until.IsZero() && d.hasLoss() && entered.first+p.Years*daysPerYear > d.tomorrow {
		d.fail("follow-up ends in the future; give its last day, as `until: 2020-12-31`")
	}
}

func (d *decoder) hasLoss() bool { return slices.ContainsFunc(losses, d.has) }

// explainFollowUp says how lengths of follow-up were read, and warns of what may bias them.
func (d *decoder) explainFollowUp(patients engine.Records) {
	if late := len(d.rows) - len(patients); late > 0 {
		d.reading.Warn("records-late", "has %s whose entry in %s is after `until`; they were left out",
			people(late), d.name(entry))
	}
	d.doubtUnused(patients)
	d.doubtIdleLiving(patients)
	d.doubtDeaths(patients)
	if d.columns[exitAge] != nil {
		d.use(exitAge, "the age at exit")
		if !slices.ContainsFunc(patients, func(p engine.Patient) bool { return p.Years != math.Trunc(p.Years) }) {
			d.reading.Warn("records-years", "gives follow-up only as the difference of whole ages, "+
				"so survival over the first few years is rough; give dates, or ages with decimals")
		}
	}
	if d.columns[deathAge] != nil {
		d.use(deathAge, "the age at death")
	}
	if d.columns[lifetime] != nil {
		d.explainLifetime()
	}
	if d.columns[spare] != nil {
		d.explainSpareLength()
	}
	if d.columns[duration] != nil {
		d.explainDuration()
	}
}

// doubtIdleLiving warns where many of the living leave on the day of entry, as by a date of status they seem to.
func (d *decoder) doubtIdleLiving(patients engine.Records) {
	if !d.hasColumn(exit) {
		return
	}
	var living, idle int
	for _, p := range patients {
		if !p.Died {
			living++
		}
		if !p.Died && p.Years == 0 {
			idle++
		}
	}
	if idle > 1 && 4*idle > living {
		d.reading.Warn("records-no-follow-up", "has %s alive whose exit in %s is on the day of entry, so they add no "+
			"time at risk; if they were still followed, leave their exits blank and give `until`",
			people(idle), d.name(exit))
	}
}

func (d *decoder) explainDuration() {
	d.doubtNines(duration)
	if d.movedDeaths > 0 {
		d.reading.Warn("records-disagree", "has a follow-up in %s that does not end at the death in %s for %s, who "+
			"were followed to their deaths; check that the living were followed in the same way",
			d.name(duration), d.name(death), people(d.movedDeaths))
	}
	unit := d.units[duration]
	if d.TimeBasis == "completed" {
		d.use(duration, "the follow-up, in completed %s, to which a half was added", unit)
		return
	}
	d.use(duration, "the follow-up, in %s", unit)
	if d.TimeBasis == "" && unit <= heading.Months && len(d.rows) >= enoughToDoubt && d.isWhole(duration) {
		d.reading.Warn("whole-times", "has its follow-up in whole %[1]s, which were taken as exact; if they are "+
			"completed %[1]s, deaths were put too early; settle it with `time_basis: completed` "+
			"or `time_basis: exact`", unit)
	}
}
