package curve

import (
	"slices"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

const turning = "Its times run across the page, so its rows are called columns here, and its columns rows."

// findTimes returns a row of times, if the series under it have labels and fit it.
func findTimes(rows []grid.Row, firstData int) (sheet.Axis, bool) {
	isAxis := func(row grid.Row) bool {
		row.Cells, _ = withoutName(row.Cells)
		return holdsTimes(row)
	}
	first := slices.IndexFunc(rows[:firstData+1], isAxis)
	if first < 0 {
		return sheet.Axis{}, false
	}
	series := slices.DeleteFunc(slices.Clone(rows[first+1:]), func(row grid.Row) bool { return !sheet.IsSeries(row) })
	labelsAreGroups := sheet.NamesGroups(rows[first].Cell(0))
	isAstray := func(row grid.Row) bool {
		mayBeTime := !labelsAreGroups && isTimeCell(row.Cell(0))
		return mayBeTime || len(row.Cells) > len(rows[first].Cells) || isAxis(row)
	}
	cells, name := withoutName(rows[first].Cells)
	return sheet.Axis{Place: first, Cells: cells, Name: name}, len(series) > 0 && !slices.ContainsFunc(series, isAstray)
}

var (
	namedTime = lazy.Compile(`^([\d.]+[ -]?\pL{2,9}),? (.+)$`)
	unitFirst = lazy.Compile(`^(\pL{2,9}) (\d{1,3})$`)
)

// withoutName parts cells such as "1-year OS" and "5-year OS" into their times and the one curve that they all name.
// Cells that name several things, or no curve, stay as they are. "Year 5" becomes "5 Year".
func withoutName(cells []string) (times []string, name string) {
	times = slices.Clone(cells)
	for i, cell := range cells {
		if time := unitFirst().ReplaceAllString(cell, "$2 $1"); i > 0 && hasUnit(time) {
			times[i] = time
		}
		match := namedTime().FindStringSubmatch(cell)
		if match == nil || !hasUnit(match[1]) {
			continue
		}
		h := heading.Read(match[2])
		isOnlyScale := isVague(h) && h.Per != 0 && h.Rest == "" && h.Event == "" && h.Statistic == heading.Estimate
		if name != "" && name != match[2] || !isCurve(h) && !isOnlyScale {
			return cells, ""
		}
		times[i], name = match[1], match[2]
	}
	return times, name
}

// isTimeCell accepts 12, "12 months" and a first interval, but not the labels "95% CI" and 40-49.
func isTimeCell(cell string) bool {
	interval, isInterval := splitInterval(cell)
	return grid.IsNumber(cell) || hasUnit(cell) || isInterval && (interval.edges[0] == "0" || interval.units[1] != 0)
}

// holdsTimes accepts a row such as "Months, 0, 12, 24" or "Group, N, 1 year, 5 years": most of it is times.
func holdsTimes(row grid.Row) bool {
	if len(row.Cells) < 3 || sheet.StartsAsFigure(row.Cell(0)) {
		return false
	}
	isHeaded := isTime(heading.Read(row.Cell(0))) || grid.HasWord(row.Cell(0), "interval") && isTimeCell(row.Cell(1))
	times, others := 0, 0
	for _, cell := range row.Cells[1:] {
		switch {
		case hasUnit(cell), cell == "0", isHeaded && (grid.IsNumber(cell) || isInterval(cell)):
			times++
		case cell != "":
			others++
		}
	}
	return times >= max(2, others)
}
