package curve

import (
	"fmt"
	"math"
	"slices"

	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// A stage is one row's figure, as a survival, with the share that its counts allow to have died since the row before.
type stage struct{ survival, least, most float64 }

// The stages of a table are one way to read its counts. They are nil if the counts cannot be read so.
type stages []stage

// fitAlone reports whether each figure is that of its own stage, to within half of its last digit.
func (all stages) fitAlone(digit float64) bool {
	return all != nil && !slices.ContainsFunc(all, func(s stage) bool {
		return !isBetween(s.survival, 1-s.most, 1-s.least, digit)
	})
}

// fitFromEntry reports whether the figures can be the roundings of one curve that goes through all the stages.
func (all stages) fitFromEntry(digit float64) bool {
	low, high := 1.0, 1.0
	for _, s := range all {
		low, high = low*(1-s.most), high*(1-s.least)
		if !isBetween(s.survival, low, high, digit) {
			return false
		}
		low, high = max(low, s.survival-halfDigit*digit), min(high, s.survival+halfDigit*digit)
	}
	return all != nil
}

// halfDigit has a little to spare, for figures that were rounded twice.
const halfDigit = 0.55

func isBetween(figure, low, high, digit float64) bool {
	return figure >= low-halfDigit*digit && figure <= high+halfDigit*digit
}

// checkNotAlone refuses figures that fit the counts beside them if each is of its own row, and not if it is from entry.
func (c *columns) checkNotAlone(points []point, edge heading.Edge) error {
	if c.Heading(c.value).Period == heading.Cumulative || edge == heading.Start {
		return nil
	}
	people := c.free(func(h heading.Heading) bool {
		return sheet.Holds(h, heading.AtRisk, heading.Alive, heading.Population)
	})
	digit := lastDigit(points)
	fitsAlone := false
	for _, column := range append(people, c.atRisk) {
		rows := tallies(points, func(p point) *float64 { return c.count(p.Row, column) })
		for _, reading := range []stages{stagesFromStart(rows), stagesToEnd(rows)} {
			if reading.fitFromEntry(digit) {
				return nil
			}
			fitsAlone = fitsAlone || reading.fitAlone(digit)
		}
	}
	if !fitsAlone {
		return nil
	}
	return fmt.Errorf("%s is of each interval alone, by its deaths and numbers at risk; multiply the intervals' "+
		"survivals together, or name a cumulative column as `survival`; if it is cumulative already, head it so",
		c.Name(c.value))
}

// A tallied row has its survival beside its own counts.
type tallied struct{ survival, people, deaths float64 }

// tallies returns the rows that have both counts, until nobody is left. With fewer than two it returns none.
func tallies(points []point, people func(point) *float64) (rows []tallied) {
	for _, p := range points {
		count := people(p)
		if count == nil || p.events == nil || *count == 0 || p.Survival <= 0 {
			break
		}
		rows = append(rows, tallied{p.Survival, *count, *p.events})
	}
	if len(rows) < 2 {
		return nil
	}
	return rows
}

// stagesFromStart takes a row's n to be those who entered its interval. With d deaths and n′ who entered the next,
//
//	d/n ≤ mortality ≤ d/(n′ + d)
func stagesFromStart(rows []tallied) (all stages) {
	for i, r := range rows {
		next := 0.0
		if i+1 < len(rows) {
			next = rows[i+1].people
		}
		if next+r.deaths > r.people {
			return nil
		}
		all = append(all, stage{r.survival, r.deaths / r.people, r.deaths / max(next+r.deaths, 1)})
	}
	return all
}

// stagesToEnd is stagesFromStart for numbers that are those left at each row's time, as in R's summaries.
// A few of a row's deaths may fall on that very time, and so be still at risk.
func stagesToEnd(rows []tallied) (all stages) {
	entered := math.Inf(1)
	for _, r := range rows {
		stillAtRisk := min(r.deaths/10+1, r.deaths)
		if entered-r.people < r.deaths-stillAtRisk {
			return nil
		}
		all = append(all, stage{r.survival, r.deaths / entered, r.deaths / (r.people + r.deaths - stillAtRisk)})
		entered = r.people
	}
	return all
}
