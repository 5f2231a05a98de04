package counts

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// sexOf returns the sex whose figures a column holds.
func (f *reader) sexOf(column int) grid.Sex {
	if h := f.Heading(column); h.HasSex {
		return h.Sex
	}
	return grid.Both
}

func (f *reader) findColumns() error {
	named := map[role]int{}
	for r := range lastAge {
		if name, ok := f.options.Columns[r.String()]; ok {
			column, err := f.Column(name)
			if err != nil {
				return err
			}
			named[r] = column
		}
	}
	f.dropShares()
	f.adoptFollowUp()
	f.adoptSurvived()
	f.adoptNotedPeriod()
	if !f.options.IsStandard {
		f.adoptWiderPeople()
		f.adoptBareCount()
	}
	for _, s := range f.sexes(named) {
		set, err := f.choose(s, named)
		if err != nil {
			return err
		}
		if !set.has(age, sex, category) && s == grid.Both || !set.has(population, personYears, deaths, rate) {
			return errors.New("it needs a column headed age, sex or category, and one headed population, " +
				"person_years, " +
				"deaths or rate; rename them, or use `columns`" + f.Understood())
		}
		if set.has(deaths) && !set.has(population, personYears, expected) && !f.options.IsStandard {
			return errors.New("its deaths have no column of the same people to be set against; " +
				"name one, as in `columns: {population: 2}` or `{person_years: 2}`" + f.Understood())
		}
		if set.isMeanTime && !set.has(population) {
			return fmt.Errorf("%s is each person's time, and needs their number; "+
				"name that column, as in `columns: {population: 2}`", f.Name(set.of[personYears]))
		}
		f.settleSurvivors(&set)
		f.sets = append(f.sets, set)
	}
	return nil
}

// candidates returns the columns that could have a role for a sex. A label serves every sex.
func (f *reader) candidates(r role, s grid.Sex, named map[role]int) []int {
	if column, ok := named[r]; ok {
		return []int{column}
	}
	taken := slices.Collect(maps.Values(named))
	var found []int
	for column, h := range f.Headings {
		isForSex := !r.isFigure() || f.sexOf(column) == s
		if roleOf(h, f.options.IsStandard) == r && isForSex && !slices.Contains(taken, column) {
			found = append(found, column)
		}
	}
	return found
}

// sexes returns those that have columns of their own, or else grid.Both. Beside each sex's, the columns for both are
// totals, unless they alone give both people and deaths.
func (f *reader) sexes(named map[role]int) []grid.Sex {
	for r := population; r <= expected; r++ {
		if column, ok := named[r]; ok && f.sexOf(column) != grid.Both {
			return []grid.Sex{f.sexOf(column)}
		}
	}
	extent := func(s grid.Sex) (parts int) {
		for _, pair := range [][2]role{{population, personYears}, {deaths, rate}} {
			if len(f.candidates(pair[0], s, named))+len(f.candidates(pair[1], s, named)) > 0 {
				parts++
			}
		}
		return parts
	}
	isNamed := slices.ContainsFunc(slices.Collect(maps.Keys(named)), role.isFigure)
	men, women, both := extent(grid.Male), extent(grid.Female), extent(grid.Both)
	switch {
	case isNamed, both >= max(men, women) && both > min(men, women), men+women == 0:
		return []grid.Sex{grid.Both}
	case men == 0:
		return []grid.Sex{grid.Female}
	case women == 0:
		return []grid.Sex{grid.Male}
	}
	return []grid.Sex{grid.Male, grid.Female}
}

// choose gives each role its one column.
func (f *reader) choose(s grid.Sex, named map[role]int) (columns, error) {
	set := columns{sex: s, of: map[role]int{}}
	isNamed := func(r role) bool { _, ok := named[r]; return ok }
	for _, r := range []role{age, lastAge, sex, personYears, population, deaths, rate, expected, category} {
		found := f.best(r, f.candidates(r, s, named))
		switch {
		// Person-years say more than people, and deaths more than a rate.
		case r == personYears && isNamed(population) && !isNamed(r) && !slices.ContainsFunc(found, f.isMean):
		case r == population && set.has(personYears) && !set.isMeanTime:
		case r == deaths && isNamed(rate) && !isNamed(r), r == rate && set.has(deaths):
		case r == lastAge && (!set.has(age) || f.Heading(set.of[age]).Statistic != heading.LowerLimit):
		case r == category && !isNamed(r) && set.has(age, sex) && !slices.ContainsFunc(found, f.namesStrata):
		case r == expected && !isNamed(r) && (len(found) > 1 || set.has(rate)):
		case r == expected && !isNamed(r) && set.has(deaths) && len(found) == 1 && !f.countAlike(found[0], set.of[deaths]):
		case len(found) > 1:
			return set, f.AskColumns(r.String(), found[0], found[1])
		case len(found) == 1:
			set.of[r] = found[0]
			set.isMeanTime = set.isMeanTime || r == personYears && f.isMean(found[0])
		}
	}
	return set, nil
}

// namesStrata reports whether a column of groups parts one population. Arms and cohorts are several.
func (f *reader) namesStrata(column int) bool {
	return grid.HasWord(f.Heading(column).Text, category.String(), "group", "stratum")
}

// best drops the columns that some part of a heading puts behind another.
func (f *reader) best(r role, found []int) []int {
	preferences := []func(heading.Heading) bool{
		func(h heading.Heading) bool { return h.Statistic == heading.Estimate },
		func(h heading.Heading) bool { return h.Event == "" },
		func(h heading.Heading) bool { return !isMoney(h) },
		func(h heading.Heading) bool { return h.Period != heading.Cumulative },
		func(h heading.Heading) bool { return !isInitial(h) },
		func(h heading.Heading) bool { return (h.Whose > heading.Observed) == f.options.IsStandard },
		func(h heading.Heading) bool { return h.Quantity != heading.Unknown && h.Quantity != heading.Alive },
		func(h heading.Heading) bool { return h.Quantity != heading.Share && h.Quantity != heading.Probability },
	}
	for _, isBetter := range preferences {
		found = sheet.Prefer(found, func(column int) bool { return isBetter(f.Heading(column)) })
	}
	if r == category {
		found = sheet.Prefer(found, f.namesStrata)
	}
	return found
}
