package parse

import (
	"cmp"
	"slices"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/scenarios/internal/yamlnode"
)

var lifeTableForm = form{
	keys:  []string{"died"},
	takes: withTime("withdrawn", "entered"),
	rows:  (*parser).lifeTable,
}

func (p *parser) lifeTable(rows []row) resolver {
	written := make(engine.LifeTable, len(rows))
	entered := make([]*float64, len(rows))
	for i, r := range rows {
		before := written[max(i-1, 0)].Years
		switch {
		case r.time == nil:
			r.at.Fail("this row has no time; add years, months or days if all were followed that long, " +
				"or else `mean_follow_up` or `person_years`")
		case r.years >= 0 && r.years < before+shortest/2:
			r.time.Fail("life-table rows count from the row before, so their times must rise from 0; " +
				"give the end of each interval, in order")
		}
		written[i].Years = r.years
		written[i].Died, _ = r.figure.Count()
		written[i].Withdrawn, _ = r.Get("withdrawn").Count()
		entered[i] = yamlnode.Optional(r.Get("entered").Count())
	}
	return func(c *engine.Cohort) engine.Outcome {
		left := c.Size
		switch {
		case left == 0 && entered[0] == nil:
			rows[0].at.Fail("life-table rows need the number at the start; " +
				"add `entered` to this row, or `size` to the cohort")
			return nil
		case left == 0 && !c.DelayedEntry:
			c.Size, left = *entered[0], *entered[0]
		}
		table := slices.Clone(written)
		for i, r := range rows {
			t := &table[i]
			t.Entered = left
			if entered[i] != nil {
				t.Entered = *entered[i]
			}
			if t.Entered == 0 && t.Died+t.Withdrawn == 0 && i > 0 {
				p.warn("nobody-left", "nobody is under observation after %.4g years, so later rows are left out",
					table[i-1].Years)
				return table[:i]
			}
			if !p.clean(func() { p.checkCounts(r, *t, left, c.DelayedEntry) }) {
				return nil
			}
			p.checkDeathsPercent(r, cmp.Or(c.Size, t.Entered), t.Entered)
			left = t.Entered - t.Died - t.Withdrawn
		}
		p.warnOfRunningTotals(rows, table)
		return table
	}
}

// checkCounts holds a row to the number that the row before left.
func (p *parser) checkCounts(r row, t engine.LifeTableRow, left float64, isDelayed bool) {
	switch {
	case t.Entered > left && !isDelayed:
		r.Get("entered").Fail("entered %.0f is more than the %.0f people left, and a risk set cannot grow; "+
			"correct the counts, "+ifPeopleJoined, t.Entered, left)
	case t.Died+t.Withdrawn > t.Entered:
		r.figure.Fail("died and withdrawn come to %.0f, more than the %.0f people who entered this interval; "+
			"give counts since the row before, not running totals", t.Died+t.Withdrawn, t.Entered)
	case t.Entered == 0:
		r.at.Fail("nobody entered the first interval; correct `entered`")
	case t.Entered < left && !isDelayed:
		p.warn("entered-short", "%.0f people are neither dead, withdrawn nor entered at the row for %.4g years; "+
			"they were taken to have left before it", left-t.Entered, t.Years)
	}
}
