package curve

import (
	"slices"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

const turning = "Its times run across the page, so its rows are called columns here, and its columns rows."

// holdsTimes accepts a row such as "Months, 0, 12, 24" or "Group, 1 year, 5 years".
func holdsTimes(row grid.Row) bool {
	if len(row.Cells) < 3 || sheet.StartsAsFigure(row.Cell(0)) {
		return false
	}
	isHeaded := isTime(heading.Read(row.Cell(0)))
	return !slices.ContainsFunc(row.Cells[1:], func(cell string) bool {
		return !hasUnit(cell) && cell != "0" && (!isHeaded || !grid.IsNumber(cell) && !isInterval(cell))
	})
}
