package curve

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/exact-edr/edr/engine"
)

const (
	// jitter is a rise in survival too small to mean anything.
	jitter = 0.005 + 1e-9
	// farOff is how far from the curve a hand's slip can put a point.
	farOff = 0.02 + 1e-9
	// mostFarOff is the share of the points that may lie farther off than that.
	mostFarOff = 0.05
	// offTheAxis is how far outside 0 to 100% a point can be before it is no slip, but another quantity.
	offTheAxis = 0.05
	// sideways is a slip in time, as a share of the curve's length.
	sideways = 0.004
	// highestRelative is past any relative survival that a study could find.
	highestRelative = 1.5
)

// trace sets the curve from (0, 1) through the points, in order and with their jitter evened out.
func (f *File) trace(points []point) error {
	sortByTime(points)
	first, last := points[0], points[len(points)-1]
	switch {
	case last.Years < 1e-4:
		return errors.New("the curve has no time after entry; check its columns")
	case first.Years < -5*sideways*last.Years:
		return fmt.Errorf("row %d is before entry; remove it, or calibrate the axes again", first.Number)
	}
	ceiling := 1.0
	if f.mayRise() {
		ceiling = highestRelative
	}
	for _, p := range points {
		if p.Survival < -offTheAxis || p.Survival > ceiling+offTheAxis {
			return fmt.Errorf("row %d: survival is %.4g%%, outside 0 to 100%%; "+
				"correct the row, or give the column's scale in its heading. Counts of people are not a curve",
				p.Number, 100*p.Survival)
		}
	}
	if !f.mayRise() {
		straightenSteps(points, sideways*last.Years)
		if err := f.evenOut(points); err != nil {
			return err
		}
	}
	f.Points = []engine.Point{{Survival: 1}}
	for _, p := range points {
		f.Points = append(f.Points, engine.Point{Years: max(p.Years, 0), Survival: min(max(p.Survival, 0), ceiling)})
	}
	return nil
}

// sortByTime puts the top of a vertical step before its foot.
func sortByTime(points []point) {
	slices.SortStableFunc(points, func(a, b point) int {
		return cmp.Or(cmp.Compare(a.Years, b.Years), cmp.Compare(b.Survival, a.Survival))
	})
}

// mayRise reports whether the curve is relative to expected survival, which patients can outlive.
func (f *File) mayRise() bool { return f.Kind != engine.Overall }

// straightenSteps mends a vertical step whose foot was clicked a little to the
// left of its top, which sorting by time has turned into a dip and a rise.
func straightenSteps(points []point, slack float64) {
	for i := 1; i+1 < len(points); i++ {
		before, foot, top := points[i-1], &points[i], &points[i+1]
		isVertical := top.Years-foot.Years <= slack
		if isVertical && top.Survival > foot.Survival+jitter && top.Survival <= before.Survival+jitter {
			foot.Survival, top.Survival = top.Survival, foot.Survival
			foot.Row, top.Row = top.Row, foot.Row
			i++
		}
	}
}

// evenOut moves the points to the nearest curve that never rises, unless too many lie far from it.
func (f *File) evenOut(points []point) error {
	even := neverRising(points)
	far, worst := 0, 0
	gap := func(i int) float64 { return math.Abs(points[i].Survival - min(even[i], 1)) }
	for i := range points {
		if gap(i) > farOff {
			far++
		}
		if gap(i) >= gap(worst)-1e-12 {
			worst = i
		}
	}
	if first, last := points[0], points[len(points)-1]; first.Survival < 0.5 && last.Survival > first.Survival+jitter {
		return fmt.Errorf("survival rises from %.3g%% in row %d to %.3g%% in row %d; "+
			"for cumulative deaths head the column `mortality`",
			100*first.Survival, first.Number, 100*last.Survival, last.Number)
	}
	if float64(far) > mostFarOff*float64(len(points)) {
		return fmt.Errorf("survival rises: %d of the %d points lie over 2 percentage points from a curve that "+
			"never does, "+
			"row %d the farthest; correct the rows, or for cumulative deaths head the column `mortality`",
			far, len(points), points[worst].Number)
	}
	if rise := largestRise(points); rise > 1e-12 {
		f.Warn("curve-jitter", "rises in places, by up to %s; that was evened out", inPoints(rise))
	}
	for i := range points {
		points[i].Survival = even[i]
	}
	return nil
}

func largestRise(points []point) float64 {
	lowest, rise := 1.0, 0.0
	for _, p := range points {
		rise = max(rise, p.Survival-lowest)
		lowest = min(lowest, p.Survival)
	}
	return rise
}

func inPoints(share float64) string {
	if share < 0.00995 {
		return fmt.Sprintf("%.2g of a percentage point", 100*share)
	}
	return fmt.Sprintf("%.1f percentage points", 100*share)
}

// neverRising returns the survivals nearest in least squares that never rise,
// by pooling adjacent violators. A running minimum would be biased low.
func neverRising(points []point) []float64 {
	type pool struct{ sum, count float64 }
	var pools []pool
	for _, p := range points {
		next := pool{p.Survival, 1}
		for len(pools) > 0 && pools[len(pools)-1].sum/pools[len(pools)-1].count < next.sum/next.count {
			last := pools[len(pools)-1]
			next, pools = pool{next.sum + last.sum, next.count + last.count}, pools[:len(pools)-1]
		}
		pools = append(pools, next)
	}
	var survivals []float64
	for _, p := range pools {
		survivals = append(survivals, slices.Repeat([]float64{p.sum / p.count}, int(p.count))...)
	}
	return survivals
}

// warnOfStart warns of a curve that does not begin with everyone alive at time 0. Its points are in order.
func (f *File) warnOfStart(points []point) {
	first := points[0]
	usualGap := (f.End() - first.Years) / float64(max(len(points)-1, 1))
	startsFull := first.Survival >= 1-jitter && first.Years > 5*sideways*f.End()
	startsFarIn := !f.Steps && len(points) > 2 && first.Years > f.End()/5 && first.Years > 3*usualGap
	switch {
	case startsFull || startsFarIn:
		f.Warn("curve-starts-late", "starts at %s, with %.3g%% alive. If it is a landmark curve, "+
			"of those who lived that long, "+
			"the EDR is too low: count time from the landmark, and give the ages there. If not, add a row for time 0, "+
			"or if its years are numbered from 1, head it `survival at start of year`",
			f.Time(first.Years), 100*first.Survival)
	case mayNumberYearsFromZero(points):
		f.Warn("curve-numbering", "starts at %.3g%% in year 0, so the rest were taken to die at entry; if each row "+
			"is a year, numbered from 0, head the column `survival at end of year`, "+
			"and if not add a first row of everyone alive at 0", 100*first.Survival)
	case first.Years <= 0 && first.Survival < 1-offTheAxis:
		f.Warn("curve-starts-low", "starts at %.3g%%, so the rest were taken to die at entry; "+
			"if they did not, calibrate the axis again", 100*first.Survival)
	}
}
