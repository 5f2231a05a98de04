package curve

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// Roles are what `columns` can name.
var Roles = []string{"time", "survival", "mortality", "cumulative_hazard", "at_risk", "events"}

// none stands for a role that has no column.
const none = -1

type columns struct {
	*sheet.Sheet
	time, value, atRisk, events int
	named                       heading.Quantity // what `columns` says that the value is, or Unknown
	isRiskNamed                 bool
	areEventsSummed             bool              // as in SAS's "Number Failed"
	numeric                     []int             // the columns that hold figures
	shares                      []int             // those whose cells are a count and its percent
	intervals                   map[int]intervals // by the column of their starts
	numbering                   numbering
	block                       block // the curve's columns, among others side by side
}

func findColumns(s *sheet.Sheet, options Options) (*columns, error) {
	c := &columns{Sheet: s, time: none, value: none, atRisk: none, events: none, block: block{to: math.MaxInt}}
	c.shares = simplify(s, options.Unit)
	c.intervals = findIntervals(s, options.Unit)
	c.numeric = numericColumns(s.Rows)
	c.settleHeadings()
	if err := c.takeNamed(options.Columns); err != nil {
		return nil, err
	}
	if err := c.keepBlock(); err != nil {
		return nil, err
	}
	if err := c.findAxes(); err != nil {
		return nil, err
	}
	c.settleNumbering()
	if c.atRisk == none {
		atRisk := c.ownCounts(func(h heading.Heading) bool { return h.Quantity == heading.AtRisk })
		c.atRisk = only(sheet.Prefer(atRisk, func(column int) bool {
			h := c.Heading(column)
			return h.Edge == heading.Start || grid.HasWord(h.Text, "entering")
		}))
	}
	if c.events == none {
		events := c.ownCounts(func(h heading.Heading) bool {
			return sheet.Holds(h, heading.Deaths, heading.Status) && h.Period != heading.Cumulative
		})
		c.events = only(sheet.Prefer(events, func(column int) bool { return !c.holdsFractions(column) }))
	}
	c.areEventsSummed = c.isRunningTotal(c.events)
	return c, cmp.Or(c.checkTime(), c.checkRivals())
}

// numericColumns returns the columns in which most of what is written is numbers.
func numericColumns(rows []grid.Row) []int {
	var lead []int // of numbers over other text
	for _, row := range rows {
		if !isData(row) {
			continue
		}
		for c, cell := range row.Cells {
			if c == len(lead) {
				lead = append(lead, 0)
			}
			if grid.IsNumber(cell) {
				lead[c] += 2
			} else if !grid.IsMissing(cell) {
				lead[c]--
			}
		}
	}
	var numeric []int
	for c := range lead {
		if lead[c] > 0 {
			numeric = append(numeric, c)
		}
	}
	return numeric
}

func (c *columns) takeNamed(named map[string]string) error {
	quantities := map[string]heading.Quantity{
		"survival": heading.Survival, "mortality": heading.Probability, "cumulative_hazard": heading.CumulativeHazard,
	}
	for _, role := range Roles {
		name, ok := named[role]
		if !ok {
			continue
		}
		column, err := c.Column(name)
		if err != nil {
			return err
		}
		if role == "time" && c.endsIntervals(column) {
			column--
		}
		if c.isTaken(column) {
			return fmt.Errorf("%s is named twice; give %s another", c.Name(column), role)
		}
		switch role {
		case "time":
			c.time = column
		case "at_risk":
			c.atRisk, c.isRiskNamed = column, true
		case "events":
			c.events = column
		default:
			c.value, c.named = column, quantities[role]
		}
	}
	return nil
}

func (c *columns) isTaken(column int) bool {
	return slices.Contains([]int{c.time, c.value, c.atRisk, c.events}, column) || c.endsIntervals(column)
}

func (c *columns) endsIntervals(column int) bool {
	opened, ok := c.intervals[column-1]
	return ok && opened.endColumn == column
}

// free returns the columns without a role that hold the study's own figures, and have a wanted heading.
func (c *columns) free(wanted func(heading.Heading) bool) []int {
	return slices.DeleteFunc(slices.Clone(c.numeric), func(column int) bool {
		h := c.Heading(column)
		return c.isTaken(column) || !sheet.IsEstimate(h) || !sheet.IsOwn(h) || !wanted(h)
	})
}

func only(columns []int) int {
	if len(columns) != 1 {
		return none
	}
	return columns[0]
}

// findAxes finds the time and the value by their headings, or else as the only columns that are left.
func (c *columns) findAxes() error {
	if c.time == none {
		times := c.timeColumns()
		times = sheet.Prefer(times, func(column int) bool { return c.intervals[column].ends != nil })
		times = sheet.Prefer(times, func(column int) bool { return c.Heading(column).Edge != heading.Start })
		if len(times) > 1 && len(c.numeric) > 2 {
			return c.AskColumns("time", times[0], times[1])
		}
		c.time = only(times)
	}
	if c.value == none {
		values := c.valueColumns()
		if len(values) > 1 {
			likeliest := sheet.Prefer(values, c.runsOneWay)[0]
			other := slices.IndexFunc(values, func(column int) bool { return column != likeliest })
			return c.askValue(likeliest, values[other])
		}
		c.value = only(values)
	}
	if c.value == none && len(c.numeric) > 2 {
		c.value = only(c.sharesDead())
	}
	if err := c.checkUnread(); err != nil {
		return err
	}
	left := c.leftOver()
	switch {
	case c.time == none && c.value == none && len(left) == 2:
		c.time, c.value = left[0], left[1]
		if c.startsAtTop(c.time) && !c.startsAtTop(c.value) {
			c.time, c.value = c.value, c.time
		}
		if !c.mayBeTime(c.time) {
			return c.unclear()
		}
	case c.time == none && c.value != none:
		c.time = only(slices.DeleteFunc(left, func(column int) bool { return !c.mayBeTime(column) }))
	case c.value == none && c.time != none:
		c.value = only(left)
	}
	if c.time != none && c.value != none {
		return nil
	}
	status := c.free(func(h heading.Heading) bool { return h.Quantity == heading.Status })
	if c.value == none && len(status) > 0 {
		return c.patientsError(status[0])
	}
	return c.unclear()
}

// timeColumns returns the columns of figures that are headed as time since entry, or hold its intervals.
// Intervals that label rows, as a band of years since diagnosis may, have fewer values than the true times.
func (c *columns) timeColumns() []int {
	times := slices.DeleteFunc(slices.Clone(c.numeric), func(column int) bool {
		h := c.Heading(column)
		isHeaded := isTime(h) && sheet.IsEstimate(h) && sheet.IsOwn(h) || h.Quantity == heading.Unknown && h.Edge != 0
		isOther := c.isTaken(column) && column != c.time
		return isOther || !isHeaded && c.intervals[column].ends == nil
	})
	times = sheet.Prefer(times, func(column int) bool { return !c.holdsCalendarYears(column) })
	return sheet.Prefer(times, func(column int) bool {
		ends := c.intervals[column].ends
		return ends == nil || len(slices.Compact(slices.Sorted(maps.Values(ends)))) == len(ends)
	})
}

// leftOver returns the columns that could be an axis, though no heading says so.
func (c *columns) leftOver() []int {
	if len(c.numeric) == 2 {
		return slices.DeleteFunc(slices.Clone(c.numeric), func(column int) bool {
			h := c.Heading(column)
			return c.isTaken(column) || !sheet.IsOwn(h) && !h.MayBeName
		})
	}
	left := c.free(func(heading.Heading) bool { return true })
	if isIndexed := len(c.Headings) > 0 && c.Heading(0).Text == ""; isIndexed {
		left = slices.DeleteFunc(left, func(column int) bool { return column == 0 })
	}
	return sheet.Prefer(left, func(column int) bool {
		return !sheet.Holds(c.Heading(column), heading.AtRisk, heading.Censored)
	})
}

// valueColumns returns the columns that could be the curve, less those that any part of a heading puts behind another.
func (c *columns) valueColumns() []int {
	values := c.free(func(h heading.Heading) bool {
		return sheet.Holds(h, heading.Survival, heading.Probability, heading.Mortality, heading.CumulativeHazard,
			heading.Alive, heading.Value, heading.Share) || h.Quantity == heading.Unknown && h.Whose == heading.Observed
	})
	for _, isBetter := range []func(heading.Heading) bool{
		func(h heading.Heading) bool { return h.Period == 0 || h.Period == heading.Cumulative },
		func(h heading.Heading) bool { return h.Statistic == heading.Estimate || h.Quantity == heading.Survival },
		func(h heading.Heading) bool { return h.Event == "" },
		func(h heading.Heading) bool { return h.Quantity != heading.Alive },
		func(h heading.Heading) bool { return h.Quantity != heading.CumulativeHazard },
		func(h heading.Heading) bool { return h.Basis == 0 },
	} {
		values = sheet.Prefer(values, func(column int) bool { return isBetter(c.Heading(column)) })
	}
	values = sheet.Prefer(values, func(column int) bool {
		return !slices.Contains(c.shares, column) || c.Heading(column).Quantity == heading.Survival
	})
	values = c.withoutFactors(values)
	// Beside "Cumulative proportion surviving", a bare "Proportion surviving" is that of each interval.
	return sheet.Prefer(values, func(column int) bool {
		h := c.Heading(column)
		return !slices.ContainsFunc(values, func(other int) bool {
			o := c.Heading(other)
			isSame := o.Quantity == h.Quantity && o.Rest == h.Rest && o.HasSex == h.HasSex && o.Sex == h.Sex
			return isSame && h.Period == 0 && o.Period == heading.Cumulative
		})
	})
}

// sharesDead returns the columns that are headed as deaths but hold fractions, as Stata's "failure" does.
func (c *columns) sharesDead() []int {
	deaths := c.free(func(h heading.Heading) bool { return h.Quantity == heading.Deaths })
	return slices.DeleteFunc(deaths, func(column int) bool { return !c.holdsFractions(column) })
}

// holdsFractions reports whether a column's figures lie from 0 to 1, and are not just those two.
func (c *columns) holdsFractions(column int) bool {
	hasFraction := false
	for _, row := range c.Rows {
		value, _ := c.Numbers.Value(row.Cell(column)) // 0 for a note
		if value < 0 || value > 1 {
			return false
		}
		hasFraction = hasFraction || value > 0 && value < 1
	}
	return hasFraction
}
