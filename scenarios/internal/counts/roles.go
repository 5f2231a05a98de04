package counts

import (
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// A role is what a column holds.
type role int

const (
	age role = iota
	sex
	category
	population
	personYears
	deaths
	rate
	expected
	lastAge // of each band, beside a column of first ages
	noRole
)

// Roles are what `columns` can name.
var Roles = []string{"age", "sex", "category", "population", "person_years", "deaths", "rate", "expected"}

func (r role) String() string { return Roles[r%lastAge] }

func (r role) isFigure() bool { return r >= population && r <= expected }

// columns are those of each role: for one sex in a file that has a set for each, or else for grid.Both.
type columns struct {
	sex grid.Sex
	of  map[role]int

	isMeanTime    bool // the person-years are those of each of the population
	isOfSurvivors bool // the population leaves out those who died
}

func (c columns) has(roles ...role) bool {
	return slices.ContainsFunc(roles, func(r role) bool { _, ok := c.of[r]; return ok })
}

// size returns the role that says how many were at risk.
func (c columns) size() role {
	if c.has(personYears) {
		return personYears
	}
	return population
}

// cell returns a row's text for a role, or "" if the role has no column.
func (c columns) cell(row grid.Row, r role) string {
	if !c.has(r) {
		return ""
	}
	return row.Cell(c.of[r])
}

// roleOf says what a heading's column holds. One that is not the study's own, or is adjusted, has no role.
func roleOf(h heading.Heading, isStandard bool) role {
	isOwn := h.Whose <= heading.Observed || isStandard && (h.Quantity != heading.Deaths || h.Whose == heading.Standard)
	// "Expected" and "Exp" alone are deaths, where "General population" and "Reference" could be anything.
	isBareExpected := strings.HasPrefix(expected.String(), strings.ToLower(strings.TrimSuffix(h.Text, ".")))
	if isActualOrExpected(h) {
		h.Quantity = heading.Deaths
	}
	switch {
	case h.Quantity == heading.Age && h.Statistic == heading.UpperLimit:
		return lastAge
	case h.Quantity == heading.Age && h.Statistic <= heading.LowerLimit:
		return age
	case !sheet.IsEstimate(h) || h.Basis != 0:
		return noRole
	case h.Whose == heading.Expected && !isStandard && h.Per == 0 && (h.Quantity == heading.Deaths || isBareExpected):
		return expected
	case !isOwn:
		return noRole
	}
	switch h.Quantity {
	case heading.Sex:
		return sex
	case heading.Group:
		return category
	case heading.Population, heading.AtRisk, heading.Alive, heading.Share:
		return population
	case heading.PersonYears:
		return personYears
	case heading.Deaths:
		return deaths
	case heading.Rate, heading.DeathRate:
		return rate
	}
	switch {
	case h.Quantity == heading.Unknown && h.Whose == heading.Observed && h.Per == 0:
		return deaths
	case h.Quantity == heading.Mortality && h.Per != 0,
		h.Quantity == heading.Probability && (h.Span != 0 || h.Per > 100):
		return rate
	}
	return noRole
}

// namesFigures reports whether a row heads a column of people or deaths.
func namesFigures(row grid.Row) bool {
	isFigure := func(h heading.Heading) bool { return roleOf(h, true).isFigure() }
	return len(row.Cells) > 1 && slices.ContainsFunc(heading.ReadRow(row.Cells), isFigure)
}
