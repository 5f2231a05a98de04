package numbers

import (
	"math"
	"strconv"
	"strings"
	"sync"

	"github.com/google/go-cmp/cmp"
)

// Rounding returns a test of whether two printed figures, such as 75.0 and 75.1, differ only because
// a value moved over the edge between them by less than the tolerance. It takes the JSON of the
// two reports, and passes nothing unless those agree.
//
// A figure that prints one of the JSON's values passes if that value lies on the edge. Reports also
// print steps of their working that the JSON lacks. Those may be one out in their last digit,
// but only if the JSON shows that the values did move. A figure of five digits in groups, as a life table
// has hundreds of, needs no such sign: a move too small for the JSON's digits takes one of them over an edge.
func Rounding(golden, fresh []byte) func(before, after string) bool {
	evidence := sync.OnceValues(func() (values []float64, moved bool) {
		before, after, err := decode(golden, fresh)
		if err != nil || !cmp.Equal(before, after, tolerance) {
			return nil, false
		}
		return valuesIn(after, nil), !cmp.Equal(before, after)
	})
	return func(before, after string) bool {
		old, oldUnit := parseFigure(before)
		now, unit := parseFigure(after)
		if old == now {
			return false // the way of writing changed
		}
		unit = min(unit, oldUnit) // 9.99 turns into 10.0
		if !isNear(old, now, unit) {
			return false
		}
		values, moved := evidence()
		inJSON := false
		for _, value := range values {
			printsOld, printsNow := prints(old, unit, value), prints(now, unit, value)
			if printsOld && printsNow {
				return true
			}
			inJSON = inJSON || printsOld || printsNow
		}
		isLong := strings.Contains(before, ",") && math.Abs(old) >= 10_000
		return len(values) > 0 && !inJSON && (isLong || moved)
	}
}

// isNear reports whether two figures are neighbours, or else the same within the tolerance.
func isNear(a, b, unit float64) bool {
	return math.Abs(a-b) < 1.5*unit+relativeTolerance*math.Abs(a)
}

// scales are the units that reports print in: plain, percent, and per 1000 or 100,000.
var scales = []float64{1, 100, 1000, 100_000}

// prints reports whether a figure is a value, or one within the tolerance of it, rounded to unit on some scale.
func prints(figure, unit, value float64) bool {
	slack := max(relativeTolerance*math.Abs(value), absoluteTolerance)
	for _, scale := range scales {
		if math.Abs(math.Abs(figure)-scale*math.Abs(value)) <= unit/2+scale*slack {
			return true
		}
	}
	return false
}

// parseFigure returns the value of digits such as 12,345.6, and the unit of the last.
func parseFigure(figure string) (value, unit float64) {
	value, _ = strconv.ParseFloat(strings.ReplaceAll(figure, ",", ""), 64) // too many digits give infinity
	_, decimals, _ := strings.Cut(figure, ".")
	return value, math.Pow10(-len(decimals))
}

func valuesIn(value any, values []float64) []float64 {
	switch v := value.(type) {
	case float64:
		values = append(values, v)
	case []any:
		for _, item := range v {
			values = valuesIn(item, values)
		}
	case object:
		for _, item := range v {
			values = valuesIn(item, values)
		}
	}
	return values
}
