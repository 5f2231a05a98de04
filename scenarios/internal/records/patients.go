package records

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/lifetables"
	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
)

// oldest is an age that nobody is followed to.
const oldest = 125

// A decoder turns rows into patients, once the file has shown what its cells mean.
type decoder struct {
	*reader
	isMale, isDead, isLost map[string]bool
	units                  [roleCount]heading.Unit // of the age and the duration
	isVague                [roleCount]bool         // some date gives only its year
	countsDays             [roleCount]bool         // its numbers are counts of days
	isDecimal              [roleCount]bool         // its numbers are years with decimals
	isShort                [roleCount]bool         // some year has two digits
	lateAfter              float64                 // the days from an exit after which a death is late; 0 if none is
	tomorrow               float64                 // in days since 1970; it may be today in another time zone
	bands                  map[string]float64      // the age that each label such as "60-64" stands for
	banded                 int                     // the patients whose age is such a label
	lostDeaths             [roleCount]int          // the deaths that came after a loss to follow-up
	lateDeaths             int                     // the deaths that came late after an exit
	otherLengths           int                     // the patients whose stated follow-up and dates disagree
	movedDeaths            int                     // the dead whose stated follow-up did not end at their death
	contradicted           int                     // the patients whose age and birth disagree
	placeholders, peers    int                     // the births on 1 January 1900, and the rest up to 1901
	row                    int                     // being read
	problem                error                   // its first
}

func (r *reader) patients() (engine.Records, error) {
	d := &decoder{reader: r, tomorrow: daysOf(time.Now()) + 1, bands: map[string]float64{}}
	if err := d.prepare(); err != nil {
		return nil, err
	}
	patients := make(engine.Records, 0, len(r.rows))
	r.kept = make([]int32, 0, len(r.rows))
	for i, number := range r.rows {
		d.row, d.problem = i, nil
		entered := d.entry()
		if d.problem == nil && !d.Until.IsZero() && entered.first > daysOf(d.Until) {
			continue
		}
		patients = append(patients, d.patient(entered))
		r.kept = append(r.kept, int32(i))
		if d.problem != nil {
			r.faults.add(int(number), d.problem.Error())
		}
	}
	if err := r.faults.err(); err != nil {
		return nil, err
	}
	if len(patients) == 0 {
		return nil, fmt.Errorf("every entry in %s is after `until`; correct one", d.name(entry))
	}
	d.explainDates()
	d.explainAges(patients)
	d.explainFollowUp(patients)
	return patients, nil
}

func (d *decoder) prepare() (err error) {
	if d.isMale, err = d.sexCodes(); err != nil {
		return err
	}
	if d.isDead, err = d.statusCodes(); err != nil {
		return err
	}
	d.isLost = map[string]bool{}
	for cell := range d.isDead {
		key, _ := keyIn(d.Heading(d.columns[status].index))
		d.isLost[cell] = isLoss(cmp.Or(key[cell], cell))
	}
	if err := d.settleUnits(); err != nil {
		return err
	}
	d.lateAfter = d.daysUntilLate()
	d.learnNumbers()
	return d.settleDates()
}

func (d *decoder) fail(format string, args ...any) {
	if d.problem == nil {
		d.problem = fmt.Errorf(format, args...)
	}
}

// cell returns a role's cell, and faults the row if it is missing.
func (d *decoder) cell(role role) string {
	cell := d.columns[role].cell(d.row)
	if isMissing(cell) {
		d.fail("%s is blank; fill it in, or remove the row", d.name(role))
	}
	return cell
}

func isMissing(cell string) bool {
	if cell != "" && isDigit(cell[0]) {
		// These are databases' dates for none.
		return strings.HasPrefix(cell, "9999-12-31") || strings.HasPrefix(cell, "0000-00-00")
	}
	return cell == "" || cell == "NaT" || grid.IsMissing(strings.TrimPrefix(cell, "'"))
}

// years reads an age or a duration.
func (d *decoder) years(role role) float64 {
	unit := d.units[role]
	cell := withoutUnit(d.cell(role), unit)
	// Nobody lives a thousand years or months, so there any one mark is a decimal one.
	if value, ok := decimalIn(cell); ok && (unit <= heading.Months || !strings.ContainsAny(cell, ".,")) {
		return value / float64(unit)
	}
	read := d.Numbers.Value
	if unit == heading.Days {
		read = d.Numbers.Count
	}
	value, err := read(cell)
	switch {
	case err != nil && grid.IsNumber(cell):
		d.fail("%s could have a decimal mark or a mark of thousands; write it with a point, and without the latter",
			d.name(role))
	case err != nil || strings.HasSuffix(cell, "%"):
		d.fail("%s is not a number; correct it, or remove the row", d.name(role))
	case value < 0:
		d.fail("%s is below 0; correct it, or remove the row", d.name(role))
	}
	return value / float64(unit)
}

// withoutUnit drops the "years" of a cell such as "65 years".
func withoutUnit(cell string, unit heading.Unit) string {
	number, word, hasWord := strings.Cut(cell, " ")
	if hasWord && (strings.EqualFold(word, unit.String()) || strings.EqualFold(word+"s", unit.String())) {
		return number
	}
	return cell
}

func (d *decoder) moment(role role) moment { return d.momentUpTo(role, d.LatestYear) }

// momentUpTo reads a date, given the latest year that two digits can mean.
func (d *decoder) momentUpTo(role role, latest int) moment {
	cell := d.cell(role)
	if d.countsDays[role] {
		if m, ok := epochOf(d.Dates).momentIn(cell); ok {
			return m
		}
	}
	if d.isDecimal[role] {
		if m, ok := decimalYearIn(cell); ok {
			return m
		}
	}
	m, err := momentIn(cell, d.Dates, latest)
	if err != nil {
		d.fail("%s %w", d.name(role), err)
	}
	d.isVague[role] = d.isVague[role] || m.last-m.first > 31
	return m
}

// entry returns the zero moment if no column has it.
func (d *decoder) entry() moment {
	if d.columns[entry] == nil {
		return moment{}
	}
	return d.moment(entry)
}

func (d *decoder) patient(entered moment) (p engine.Patient) {
	p.Entry = int32(entered.year)
	p.Age = d.age(entered)
	if d.contradictsAge(entered) {
		d.contradicted++
	}
	p.Sex = d.sex()
	p.Died = d.died()
	whole := d.followUp(p, entered)
	p.Years = whole
	d.cut(&p, entered)
	if d.contradictsLength(whole) && d.contradictsLength(p.Years) {
		d.otherLengths++
	}
	if p.Died {
		d.noteLateDeath()
	}
	switch {
	case p.Age >= oldest:
		d.fail("the age at entry is over %d; correct it, or remove the row if that is a code for unknown", oldest)
	case p.Age+p.Years > oldest:
		d.fail("the patient is followed past the age of %d; check the exit, and the unit of follow-up, "+
			"which `columns: {months: HEADING}` or `days` sets", oldest)
	}
	return p
}

// yearsBetween takes each moment at its middle. Two in one month or year are on average a third of it apart.
func yearsBetween(from, to moment) float64 {
	switch {
	case from == to:
		return (from.last - from.first) / 3 / daysPerYear
	case to.last < from.first:
		return -1
	}
	from.last = min(from.last, to.last)
	to.first = max(to.first, from.first)
	return (to.middle() - from.middle()) / daysPerYear
}

func (d *decoder) sex() lifetables.Sex {
	if d.columns[sex] == nil {
		return *d.Sex
	}
	isMale, isKnown := d.isMale[d.columns[sex].cell(d.row)]
	if !isKnown {
		d.cell(sex) // it may be blank
		d.fail("%s is neither male nor female; correct it, add its code to `male` or `female`, or remove the row",
			d.name(sex))
	}
	if isMale {
		return lifetables.Male
	}
	return lifetables.Female
}

// has reports whether the row has anything for a role.
func (d *decoder) has(role role) bool {
	return d.columns[role] != nil && !isMissing(d.columns[role].cell(d.row))
}

// hasDeathDate reports whether the row's date of death is anything but blank or "Alive".
func (d *decoder) hasDeathDate() bool {
	if !d.has(death) {
		return false
	}
	cell := d.columns[death].cell(d.row)
	return isDigit(cell[0]) || answerIn(cell) != grid.Alive
}

func (d *decoder) died() bool {
	isDated := d.hasDeathDate()
	if isDated {
		d.moment(death) // it must be a date, and not a word for none
	}
	if d.columns[status] == nil {
		return isDated
	}
	died, isKnown := d.isDead[d.columns[status].cell(d.row)]
	switch {
	case !isKnown && !isDated && d.isStillFollowed():
	case !isKnown:
		d.fail("%s is blank; fill it in, or remove the row; if only deaths are marked, list their mark under `died`",
			d.name(status))
	case !died && isDated:
		d.fail("%s says alive, but %s has a date; correct one", d.name(status), d.name(death))
	}
	return died
}

// isStillFollowed reports whether the row has neither an exit nor a reason for one, as a policy in force has not.
func (d *decoder) isStillFollowed() bool {
	return !d.Until.IsZero() && d.hasColumn(exit) && !d.has(exit) && !d.has(status) &&
		grid.HasWord(d.Heading(d.columns[status].index).Text, "reason")
}
