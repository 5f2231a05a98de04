package records

import "math"

// explainLifetime warns where a time to death and the follow-up cannot both be what they were taken for.
func (d *decoder) explainLifetime() {
	unit := d.units[lifetime]
	d.use(lifetime, "the follow-up of the dead, in %s", unit)
	if !d.hasColumn(duration) {
		return
	}
	slack := daysPerYear/float64(min(unit, d.units[duration])) + 2
	var dead, diedSooner, otherLiving int
	for _, row := range d.kept {
		d.row, d.problem = int(row), nil
		gap := d.daysFromExitToDeath()
		if !d.has(lifetime) || !d.has(duration) || d.problem != nil { // a cell that is not used need not be readable
			continue
		}
		if d.died() {
			dead++
			if gap < -slack {
				diedSooner++
			}
		} else if d.years(lifetime) > 0 && math.Abs(gap) > slack {
			otherLiving++
		}
	}
	switch {
	case otherLiving > 0 && !d.isNamed(duration):
		d.reading.Warn("records-disagree", "has a time in %s for %s alive, who were followed by %s instead; "+
			"name the follow-up of the living with `columns: {UNIT: HEADING}`, %s",
			d.name(lifetime), people(otherLiving), d.name(duration), unitChoice)
	case 20*diedSooner > dead && !d.isNamed(lifetime):
		d.reading.Warn("records-disagree", "has a time in %s that is shorter than %s for %s, and it was used for "+
			"the dead; if it is counted from another day, remove that column, and if not confirm it with "+
			"`columns: {death: %s}`", d.name(lifetime), d.name(duration), people(diedSooner),
			d.Key(d.columns[lifetime].index))
	}
}
