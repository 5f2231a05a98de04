package curve

import (
	"errors"
	"fmt"
	"slices"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// askValue is the error for two columns that could each be the curve. It suggests the first.
func (c *columns) askValue(a, b int) error { return c.AskColumns(c.roleOf(a), a, b) }

// roleOf returns the key under `columns` that suits a curve's column.
func (c *columns) roleOf(column int) string {
	switch h := c.Heading(column); {
	case h.Quantity == heading.CumulativeHazard:
		return "cumulative_hazard"
	case h.Quantity != heading.Survival && c.rises(column):
		return "mortality"
	}
	return "survival"
}

// figures returns the numbers in a column.
func (c *columns) figures(column int) (values []float64) {
	for _, row := range c.Rows {
		if value, err := c.Numbers.Value(row.Cell(column)); err == nil {
			values = append(values, value)
		}
	}
	return values
}

// rises reports whether a column's last figure is above its first.
func (c *columns) rises(column int) bool {
	values := c.figures(column)
	return len(values) > 1 && values[len(values)-1] > values[0]
}

// runsOneWay reports whether a column's figures never rise or never fall, as those of each interval alone seldom do.
func (c *columns) runsOneWay(column int) bool {
	values := c.figures(column)
	if !c.rises(column) {
		slices.Reverse(values)
	}
	return slices.IsSorted(values)
}

// checkUnread refuses to put another column in the place of one that is headed as an axis, but cannot be read.
func (c *columns) checkUnread() error {
	for column, h := range c.Headings {
		isWanted := c.time == none && (isTime(h) || mayHeadIntervals(h) && h.Period == heading.Interval) ||
			c.value == none && isCurve(h) && sheet.IsOwn(h) || column == c.value
		if !isWanted || slices.Contains(c.numeric, column) || !c.block.has(column) {
			continue
		}
		for _, row := range c.Rows {
			cell := row.Cell(column)
			switch {
			case !isData(row) || grid.IsMissing(cell) || grid.IsNumber(cell):
			case isRemarked(cell):
				return fmt.Errorf("row %d: in %s either figure of %.40q could be the curve; "+
					"end the heading with `n (%%)` or with `%% (SE)`", row.Number, c.Name(column), cell)
			default:
				return fmt.Errorf("row %d: %s has %.40q, which is not a number; write a time as 12, 12 months "+
					"or 0-12, and survival as 0.9 or 90%%", row.Number, c.Name(column), cell)
			}
		}
	}
	return nil
}

func (c *columns) unclear() error {
	return errors.New("it is unclear which two columns are the curve; " +
		"name them, as in `columns: {time: 1, survival: 2}`" +
		c.Understood())
}

// startsAtTop reports whether a column opens at 1 or 100 while the row also has a 0.
func (c *columns) startsAtTop(column int) bool {
	value, _ := c.Numbers.Value(c.Rows[0].Cell(column))
	return (value == 1 || value == 100) && slices.ContainsFunc(c.Rows[0].Cells, func(cell string) bool {
		other, err := c.Numbers.Value(cell)
		return err == nil && other == 0
	})
}
