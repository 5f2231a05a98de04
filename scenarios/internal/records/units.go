package records

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/exact-edr/edr/lifetables/heading"
)

// settleUnits finds the units of the age and the follow-up.
func (d *decoder) settleUnits() error {
	for _, role := range []role{age, exitAge, deathAge, lifetime} {
		if c := d.columns[role]; c != nil {
			d.units[role] = cmp.Or(d.Heading(c.index).Unit, heading.Years)
		}
	}
	if err := d.settleAgeUnit(); err != nil {
		return err
	}
	if d.columns[duration] == nil {
		return nil
	}
	h := d.Heading(d.columns[duration].index)
	unit := h.Unit
	for key, named := range units {
		if d.Columns[key] != "" {
			unit = named
		}
	}
	switch {
	case unit == 0:
		return fmt.Errorf("the follow-up in %s has no unit; give it with `columns: {UNIT: %s}`, %s",
			d.name(duration), d.Key(d.columns[duration].index), unitChoice)
	case h.Unit != 0 && h.Unit != unit:
		d.reading.Warn("records-unit", "has its follow-up in %s by the heading of %s, but it was read in %s, "+
			"as `columns` says", h.Unit, d.name(duration), unit)
	}
	if h.Event != "" {
		d.reading.Warn("other-event", "has the time to %s in %s, but the baseline counts deaths from every cause",
			h.Event, d.name(duration))
	}
	d.units[duration] = unit
	return nil
}

// settleAgeUnit takes the unit that `columns` gives, and refuses years that are mostly too many for a life.
func (d *decoder) settleAgeUnit() error {
	if d.columns[age] == nil {
		return nil
	}
	for key, unit := range ageUnits {
		if d.Columns[key] == "" {
			continue
		}
		d.units[age] = unit
		for _, role := range []role{exitAge, deathAge} {
			if c := d.columns[role]; c != nil {
				d.units[role] = cmp.Or(d.Heading(c.index).Unit, unit)
			}
		}
	}
	if d.units[age] != heading.Years {
		return nil
	}
	tooOld := 0
	for i := range d.rows {
		if value, ok := d.figure(age, i); ok && value >= oldest {
			tooOld++
		}
	}
	if 2*tooOld <= len(d.rows) {
		return nil
	}
	return fmt.Errorf("most ages in %s are over %d, so they are not in years; give their unit with "+
		"`columns: {age_days: %s}` or `columns: {age_months: %[3]s}`, in place of any `age` there",
		d.name(age), oldest, d.Key(d.columns[age].index))
}

// timeRoles are the columns that hold a length of time.
var timeRoles = []role{age, duration, lifetime, exitAge, deathAge}

// learnNumbers finds the decimal mark, which a cell like 1.234 does not show.
func (d *decoder) learnNumbers() {
	const enough = 1000
	learnt := 0
	for _, r := range timeRoles {
		c := d.columns[r]
		if c == nil {
			continue
		}
		for i := 0; i < len(d.rows) && learnt < enough; i++ {
			if cell := c.cell(i); strings.ContainsAny(cell, ".,") && !mayHaveThousands(cell) {
				d.Numbers.Learn(cell)
				learnt++
			}
		}
	}
	if !d.Numbers.ShowsMark() && d.hasPointsInDays() {
		d.Numbers.Learn("0,5") // which makes the comma the decimal mark
	}
}

// mayHaveThousands reports whether a cell has its mark where 1,234 has.
func mayHaveThousands(cell string) bool {
	mark := len(cell) - len(",234")
	return mark >= 1 && mark <= 3 && cell[0] != '0' && (cell[mark] == '.' || cell[mark] == ',')
}

// hasPointsInDays reports whether days are written as 1.074. Nobody counts a few days to three decimals.
func (d *decoder) hasPointsInDays() bool {
	const longestLife = 45 // in thousands of days
	found := false
	for _, r := range timeRoles {
		if d.columns[r] == nil || d.units[r] != heading.Days {
			continue
		}
		for i := range d.rows {
			whole, _, hasPoint := strings.Cut(d.columns[r].cell(i), ".")
			if thousands, _ := strconv.Atoi(whole); hasPoint && thousands > longestLife {
				return false
			}
			found = found || hasPoint && whole != ""
		}
	}
	return found
}

// enoughToDoubt is the number of patients among whom a pattern is no accident.
const enoughToDoubt = 20

func (d *decoder) figure(role role, row int) (float64, bool) {
	return decimalIn(withoutUnit(d.columns[role].cell(row), d.units[role]))
}

// isWhole reports whether a role's column has numbers, and none with a fraction.
func (d *decoder) isWhole(role role) bool {
	found := false
	for i := range d.rows {
		value, ok := d.figure(role, i)
		if ok && value != math.Trunc(value) {
			return false
		}
		found = found || ok
	}
	return found
}

// doubtNines warns of a greatest value such as 999 that stands apart, as a code for unknown does.
func (d *decoder) doubtNines(role role) {
	var greatest, next float64
	for i := range d.rows {
		if value, ok := d.figure(role, i); ok && value != greatest {
			greatest, next = max(greatest, value), max(next, min(greatest, value))
		}
	}
	isNines := slices.Contains([]float64{99, 999, 9999, 99999}, greatest)
	if isNines && next < 0.9*greatest && len(d.rows) >= enoughToDoubt {
		d.reading.Warn("records-nines", "has %g in %s, well above every other value, and it was taken as it stands; "+
			"remove those rows if it is a code for unknown", greatest, d.name(role))
	}
}
