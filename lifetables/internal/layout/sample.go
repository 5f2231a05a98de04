package layout

import (
	"slices"

	"github.com/exact-edr/edr/lifetables/grid"
)

// runsAcross reports whether a row is a header of rising ages.
func runsAcross(row grid.Row) bool {
	run, previous := 0, grid.Age{From: -1, To: -1}
	for _, cell := range row.Cells {
		age, ok := grid.ParseAge(cell)
		if ok && age.From > previous.From && (run == 0 || age.From <= previous.To+5) {
			run, previous = run+1, age
		} else if run > 0 {
			return false
		}
	}
	return run >= 8
}

func isAge(cell string) bool {
	_, ok := grid.ParseAge(cell)
	return ok
}

func isSpecificAge(cell string) bool {
	age, ok := grid.ParseAge(cell)
	return ok && age.Kind < grid.AllAges
}

// mostly reports whether over half of a column's filled cells pass the test.
func mostly(sample []grid.Row, c int, test func(string) bool) bool {
	balance := 0
	for _, row := range sample {
		if cell := row.Cell(c); grid.IsMissing(cell) {
			continue
		} else if test(cell) {
			balance++
		} else {
			balance--
		}
	}
	return balance > 0
}

// hasFigures reports whether a column holds numbers, or so far only marks for missing ones.
func hasFigures(sample []grid.Row, c int) bool {
	return slices.ContainsFunc(sample, func(row grid.Row) bool { return grid.IsNumber(row.Cell(c)) }) ||
		!slices.ContainsFunc(sample, func(row grid.Row) bool { return !grid.IsMissing(row.Cell(c)) })
}
