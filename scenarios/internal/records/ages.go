package records

import (
	"fmt"
	"slices"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
)

const (
	widestBand   = 10 // years
	youngestOpen = 80 // the first age of an open band
)

func (d *decoder) age(entered moment) float64 {
	if d.columns[age] == nil {
		born := d.birth(entered)
		d.notePlaceholder(born)
		years := yearsBetween(born, entered)
		if years < 0 {
			d.fail("the entry in %s is before the birth in %s; correct one, or remove the row",
				d.name(entry), d.name(birth))
		}
		return years
	}
	cell := d.cell(age)
	if _, isPlain := decimalIn(withoutUnit(cell, d.units[age])); !isPlain && !grid.IsNumber(cell) {
		return d.band(cell) - d.yearsAhead(age)
	}
	return d.exactAge(age)
}

// exactAge reads the age at entry or at exit. One in completed units is on average half a unit more.
func (d *decoder) exactAge(role role) float64 {
	years := d.years(role)
	if d.areAgesCompleted() {
		years += 0.5/float64(d.units[role]) - d.yearsAhead(role)
	}
	if years < 0 {
		d.fail("%s is 0, but an age next birthday is at least 1; correct it, or the heading", d.name(role))
	}
	return years
}

// yearsAhead is 1 for ages next birthday, and otherwise 0. An age at exit is counted as that at entry is,
// unless its heading says otherwise.
func (d *decoder) yearsAhead(role role) float64 {
	h := d.Heading(d.columns[role].index)
	if !h.LastBirthday && !h.NextBirthday {
		h = d.Heading(d.columns[age].index)
	}
	if h.NextBirthday && d.AgeBasis != "exact" {
		return 1
	}
	return 0
}

// birth puts a year of two digits in the hundred years up to the day of entry.
func (d *decoder) birth(entered moment) moment {
	born := d.momentUpTo(birth, entered.year)
	if born.first > entered.last {
		return d.momentUpTo(birth, entered.year-1)
	}
	return born
}

// placeholder is the birth that databases give to those with none.
var placeholder = dayOf(dateOf(1900, 1, 1))

func (d *decoder) notePlaceholder(born moment) {
	switch {
	case born == placeholder:
		d.placeholders++
	case born.year == placeholder.year || born.year == placeholder.year+1:
		d.peers++
	}
}

// band returns the age that stands for a label: the middle of "60-64", and for an open band
//
//	first age + (105 − first age) / 5
//
// which is 85 for 80+, 89 for 85+ and 93 for 90+.
func (d *decoder) band(cell string) float64 {
	d.banded++
	if years, isKnown := d.bands[cell]; isKnown {
		return years
	}
	a, ok := grid.ParseAge(cell)
	from, end := float64(a.From), float64(a.To+1)
	if a.Kind == grid.AgeBand && a.From%5 == 0 && a.To%5 == 0 { // 60-65 stops where 65-70 starts
		end--
	}
	switch {
	case !ok || a.Kind == grid.AllAges || a.Kind == grid.UnknownAge || d.units[age] != heading.Years:
		d.fail("%s is not a number; correct it, or remove the row", d.name(age))
	case a.IsOpen() && a.From >= youngestOpen:
		d.bands[cell] = from + max(105-from, 5)/5
	case end-from <= widestBand:
		d.bands[cell] = (from + end) / 2
	default:
		d.fail("%s is a band too wide to stand for an age; give ages, or bands of at most %d years up to %d",
			d.name(age), widestBand, youngestOpen)
	}
	return d.bands[cell]
}

func (d *decoder) areAgesCompleted() bool {
	c := d.columns[age]
	if c == nil {
		return false
	}
	h := d.Heading(c.index)
	return d.AgeBasis == "last-birthday" || d.AgeBasis == "" && (h.LastBirthday || h.NextBirthday)
}

// explainAges says how ages were read, and warns of what may bias them.
func (d *decoder) explainAges(patients engine.Records) {
	const young = 15
	if d.isShort[birth] && slices.ContainsFunc(patients, func(p engine.Patient) bool { return p.Age < young }) {
		d.reading.Warn("records-century", "has years of two digits in %s, and patients under %d, "+
			"who may be 100 years older; save the dates with four digits", d.name(birth), young)
	}
	d.explainSpareAge()
	if d.placeholders > 2*d.peers+1 && d.contradicted == 0 {
		d.reading.Warn("records-births", "has 1 January 1900 in %s for %s, and it was taken as it stands; "+
			"correct or remove those rows if it stands for unknown", d.name(birth), people(d.placeholders))
	}
	if d.columns[age] == nil {
		return
	}
	d.doubtNines(age)
	if d.banded > 0 {
		d.reading.Warn("banded-ages", "gives only a band of age for %s; each was put at its middle, or at 85 for 80+, "+
			"89 for 85+ and 93 for 90+, so expected deaths are less exact; give ages if you have them",
			people(d.banded))
	}
	switch unit := d.units[age]; {
	case d.yearsAhead(age) > 0:
		d.use(age, "the age next birthday at entry, which is on average half a year above the exact age")
	case d.banded == len(patients):
		d.use(age, "the band of age at entry")
	case d.areAgesCompleted():
		d.use(age, "the age at entry, in completed %s, to which a half was added", unit)
	default:
		d.use(age, "the exact age at entry, in %s", unit)
		d.doubtWholeAges()
	}
}

func (d *decoder) doubtWholeAges() {
	isNearest := grid.HasWord(d.Heading(d.columns[age].index).Text, "nearest") // and so right on average
	if d.AgeBasis == "" && d.units[age] == heading.Years && !isNearest && d.isWhole(age) {
		d.reading.Warn("whole-ages", "has whole ages, which were taken as exact; if they are ages at last birthday, "+
			"as most are, adults' expected deaths are about 5%% too low; settle it with `age_basis: last-birthday` "+
			"or `age_basis: exact`")
	}
}

var groupWords = lazy.Compile(`(?i)group|grp|band|class|cat(eg|$)|decade`)

// holdsAgeCodes accepts numbers under a heading such as "Age group", which may be codes or the starts of bands.
func (r *reader) holdsAgeCodes(index int) bool {
	return groupWords().MatchString(r.Heading(index).Text) && grid.IsNumber(r.Rows[0].Cell(index))
}

func (r *reader) checkAgeGroups() error {
	c := r.columns[age]
	if c == nil || c.isNamed || !r.holdsAgeCodes(c.index) {
		return nil
	}
	return fmt.Errorf("%s holds numbers, which may be codes for bands of age; write each band out, as 60-64, "+
		"or if they are ages confirm that with `columns: {age: %s}`", r.name(age), r.Key(c.index))
}
