package records

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// assignRoles gives each role the column that the scenario names, or else the one whose heading fits.
func (r *reader) assignRoles() error {
	r.rereadHeadings()
	if err := r.assignNamed(); err != nil {
		return err
	}
	has := r.hasColumn
	isTimeNamed := has(duration) || has(exit) || has(exitAge)
	var err error
	find := func(role role, isWanted bool) {
		if err == nil && isWanted && !has(role) {
			err = r.find(role)
		}
	}
	find(sex, true)
	find(status, true)
	find(identifier, true)
	find(entry, true)
	// Dates give the exact age and follow-up, which a column of them may have rounded. Years alone do not.
	find(birth, has(entry) && !has(age))
	isRough := !r.isNamed(birth) && (r.holdsYears(birth) || r.holdsYears(entry))
	find(age, !has(birth) || !has(entry) || isRough && slices.ContainsFunc(r.candidates(age), r.isAtEntry))
	if !has(entry) && has(age) {
		r.findBareYear()
	}
	find(exit, has(entry) && !isTimeNamed)
	isDated := has(exit) || has(loss) || !r.Until.IsZero()
	find(death, isDated || !has(status))
	if err == nil && has(entry) && isDated {
		err = r.findLosses()
	}
	if has(status) && !has(exit) && !has(exitAge) && !has(lifetime) {
		r.findLifetime()
	}
	find(duration, !has(exitAge) && (!has(exit) || !isTimeNamed && (r.holdsYears(entry) || r.holdsYears(exit))))
	find(exitAge, !has(duration) && !has(exit))
	if err != nil {
		return err
	}
	r.findDeathAge()
	r.keepSpareAge()
	if has(duration) {
		r.columns[exit] = nil
	}
	isChecked := has(exit) && !isTimeNamed
	if spares := r.candidates(duration); isChecked && len(spares) == 1 && r.isFollowUp(spares[0]) {
		r.columns[spare] = &column{index: spares[0]}
	}
	r.findDelay()
	r.joinDates()
	r.doubtCounts()
	r.startSample()
	return cmp.Or(r.checkRoles(), r.checkAgeGroups(), r.checkOccasions())
}

func (r *reader) hasColumn(role role) bool { return r.columns[role] != nil }

func (r *reader) isNamed(role role) bool { return r.hasColumn(role) && r.columns[role].isNamed }

// holdsYears reports whether a role's column has a year alone in the first row.
func (r *reader) holdsYears(role role) bool {
	return r.hasColumn(role) && r.startsWithYear(r.columns[role].index)
}

func (r *reader) startsWithYear(index int) bool {
	w, ok := scanDate(r.Rows[0].Cell(index))
	return ok && w.month == 0 && w.year >= firstYear && w.year <= lastYear
}

func (r *reader) isTaken(index int) bool {
	return slices.ContainsFunc(r.columns[:group], func(c *column) bool { return c != nil && c.index == index })
}

// findBareYear takes a column headed only "year" for the year of entry, as R's survival packages name it.
func (r *reader) findBareYear() {
	for index, h := range r.Headings {
		if h.Quantity == heading.Year && h.Axis == 0 && h.Rest == "" && !r.isTaken(index) && r.startsWithYear(index) {
			r.columns[entry] = &column{index: index}
			r.doubt(entry, "the year of entry")
			return
		}
	}
}

// doubt warns that a heading does not quite say what its column was taken for.
func (r *reader) doubt(role role, what string) {
	key, index := r.keyOf(role, r.columns[role].index), r.columns[role].index
	r.reading.Warn("records-heading", "has %s, which was taken for %s; confirm that with `columns: {%s: %s}`, "+
		"or name another column there", r.name(role), what, key, r.Key(index))
}

// keyOf returns the key of `columns` that would give a column a role.
func (r *reader) keyOf(role role, index int) string {
	if unit := r.Heading(index).Unit; role == duration && units[unit.String()] != 0 {
		return unit.String()
	}
	return keys[role]
}

// assignNamed gives their roles to the columns that the scenario names.
func (r *reader) assignNamed() error {
	for _, key := range append(slices.Clone(Roles), "by") {
		name := r.Columns[key]
		if key == "by" {
			name = r.By
		}
		if name == "" {
			continue
		}
		index, err := r.Column(name)
		if err != nil {
			return err
		}
		if index >= max(r.HeaderWidth(), len(r.Rows[0].Cells)) {
			return fmt.Errorf("there is no column %d; correct `%s`", index+1, key)
		}
		role := role(slices.Index(keys[:], key))
		switch {
		case units[key] != 0:
			role = duration
		case ageUnits[key] != 0:
			role = age
		case role == status && roleOf(r.Heading(index)) == death:
			role = death
		case role == death && roleOf(r.Heading(index)) == duration && r.Heading(index).Unit != 0:
			role = lifetime
		}
		if r.columns[role] != nil {
			return fmt.Errorf("`columns` names both %s and %s for one purpose; keep one", r.name(role), r.Name(index))
		}
		r.columns[role] = &column{index: index, isNamed: true}
	}
	has := r.hasColumn
	if has(duration) && has(exit) || has(exitAge) && (has(duration) || has(exit)) || has(age) && has(birth) {
		return errors.New("`columns` may name `age` or `birth`, and one of `exit`, `exit_age` and a length of " +
			"follow-up; keep one")
	}
	return nil
}

// asides are words of a duration that is not the follow-up, as "Months to treatment" is not.
var asides = []string{"treatment", "therapy", "flag"}

// visits are words of an exit that may come before the last contact of any kind.
var visits = []string{"visit", "clinic", "attendance", "appointment", "encounter"}

// candidates returns the free columns that fit a role best.
func (r *reader) candidates(role role) []int {
	var found []int
	for index, h := range r.Headings {
		if !r.isTaken(index) && roleOf(h) == role && !r.isPartOfDate(index) {
			found = append(found, index)
		}
	}
	if role == death && r.hasColumn(status) && r.hasColumn(exit) { // which say enough without it
		found = slices.DeleteFunc(found, func(c int) bool { return mayDateOtherThanDeath(r.Heading(c)) })
	}
	if role == birth && len(r.candidates(age)) > 0 {
		found = slices.DeleteFunc(found, func(c int) bool { return isOfAnother(r.Heading(c)) })
	}
	if role == entry {
		found = sheet.Prefer(found, r.mayHoldDates) // as "Diagnosis" and "Surgery type" need not
	}
	if role == status {
		found = sheet.Prefer(found, func(c int) bool { return grid.HasWord(r.Heading(c).Text, "vital") })
	}
	if role == exit {
		found = sheet.Prefer(found, func(c int) bool { return !grid.HasWord(r.Heading(c).Text, visits...) })
	}
	if role == age || role == duration {
		found = sheet.Prefer(found, r.isAtEntry)
	}
	if role == age {
		found = sheet.Prefer(found, func(c int) bool { return !groupWords().MatchString(r.Heading(c).Text) })
	}
	// "Smoking status" gives way to "Vital status", and "Year of diagnosis" to its date.
	found = sheet.Prefer(found, func(c int) bool { return r.Heading(c).Rest == "" })
	found = sheet.Prefer(found, func(c int) bool { return r.Heading(c).Quantity != heading.Year })
	if role == status {
		found = sheet.Prefer(found, func(c int) bool { return r.Heading(c).Quantity != heading.Survival })
	}
	if role == duration {
		found = sheet.Prefer(found, func(c int) bool { return !grid.HasWord(r.Heading(c).Text, asides...) })
	}
	return found
}

func (r *reader) mayHoldDates(index int) bool {
	_, isDate := scanDate(r.FirstFigure(index))
	return isDate || r.Heading(index).Quantity == heading.Year || grid.HasWord(r.Heading(index).Text, "date") ||
		grid.IsNumber(r.FirstFigure(index))
}

// isAside accepts "Months on treatment", but not "Months since treatment".
func isAside(h heading.Heading) bool {
	return grid.HasWord(h.Text, asides...) && !h.FollowUp && !grid.HasWord(h.Text, "since", "after", "from", "survival")
}

// isFollowUp accepts a duration, with its unit, whose heading says that it is the follow-up.
func (r *reader) isFollowUp(index int) bool {
	h := r.Heading(index)
	isAtRisk := h.FollowUp || h.Quantity == heading.PersonYears || grid.HasWord(h.Text, "survival", "os")
	return h.Unit != 0 && h.Rest == "" && isAtRisk
}

// findLosses takes every free column that dates a loss, beside any that the scenario names.
func (r *reader) findLosses() error {
	free := slices.DeleteFunc(slices.Clone(losses), r.hasColumn)
	for index, h := range r.Headings {
		if roleOf(h) != loss || r.isTaken(index) || r.isPartOfDate(index) {
			continue
		}
		if len(free) == 0 {
			return fmt.Errorf("it has more than %d columns that date a loss, the limit; "+
				"keep the earliest date of each row in one column", len(losses))
		}
		r.columns[free[0]], free = &column{index: index}, free[1:]
	}
	return nil
}

// findLifetime takes "days to death" for the dead, beside another duration such as "days to last follow-up".
func (r *reader) findLifetime() {
	found := r.candidates(duration)
	toDeath := slices.DeleteFunc(slices.Clone(found), func(c int) bool { return !isTimeToDeath(r.Heading(c)) })
	if len(toDeath) == 1 && (len(found) > 1 || r.hasColumn(duration)) {
		r.columns[lifetime] = &column{index: toDeath[0]}
	}
}

// doubtCounts warns of a column that may say how many people each row stands for.
func (r *reader) doubtCounts() {
	names := []string{"count", "freq", "frequency", "numberoflives"}
	for index, h := range r.Headings {
		if slices.Contains(names, squeezed(h.Text)) && !r.isTaken(index) {
			r.reading.Warn("records-counts", "has %s, but each row was counted as one patient; "+
				"give a row for each, or else rename that column", r.Name(index))
		}
	}
}

// find gives a role the one free column that fits it, if there is one.
func (r *reader) find(role role) error {
	found := r.candidates(role)
	if len(found) > 1 && role != identifier {
		return r.askWhich(role, found)
	}
	if len(found) == 0 {
		return nil
	}
	r.columns[role] = &column{index: found[0]}
	// Figures cannot show that "Years since quitting" is no follow-up, as words and dates would.
	switch h := r.Heading(found[0]); {
	case role == death && mayDateOtherThanDeath(h):
		r.doubt(role, "the date of the patient's death")
	case isOfAnother(h) && role != identifier:
		r.doubt(role, "the patient's own")
	case role == duration && isAside(h):
		r.doubt(role, "the follow-up")
	case h.Rest == "", role == age && grid.HasWord(h.Text, "recode"):
	case role == age:
		r.doubt(role, "the age at entry")
	case role == duration:
		r.doubt(role, "the follow-up")
	case role == exit:
		r.doubt(role, "the end of follow-up")
	case role == status && len(r.Died) > 0:
		r.doubt(role, "the vital status")
	}
	return nil
}

// askWhich is the error for several columns that fit a role. It favours none of them, and no unit.
func (r *reader) askWhich(role role, found []int) error {
	const mostNamed = 6
	var names []string
	for _, index := range found[:min(len(found), mostNamed)] {
		names = append(names, r.Name(index))
	}
	subject := strings.Join(names, " and ") + " could both be"
	if last := len(names) - 1; last > 1 {
		subject = strings.Join(names[:last], ", ") + " and " + names[last] + " could each be"
	}
	if role == duration {
		return fmt.Errorf("%s the follow-up; choose with `columns: {UNIT: HEADING}`, %s", subject, unitChoice)
	}
	return fmt.Errorf("%s `%s`; choose with `columns: {%[2]s: HEADING}`", subject, keys[role])
}

const unitChoice = "where UNIT is `years`, `months`, `weeks` or `days`"

// checkRoles says what the columns that were found leave unknown.
func (r *reader) checkRoles() error {
	has := r.hasColumn
	isClosed := !r.Until.IsZero()
	var missing, fix string
	switch {
	case has(sex) && r.Sex != nil:
		return fmt.Errorf("%s gives each patient's sex, so remove `sex`; to keep one sex, use `where: {%s: VALUE}`",
			r.name(sex), r.Key(r.columns[sex].index))
	case (has(birth) && !has(age) || has(exit) || has(loss) || isClosed) && !has(entry):
		missing, fix = "the date of entry", "`columns: {entry: HEADING}`"
	case !has(age) && !has(birth):
		missing, fix = "the age at entry", "`columns: {age: HEADING}`, or `birth` and `entry` there"
	case !has(sex) && r.Sex == nil:
		missing = "the sex"
		fix = "`columns: {sex: HEADING}`, or if all are of one sex write `sex: male` or `sex: female`"
	case !has(exit) && !has(duration) && !has(exitAge) && (!isClosed && !has(loss) || !has(death)):
		missing = "the follow-up"
		fix = "`columns: {years: HEADING}`, or `months` or `days` there, or the dates `entry` " +
			"and `exit`; if only deaths are dated, give the last day of follow-up, as `until: 2020-12-31`"
	case !has(status) && !has(death):
		missing, fix = "who died", "`columns: {died: HEADING}`"
	default:
		return nil
	}
	if r.HeaderWidth() == 0 {
		return fmt.Errorf("it has no row of headings, so no column was found for %s; add headings, or name it with %s",
			missing, strings.ReplaceAll(fix, "HEADING", "NUMBER"))
	}
	return fmt.Errorf("no column was found for %s; name it with %s%s", missing, fix, r.Understood())
}
