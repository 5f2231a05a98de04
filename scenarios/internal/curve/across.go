package curve

import (
	"slices"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

const turning = "Its times run across the page, so its rows are called columns here, and its columns rows."

// findTimes returns the place of a row of times, if the series under it have labels and fit it. Else it is −1.
func findTimes(rows []grid.Row, firstData int) int {
	first := slices.IndexFunc(rows[:firstData+1], holdsTimes)
	if first < 0 {
		return -1
	}
	series := slices.DeleteFunc(slices.Clone(rows[first+1:]), func(row grid.Row) bool { return !sheet.IsSeries(row) })
	isAstray := func(row grid.Row) bool {
		return isTimeCell(row.Cell(0)) || len(row.Cells) > len(rows[first].Cells) || holdsTimes(row)
	}
	if len(series) == 0 || slices.ContainsFunc(series, isAstray) {
		return -1
	}
	return first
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
