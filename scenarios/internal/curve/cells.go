package curve

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// withUnit matches a time as SEER*Stat and papers print it: "12 mo", "5-year".
var withUnit = lazy.Compile(`^([\d.,]+)[ -]?(\pL{2,9})\.?$`)

// splitUnit returns the figure in a cell that also has a unit of time, and that unit, which is 0 for any other cell.
func splitUnit(cell string) (figure string, unit Unit) {
	if match := withUnit().FindStringSubmatch(cell); match != nil {
		return match[1], heading.Read(match[2]).Unit
	}
	return cell, 0
}

// countFigures returns how many of a row's cells are numbers, or hold one with a remark or a unit.
// Only one interval counts, since a row of several heads columns of ages or years.
func countFigures(row grid.Row) int {
	count, intervals := 0, 0
	for _, cell := range row.Cells {
		switch {
		case grid.IsNumber(cell), isRemarked(cell), hasUnit(cell):
			count++
		case isInterval(cell):
			intervals = 1
		}
	}
	return count + intervals
}

func hasUnit(cell string) bool {
	_, unit := splitUnit(cell)
	return unit != 0
}

// simplify leaves only the figure in cells that have a remark too, and in a column whose every time has a unit.
// It returns the columns that held counts with their percents.
func simplify(s *sheet.Sheet, given Unit) (shares []int) {
	for column := range s.Headings {
		if dropRemarks(s, column) {
			shares = append(shares, column)
		}
		dropUnits(s, column, given)
	}
	return shares
}

// dropUnits moves the unit from a column's times to its heading.
func dropUnits(s *sheet.Sheet, column int, given Unit) {
	h, units := s.Headings[column], unitsOf(s.Rows, column)
	if len(units) < 2 || h.Quantity == heading.Age {
		return
	}
	if isCurve(h) { // the corner says what the other columns hold
		s.Titles = append(s.Titles, h.Text)
	}
	unit := commonUnit(units, cmp.Or(given, h.Unit))
	s.Headings[column] = heading.Heading{Text: h.Text, Quantity: heading.Time, Unit: unit, Event: h.Event, Edge: h.Edge}
	for _, row := range s.Rows {
		figure, own := splitUnit(row.Cell(column))
		if time, err := s.Numbers.Value(figure); err == nil && own != 0 {
			row.Cells[column] = cellOf(time * float64(unit) / float64(own))
		}
	}
}

// commonUnit returns the unit in which to put times: their own, or if they have several the stated one, or else years.
func commonUnit(units []Unit, stated Unit) Unit {
	if slices.Min(units) == slices.Max(units) {
		return units[0]
	}
	return cmp.Or(stated, heading.Years)
}

// cellOf writes a number so that it reads the same under either decimal mark.
func cellOf(number float64) string { return strconv.FormatFloat(number, 'e', -1, 64) }

// unitsOf returns the unit of each of a column's times, if all but a bare 0 are written with one.
func unitsOf(rows []grid.Row, column int) (units []Unit) {
	for _, row := range rows {
		if !isData(row) || row.Cell(column) == "0" {
			continue
		}
		_, unit := splitUnit(row.Cell(column))
		if unit == 0 {
			return nil
		}
		units = append(units, unit)
	}
	return units
}
