package curve

import (
	"fmt"
	"math"
	"slices"

	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// A tallied row has its survival beside its own counts.
type tallied struct{ years, survival, people, deaths float64 }

// checkNotAlone refuses figures that the counts beside them show to be each of one row, and not from entry.
// Beside bare times the counts could mean other things, so there they must account for every figure.
func (c *columns) checkNotAlone(points []point, edge heading.Edge) error {
	if c.Heading(c.value).Period == heading.Cumulative || edge == heading.Start {
		return nil
	}
	people := c.free(func(h heading.Heading) bool {
		return sheet.Holds(h, heading.AtRisk, heading.Alive, heading.Population)
	})
	for _, column := range append(people, c.atRisk) {
		rows := c.tally(points, column)
		if isNearerAlone(rows) && (edge == heading.End || areOwnShares(rows, lastDigit(points)/2)) {
			return fmt.Errorf("%s is of each interval alone, by its deaths and numbers at risk; multiply the "+
				"intervals' survivals together, give the counts as rows of `died` and `withdrawn`, "+
				"or name a cumulative column as `survival`", c.Name(c.value))
		}
	}
	return nil
}

func (c *columns) tally(points []point, people int) (rows []tallied) {
	for _, p := range points {
		if count := c.count(p.Row, people); count != nil && *count > 0 && p.events != nil {
			rows = append(rows, tallied{p.Years, p.Survival, *count, *p.events})
		}
	}
	return rows
}

// isNearerAlone reports whether 1 − deaths/people is much nearer to each survival than to its ratio to the one before.
func isNearerAlone(rows []tallied) bool {
	if len(rows) < 2 || !slices.ContainsFunc(rows, func(r tallied) bool { return r.years != rows[0].years }) {
		return false
	}
	var missAlone, missAsRatio float64
	for i, r := range rows[1:] {
		share := 1 - r.deaths/r.people
		missAlone += math.Abs(r.survival - share)
		missAsRatio += math.Abs(r.survival/rows[i].survival - share)
	}
	return 2*missAlone < missAsRatio
}

// areOwnShares reports whether every row's mortality is that of its n people, d deaths and w others who left:
//
//	d/n ≤ 1 − survival ≤ d/(n − w/2)
func areOwnShares(rows []tallied, rounding float64) bool {
	for i, r := range rows {
		left := r.people - r.deaths // after the last row, perhaps all
		if i+1 < len(rows) {
			left -= rows[i+1].people
		}
		least, most := r.deaths/r.people, r.deaths/(r.people-left/2)
		if mortality := 1 - r.survival; left < 0 || mortality < least-1.1*rounding || mortality > most+1.1*rounding {
			return false
		}
	}
	return true
}
