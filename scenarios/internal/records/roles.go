package records

import (
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// A role is what a column is used for.
type role int

const (
	age role = iota
	birth
	sex
	entry
	exit
	death      // the date of it, blank for the living
	loss       // the date of emigration or another early exit, blank for the rest
	secondLoss // likewise, as a surrender beside a lapse
	thirdLoss
	duration
	lifetime // from entry to death, blank for the living
	exitAge
	deathAge   // beside an age at last contact, and blank for the living
	delay      // the time of a delayed entry, which must be 0
	spare      // a duration beside the dates, which only checks them
	spareAge   // an age beside the dates of birth and entry, likewise
	spareBirth // a year of birth, which only checks the age
	status
	identifier
	group
	roleCount
	none = roleCount
)

// Roles are the keys of `columns`.
var Roles = []string{
	"age", "age_months", "age_days", "birth", "sex", "entry", "exit", "death", "lost",
	"years", "months", "weeks", "days", "exit_age", "died", "id",
}

var (
	keys = [roleCount]string{
		age: "age", birth: "birth", sex: "sex", entry: "entry", exit: "exit", death: "death", loss: "lost",
		duration: "years", lifetime: "years", exitAge: "exit_age", deathAge: "exit_age",
		status: "died", identifier: "id", group: "by",
	}
	// units are the other keys of a duration.
	units = map[string]heading.Unit{
		"years": heading.Years, "months": heading.Months, "weeks": heading.Weeks, "days": heading.Days,
	}
	// ageUnits are the other keys of an age.
	ageUnits = map[string]heading.Unit{"age_months": heading.Months, "age_days": heading.Days}
)

// losses are the roles of a loss. The earliest of a row's counts.
var losses = []role{loss, secondLoss, thirdLoss}

// roleOf returns the role that a heading can fill. One that names another event than death fills none by itself.
func roleOf(h heading.Heading) role {
	switch {
	case h.Whose > heading.Observed:
		return none
	case isIdentifier(h):
		return identifier
	case h.Statistic != heading.Estimate && h.Statistic != heading.Code && h.Statistic != heading.Flag:
		return none
	case h.Quantity == heading.Sex, h.Quantity == heading.Unknown && h.HasSex && h.Rest == "":
		return sex
	case h.Event != "" && h.Axis != heading.Entry:
		return none
	case h.Occasion == heading.Loss && h.Quantity == heading.Censored: // those who were not lost need not have died
		return none
	case h.Occasion == heading.Loss && !grid.HasWord(h.Text, "or", "death", "dead", "last"):
		if h.Quantity == heading.Date && !grid.HasWord(h.Text, treatments...) {
			return loss
		}
		return none
	case h.Quantity == heading.Age && (h.Axis == 0 || h.Axis == heading.Entry):
		return age
	case h.Quantity == heading.Age && h.Axis == heading.Exit:
		return exitAge
	case sheet.Holds(h, heading.Date, heading.Year):
		return momentOf(h)
	case startTime().MatchString(squeezed(h.Text)):
		return delay
	case sheet.Holds(h, heading.Time, heading.PersonYears):
		return duration
	case sheet.Holds(h, heading.Status, heading.Deaths, heading.Alive, heading.Censored),
		sheet.Holds(h, heading.Mortality, heading.Survival):
		return status
	}
	return none
}

func momentOf(h heading.Heading) role {
	switch h.Axis {
	case heading.Birth:
		return birth
	case heading.Entry:
		return entry
	case heading.Exit:
		if grid.HasWord(h.Text, treatments...) {
			return none
		}
		return exit
	case heading.Death:
		return death
	}
	return none
}

var (
	relatives = strings.Fields("spouse partner wife husband widow widower mother father parent sibling twin " +
		"donor beneficiary dependant dependent owner joint second")
	paperwork = strings.Fields("notified notification reported recorded registered registration certificate " +
		"certified claim paid payment received advised settled settlement")
	treatments = strings.Fields("treatment therapy drug medication")
)

// isOfAnother accepts the heading of someone else's age, sex or date.
func isOfAnother(h heading.Heading) bool { return grid.HasWord(h.Text, relatives...) }

// mayDateOtherThanDeath accepts "Spouse date of death" and "Date death notified".
func mayDateOtherThanDeath(h heading.Heading) bool {
	return isOfAnother(h) || grid.HasWord(h.Text, paperwork...)
}

var onePerson = lazy.Compile(`^(pa[tcz]ient|pt|subject|sujet|participant|person|member|individual|worker|` +
	`employee)(e|o|en)?(no|nr|num|number|nummer)?$`)

// isIdentifier accepts "ID", "Patient" and "Patient no", but not "Hospital ID", "Type" or "Size".
func isIdentifier(h heading.Heading) bool {
	isCode := h.Quantity == heading.Unknown && h.Statistic == heading.Code && !grid.HasWord(h.Text, "type", "code")
	return h.Rest == "" && !h.HasSex && isCode || onePerson().MatchString(squeezed(h.Text))
}

// namesRoles reports whether a row is the headings of records.
func namesRoles(row grid.Row) bool {
	count := 0
	for _, h := range heading.ReadRow(row.Cells) {
		if roleOf(h) != none {
			count++
		}
	}
	return count >= 2
}

// namesMoments reports whether a row has a heading for an age, a date or a duration, as no patient's row has.
func namesMoments(row grid.Row) bool {
	return slices.ContainsFunc(row.Cells, func(cell string) bool {
		isMoment := slices.Contains([]role{age, birth, entry, exit, duration}, roleOf(heading.Read(cell)))
		return isMoment && !sheet.StartsAsFigure(cell)
	})
}
