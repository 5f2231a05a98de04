package counts

import (
	"fmt"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
)

// adoptWiderPeople takes a "National population" or "National deaths" for the file's own, if it has no rival.
// Where only one of the pair is so headed, they may be of different people, and there is a warning.
func (f *reader) adoptWiderPeople() {
	var people, died, rated, adopted []int
	for column, h := range f.Headings {
		isWider := h.MayBeName && !grid.HasWord(h.Text, "standard", "exp", "predicted", "fitted", "modelled", "modeled")
		if isWider || h.IsWiderPopulation() {
			h = asOwn(h)
			adopted = append(adopted, column)
		}
		switch r := roleOf(h, false); {
		case r == population || r == personYears:
			people = append(people, column)
		case r == deaths:
			died = append(died, column)
		case r == rate:
			rated = append(rated, column)
		case r == noRole && h.Quantity == heading.Unknown && h.Text != "" && f.holdsFigures(column):
			return // it may be the study's own, in words that are not known
		}
	}
	if len(died) == 0 && len(people) == 1 && slices.Contains(adopted, people[0]) {
		died = rated // beside the study's own people, a "Reference rate" is never theirs
	}
	if len(people) != 1 || len(died) != 1 {
		return
	}
	pair := []int{people[0], died[0]}
	adopted = slices.DeleteFunc(adopted, func(column int) bool { return !slices.Contains(pair, column) })
	for _, column := range adopted {
		f.Headings[column] = asOwn(f.Headings[column])
	}
	if len(adopted) == 1 {
		f.Warn("column-not-observed", "has %s, which was taken for the population's own, as there is no other; "+
			"check that its deaths and people belong together", f.Name(adopted[0]))
	}
}

func asOwn(h heading.Heading) heading.Heading {
	if h.IsWiderPopulation() {
		h.Quantity = heading.Population
	}
	h.Whose = 0
	return h
}

// hasRole reports whether some column of counts has any of the roles.
func (f *reader) hasRole(roles ...role) bool {
	return slices.ContainsFunc(f.Headings, func(h heading.Heading) bool {
		return h.Quantity != heading.Share && slices.Contains(roles, roleOf(h, false))
	})
}

// adoptBareCount takes R's "event" or SEER*Stat's "Count" for deaths, in a file that has people and no other deaths.
// So it does whole numbers under the Dutch "Sterfte", which is the word for both deaths and mortality.
func (f *reader) adoptBareCount() {
	if f.hasRole(deaths) || !f.hasRole(population, personYears) {
		return
	}
	for column, h := range f.Headings {
		isSterfte := grid.HasWord(h.Text, "sterfte") && h.Quantity == heading.Mortality && h.Per == 0 &&
			f.holdsWholeNumbers(column)
		if isSterfte || strings.EqualFold(h.Text, "event") || strings.EqualFold(h.Text, "count") {
			f.Headings[column].Quantity = heading.Deaths
		}
	}
}

// warnOfNoDeaths names a column that may hold the deaths, in a file where none was taken to.
func (f *reader) warnOfNoDeaths() {
	if f.options.IsStandard || f.sets[0].has(deaths, rate) {
		return
	}
	for _, column := range f.unused() {
		h := f.Heading(column)
		isUnknown := h.Quantity == heading.Unknown && !h.HasSex && h.Text != "" && len(f.values(column)) > 0
		isDeadly := slices.Contains([]heading.Quantity{
			heading.Deaths, heading.Mortality, heading.Probability, heading.DeathRate, heading.Rate,
		}, h.Quantity)
		if (isUnknown || isDeadly) && h.Whose <= heading.Observed && h.Statistic == heading.Estimate {
			f.Warn("deaths-not-found", "has no column that was read as deaths; if %s holds them, "+
				"say so with `columns: {deaths: %d}`, or with `{rate: %[2]d}` if it holds rates", f.Name(column), column+1)
			return
		}
	}
}

var bracketedM = lazy.Compile(`[(\[][Mm][)\]]`)

// settleMillions tells from its figures whether "Population (M)" is in millions, or is of men.
func (f *reader) settleMillions() error {
	const mostMillions = 2000 // no stratum has more
	hasM := func(h heading.Heading) bool { return bracketedM().MatchString(h.Text) && !h.HasSex && h.Times == 0 }
	if slices.ContainsFunc(f.Headings, func(h heading.Heading) bool { return hasM(h) && h.Quantity == heading.Deaths }) {
		return nil
	}
	set := f.sets[0]
	column, ok := set.of[set.size()]
	if !ok || !hasM(f.Heading(column)) || slices.Max(append(f.values(column), 0)) > mostMillions {
		return nil
	}
	if f.holdsWholeNumbers(column) {
		return fmt.Errorf("%s could be in millions or of men; write `(millions)` or `(male)`", f.Name(column))
	}
	f.Headings[column].Times = 1e6
	return nil
}
