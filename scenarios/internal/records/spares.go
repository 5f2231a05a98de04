package records

import (
	"cmp"
	"math"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
)

// keepSpareAge keeps whichever of the age and the birth is not used, to check the other, unless that was named.
func (r *reader) keepSpareAge() {
	switch {
	case r.hasColumn(age):
		r.columns[spareBirth], r.columns[birth] = r.columns[birth], nil
	case r.hasColumn(birth) && !r.isNamed(birth):
		found := r.candidates(age)
		if len(found) > 0 && r.isAtEntry(found[0]) && r.Heading(found[0]).Rest == "" && !r.holdsAgeCodes(found[0]) {
			r.columns[spareAge] = &column{index: found[0]}
		}
	}
}

// ageSlack is how far a stated age may be from the exact one, as an age last or next birthday is.
const ageSlack = 1.05

// contradictsAge reports whether the row's stated age is outside what its birth and entry allow.
func (d *decoder) contradictsAge(entered moment) bool {
	var born moment
	stated := d.columns[age]
	switch {
	case d.has(spareAge):
		stated, born = d.columns[spareAge], d.birth(entered)
	case d.has(spareBirth):
		w, ok := scanDate(d.columns[spareBirth].cell(d.row))
		if !ok || w.isShort || w.year < firstYear || w.year > lastYear {
			return false
		}
		born = moment{first: daysOf(dateOf(w.year, 1, 1)), last: daysOf(dateOf(w.year, 12, 31))}
	default:
		return false
	}
	from, to, ok := ageRange(stated.cell(d.row), cmp.Or(d.Heading(stated.index).Unit, heading.Years))
	least, most := (entered.first-born.last)/daysPerYear, (entered.last-born.first)/daysPerYear
	return ok && (to < least-ageSlack || from > most+ageSlack)
}

// ageRange reads an age or a band of ages, in years. It refuses a code for unknown, such as 999.
func ageRange(cell string, unit heading.Unit) (from, to float64, ok bool) {
	if value, isPlain := decimalIn(withoutUnit(cell, unit)); isPlain {
		years := value / float64(unit)
		return years, years, years < oldest
	}
	band, ok := grid.ParseAge(cell)
	return float64(band.From), float64(band.To), ok && band.Kind < grid.AllAges && unit == heading.Years
}

func (d *decoder) explainSpareAge() {
	stated, born, used := age, spareBirth, "the age"
	switch {
	case d.columns[spareAge] != nil:
		stated, born, used = spareAge, birth, "the birth"
		d.use(spareAge, "an age, used only to check the dates")
	case d.columns[spareBirth] != nil:
		d.use(spareBirth, "the birth, used only to check the age")
	}
	if d.contradicted > 0 {
		d.reading.Warn("records-disagree", "has an age in %s that is over a year from the age at entry that %s "+
			"gives, for %s; %s was used; correct the wrong one, or choose with `columns: {age: %s}` or "+
			"`columns: {birth: %s}`", d.name(stated), d.name(born), people(d.contradicted), used,
			d.Key(d.columns[stated].index), d.Key(d.columns[born].index))
	}
}

// contradictsLength reports whether the row states another follow-up than this.
func (d *decoder) contradictsLength(years float64) bool {
	if !d.has(spare) {
		return false
	}
	c := d.columns[spare]
	unit := d.Heading(c.index).Unit
	stated, ok := decimalIn(c.cell(d.row))
	return ok && math.Abs(stated/float64(unit)-years) > slackOf(unit)
}

// slackOf returns the years by which a stated length may differ from the dates: a unit, and a month or so.
func slackOf(unit heading.Unit) float64 { return 1/float64(unit) + 0.1 }

func (d *decoder) explainSpareLength() {
	c := d.columns[spare]
	d.use(spare, "a follow-up, used only to check the dates")
	if d.otherLengths > 0 {
		d.reading.Warn("records-disagree", "has a follow-up in %s that differs from the dates, which were used, for "+
			"%s; settle it with `columns: {exit: %s}` or `columns: {%s: %s}`, or if observation began after the "+
			"entry, give the date and the age at which it began", d.name(spare), people(d.otherLengths),
			d.Key(d.columns[exit].index), d.keyOf(duration, c.index), d.Key(c.index))
	}
}
