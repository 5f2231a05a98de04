package curve

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// A placing is a follow-up table's figures, each moved to the edge of its interval at which it stands.
type placing struct {
	edge    heading.Edge // of the curve; 0 if the times are not intervals
	risk    []point
	endless []int   // the rows whose end is not known
	opens   float64 // the years at which the first interval starts
}

// holdsIntervals reports whether the times are intervals, or their starts alone.
func (c *columns) holdsIntervals(points []point) bool {
	if _, ok := c.intervals[c.time]; ok {
		return true
	}
	time, value := c.Heading(c.time), c.Heading(c.value)
	hasLossAtEntry := points[0].Years == 0 && !isUntouched(points)
	return time.Edge == heading.Start || c.numberedWidth(points) > 0 ||
		hasLossAtEntry && (value.Edge == heading.End || grid.HasWord(time.Text, "interval"))
}

// isUntouched reports whether nobody has died by the first of some figures as written.
func isUntouched(points []point) bool {
	first, last := points[0].Survival, points[len(points)-1].Survival
	isFull := first >= 1 && first == math.Pow10(int(math.Round(math.Log10(first)))) && last <= first
	return first == 0 || isFull
}

// place moves a follow-up table's points, which stand at their intervals' starts, to where their figures belong.
// Numbers at risk are those who enter the interval, unless their heading says otherwise.
func (c *columns) place(points []point, unit Unit) ([]point, placing, error) {
	if c.Heading(c.time).Midpoint && c.Heading(c.value).Edge != 0 && c.intervals[c.time].ends == nil {
		return nil, placing{}, fmt.Errorf("%s has the middles of intervals, but %s stands at an edge; "+
			"write the intervals as 0-1, 1-2", c.Name(c.time), c.Name(c.value))
	}
	if !c.holdsIntervals(points) {
		return points, placing{}, nil
	}
	if err := c.checkOneCurve(points); err != nil {
		return nil, placing{}, err
	}
	points = slices.Clone(points)
	slices.SortStableFunc(points, func(a, b point) int { return cmp.Compare(a.Years, b.Years) })
	starts, ends, err := c.edges(points, unit)
	if err != nil {
		return nil, placing{}, err
	}
	table := placing{opens: starts[0] / float64(unit)}
	if table.edge, err = c.valueEdge(points, ends[0]); err != nil {
		return nil, placing{}, err
	}
	var placed []point
	for i, p := range points {
		at := map[heading.Edge]float64{heading.Start: starts[i] / float64(unit), heading.End: ends[i] / float64(unit)}
		if years := at[cmp.Or(c.Heading(c.atRisk).Edge, heading.Start)]; !math.IsInf(years, 1) {
			table.risk = append(table.risk, point{Row: p.Row, Point: engine.Point{Years: years}, atRisk: p.atRisk})
		}
		p.Years, p.atRisk = at[table.edge], nil
		if math.IsInf(p.Years, 1) {
			table.endless = append(table.endless, p.Number)
		} else {
			placed = append(placed, p)
		}
	}
	if len(placed) == 0 {
		return nil, placing{}, fmt.Errorf("the intervals in %s have no ends; write them as 0-1, 1-2", c.Name(c.time))
	}
	return placed, table, c.checkCumulative(points, table.edge)
}

// edges returns the starts and ends of the points' intervals, in the curve's unit.
// Where only starts are written, the last interval is as wide as the others, if they are all alike.
func (c *columns) edges(points []point, unit Unit) (starts, ends []float64, err error) {
	for _, p := range points {
		starts = append(starts, p.Years*float64(unit))
	}
	if width := c.numberedWidth(points) * float64(unit); width > 0 {
		ends = slices.Clone(starts)
		if starts[0] == 0 {
			floats.AddConst(width, ends)
		} else {
			floats.AddConst(-width, starts)
		}
		return starts, ends, nil
	}
	if written := c.intervals[c.time].ends; written != nil {
		for i, p := range points {
			ends = append(ends, cmp.Or(written[p.Number], starts[i]))
		}
		return starts, ends, c.closeGaps(starts, ends)
	}
	ends = append(slices.Clone(starts[1:]), math.Inf(1))
	last, width := len(starts)-1, ends[0]-starts[0]
	for i := range last {
		if !isNear(ends[i]-starts[i], width) {
			return starts, ends, nil
		}
	}
	ends[last] = starts[last] + width
	return starts, ends, nil
}

func isNear(a, b float64) bool { return math.Abs(a-b) < 1e-6 }

// closeGaps makes intervals touch that are written with both edges included. The true edges are the rounder ones:
// 0-11, 12-23 count completed months, and 1-12, 13-24 count months begun.
func (c *columns) closeGaps(starts, ends []float64) error {
	if len(starts) < 2 {
		return nil
	}
	gap := starts[1] - ends[0]
	if !isNear(gap, 1) && !isNear(gap, 0.1) && !isNear(gap, 0.01) {
		return nil
	}
	ofEnds, ofStarts := 0, 0 // the greatest common divisors, in gaps
	for i, end := range ends {
		if i+1 < len(starts) && !isNear(starts[i+1]-end, gap) {
			return nil
		}
		if steps := math.Round(end / gap); steps < 1e9 {
			ofEnds, ofStarts = gcd(ofEnds, int(steps)), gcd(ofStarts, int(steps)+1)
		}
	}
	if ofEnds == ofStarts && starts[0] == 0 {
		return fmt.Errorf("in %s the first interval could end at %.6g or at %.6g; "+
			"start each interval where the one before ends, as 0-12, 12-24", c.Name(c.time), ends[0], starts[1])
	}
	for i := range ends {
		if ofStarts > ofEnds {
			ends[i] += gap
		} else {
			starts[i] = max(math.Round(starts[i]/gap)-1, 0) * gap
		}
	}
	return nil
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// valueEdge returns the edge at which the curve's figures stand. That is the end, but SAS and life tables give
// the start, and so open at 100% and first fall in the row after the first deaths.
func (c *columns) valueEdge(points []point, firstEnd float64) (heading.Edge, error) {
	if edge := cmp.Or(c.Heading(c.value).Edge, c.numbering.edge); edge != 0 {
		return edge, nil
	}
	if !isUntouched(points) || firstEnd == 0 {
		return heading.End, nil
	}
	died := slices.IndexFunc(points, func(p point) bool { return p.events != nil && *p.events > 0 })
	fell := slices.IndexFunc(points, func(p point) bool { return p.Survival != points[0].Survival })
	switch {
	case fell < 0 || died == fell:
		return heading.End, nil
	case died == fell-1:
		return heading.Start, nil
	}
	return 0, fmt.Errorf("%s has no deaths in its first interval, so its figures could be at each interval's start "+
		"or end; add `at start` or `at end` to its heading", c.Name(c.value))
}

// checkCumulative refuses a heading that in a follow-up table mostly means the figure of each interval alone.
func (c *columns) checkCumulative(points []point, edge heading.Edge) error {
	h := c.Heading(c.value)
	areFromEntry := points[len(points)-1].Years == 0
	if h.Period != 0 || h.Edge != 0 || edge == heading.Start || areFromEntry || c.named != heading.Unknown {
		return nil
	}
	what, cumulative := "deaths", "mortality"
	if h.Text == "p" {
		what, cumulative = "survival", "survival"
	} else if !sheet.Holds(h, heading.Probability, heading.Mortality, heading.Deaths) {
		return nil
	}
	return fmt.Errorf("%s may hold the %s of each interval alone; if it runs from entry, head it "+
		"`cumulative %s`, and if not, multiply the intervals' survivals together", c.Name(c.value), what, cumulative)
}

// warnOfTable warns of a follow-up table that lacks its first intervals.
func (f *File) warnOfTable(table placing) {
	if table.opens > 0 {
		f.Warn("curve-starts-late", "has its first interval from %s, but was read as survival since time 0. "+
			"If it is of those who lived that long, count time from there, and give the ages there", f.Time(table.opens))
	}
}
