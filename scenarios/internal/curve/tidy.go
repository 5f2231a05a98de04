package curve

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/exact-edr/edr/engine"
)

const (
	// maxJitter is the rise in survival that a hand's slip can explain.
	maxJitter = 0.005 + 1e-9
	// sideways is the same slip in time, as a share of the curve's length.
	sideways = 0.004
	maxYears = 150
)

// tidy orders the points and evens out their jitter.
func tidy(points []point) ([]engine.Point, float64, error) {
	slices.SortStableFunc(points, func(a, b point) int {
		return cmp.Or(cmp.Compare(a.Years, b.Years), cmp.Compare(b.Survival, a.Survival))
	})
	first, last := points[0], points[len(points)-1]
	switch {
	case last.Years > maxYears:
		return nil, 0, fmt.Errorf("row %d is at %.4g years, and the limit on follow-up is %d; check the unit of `time`", last.row, last.Years, maxYears)
	case last.Years < 1e-4:
		return nil, 0, errors.New("the curve has no time after entry; check its columns")
	case first.Years < -5*sideways*last.Years:
		return nil, 0, fmt.Errorf("row %d is before entry; remove it, or calibrate the axes again", first.row)
	}
	straightenSteps(points, sideways*last.Years)
	lowest, jitter := point{Point: engine.Point{Survival: 1}}, 0.0
	for _, p := range points {
		switch rise := p.Survival - lowest.Survival; {
		case p.Survival < -maxJitter || rise > maxJitter && lowest.row == 0:
			return nil, 0, fmt.Errorf("row %d: survival is %.4g%%, outside 0 to 100%%; correct the row", p.row, 100*p.Survival)
		case rise > maxJitter:
			return nil, 0, fmt.Errorf("row %d: survival rises to %.4g%% from %.4g%% in row %d, more than the half a point that jitter explains; correct the row, or for cumulative deaths head the column `mortality`",
				p.row, 100*p.Survival, 100*lowest.Survival, lowest.row)
		case rise > 1e-12:
			jitter = max(jitter, rise)
		default:
			lowest = p
		}
	}
	curve := []engine.Point{{Survival: 1}}
	for i, survival := range neverRising(points) {
		curve = append(curve, engine.Point{Years: max(points[i].Years, 0), Survival: min(max(survival, 0), 1)})
	}
	return curve, jitter, nil
}

// straightenSteps mends a vertical step whose foot was clicked a little to the
// left of its top, which sorting by time has turned into a dip and a rise.
func straightenSteps(points []point, slack float64) {
	for i := 1; i+1 < len(points); i++ {
		before, foot, top := points[i-1], &points[i], &points[i+1]
		if top.Survival > foot.Survival+maxJitter && top.Years-foot.Years <= slack && top.Survival <= before.Survival+maxJitter {
			foot.Survival, top.Survival, foot.row, top.row = top.Survival, foot.Survival, top.row, foot.row
			i++
		}
	}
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
