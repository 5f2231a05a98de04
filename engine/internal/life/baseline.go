package life

import (
	"slices"

	"github.com/exact-edr/edr/engine/internal/mixture"
	"github.com/exact-edr/edr/engine/internal/notes"
	"github.com/exact-edr/edr/lifetables"
)

// periodOf returns a baseline with every part at one year: the given one, its own, or its latest.
func periodOf(baseline mixture.Baseline, year int, warn notes.Warner) mixture.Baseline {
	baseline = slices.Clone(baseline)
	for k := range baseline {
		part := &baseline[k]
		_, isPeriod := mixture.Period(*part)
		switch {
		case year != 0:
			part.Year = year
		case !isPeriod:
			part.Year = Latest(*part)
			warn("individual-year", "it needs one period table, so the latest, %s %d, is used; "+
				"an individual's `year` picks another", part.Table.Name, part.Year)
		}
	}
	return baseline
}

// movingFrom returns a baseline that follows the calendar, and the year in which it starts:
// the given one, or else the latest of the years that periodOf would use.
func movingFrom(baseline mixture.Baseline, year int, warn notes.Warner) (mixture.Baseline, int) {
	if year == 0 {
		for _, part := range periodOf(baseline, 0, notes.Ignore) {
			own, _ := mixture.Period(part)
			year = max(year, own)
		}
		if year != 0 {
			warn("individual-year", "rates move on along the calendar from %d; "+
				"an individual's `year` picks another start", year)
		}
	}
	baseline = slices.Clone(baseline)
	for k, part := range baseline {
		if len(part.Table.Years()) > 1 {
			baseline[k].Year = 0
			continue
		}
		warn("calendar-one-year", "%s has the rates of one year only, so they do not move on with `calendar`; "+
			"use a table of many years, such as `baseline: {country: NAME}`", part.Table.Name)
	}
	return baseline, year
}

// Latest returns a part's last year that is no projection, or its first if all are.
func Latest(part mixture.BaselinePart) int {
	const lastObserved = 2024
	isProjected := func(w lifetables.Warning) bool { return w.Code == "table-projected" }
	years := part.Table.Years()
	for _, year := range slices.Backward(years) {
		if year > lastObserved || part.Through != 0 && year > part.Through {
			continue
		}
		schedule, err := part.Table.Schedule(year, part.Table.Sexes(year)[0])
		if err != nil || !slices.ContainsFunc(schedule.Warnings, isProjected) {
			return year
		}
	}
	return years[0]
}
