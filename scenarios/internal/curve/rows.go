package curve

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// A point is a row of the curve. Its Survival is the figure as written, until that is converted.
type point struct {
	grid.Row
	engine.Point
	isPercent      bool     // its cell has a percent sign, which has been applied
	atRisk, events *float64 // nil where the row has none
	fall           float64  // the share of those alive at the point before who have died by this one
}

// points reads the rows in the order of the file. It also returns the numbers of those that hold no point.
func (c *columns) points(unit Unit) (points []point, skipped []int, err error) {
	lastValue := 0
	isValued := map[string]bool{} // by time
	for _, row := range c.Rows {
		if !grid.IsMissing(row.Cell(c.value)) {
			lastValue = row.Number
			isValued[row.Cell(c.time)] = true
		}
	}
	for _, row := range c.Rows {
		// SPSS gives tied deaths a row each, and survival only in the last.
		isTied := c.events != none && grid.IsMissing(row.Cell(c.value)) && isValued[row.Cell(c.time)]
		if isTied || c.holdsNoPoint(row, row.Number > lastValue) {
			skipped = append(skipped, row.Number)
			continue
		}
		p, err := c.point(row, unit)
		if err != nil {
			return nil, nil, fmt.Errorf("row %d: %w", row.Number, err)
		}
		points = append(points, p)
	}
	if len(points) == 0 {
		return nil, nil, errors.New("the chosen columns are empty; check `columns`")
	}
	return points, skipped, nil
}

// holdsNoPoint accepts a note, a repeated header, a row of a longer curve in other columns, and one that only
// counts those at risk, as SAS writes for someone censored.
func (c *columns) holdsNoPoint(row grid.Row, isPastEnd bool) bool {
	time, value := row.Cell(c.time), row.Cell(c.value)
	switch {
	case grid.IsNumber(time) && grid.IsNumber(value):
		return false
	case c.IsHeader(row) || sheet.IsNote(row):
		return true
	case !grid.IsMissing(value):
		return false
	case grid.IsNumber(time):
		hasDeaths := !c.areEventsSummed && *cmp.Or(c.count(row, c.events), new(0.0)) > 0
		return !hasDeaths && (isPastEnd && isData(row) || grid.IsNumber(row.Cell(c.atRisk)))
	}
	return !sheet.StartsAsFigure(time)
}

// splitAtDecimals matches the middle of 1,5;0,9 when that is split at its commas.
var splitAtDecimals = lazy.Compile(`^\d+[;\t]\d+$`)

func (c *columns) point(row grid.Row, unit Unit) (point, error) {
	p := point{Row: row, isPercent: strings.HasSuffix(row.Cell(c.value), "%")}
	if width := len(c.Rows[0].Cells); width == 2 && c.HeaderWidth() <= width && sheet.CountNumbers(row) > width {
		return p, errors.New("it has more than two numbers; put quotes round a number that has a comma in it")
	}
	if slices.ContainsFunc(row.Cells, splitAtDecimals().MatchString) {
		return p, errors.New("its commas seem to be decimal marks, but were taken to part the columns; " +
			"remove the file's notes")
	}
	var err error
	if p.Years, err = c.years(row, unit); err != nil {
		return p, fmt.Errorf("the time %w; correct or remove the row", err)
	}
	if p.Survival, err = c.Numbers.Value(row.Cell(c.value)); err != nil {
		return p, fmt.Errorf("%w; correct or remove the row", err)
	}
	p.atRisk = c.count(row, c.atRisk)
	p.events = c.count(row, c.events)
	if cell := row.Cell(c.atRisk); c.isRiskNamed && p.atRisk == nil && !grid.IsMissing(cell) {
		return p, fmt.Errorf("at_risk %.40q is not a number of people; correct it, or leave it blank", cell)
	}
	return p, nil
}

func (c *columns) years(row grid.Row, unit Unit) (float64, error) {
	time, err := c.Numbers.Value(row.Cell(c.time))
	return time * max(c.Heading(c.time).Times, 1) / float64(unit), err
}

// riskOnly returns the rows that have a time and a number at risk, but no survival.
func (c *columns) riskOnly(unit Unit) (rows []point) {
	for _, row := range c.Rows {
		years, err := c.years(row, unit)
		if people := c.count(row, c.atRisk); err == nil && people != nil && grid.IsMissing(row.Cell(c.value)) {
			rows = append(rows, point{Row: row, Point: engine.Point{Years: years}, atRisk: people})
		}
	}
	return rows
}

// isRunningTotal reports whether a column of counts rises more than once and never falls.
func (c *columns) isRunningTotal(column int) bool {
	rises, last := 0, 0.0
	for _, row := range c.Rows {
		count := *cmp.Or(c.count(row, column), &last)
		if count < last {
			return false
		}
		if count > last {
			rises++
		}
		last = count
	}
	return rises > 1
}

func (c *columns) count(row grid.Row, column int) *float64 {
	count, err := c.Numbers.Count(row.Cell(column))
	if err != nil || count < 0 || count > 1e15 {
		return nil
	}
	return new(count * max(c.Heading(column).Times, 1))
}
