package numeric

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
)

// Five-point rules on [0, 1]. Lobatto's reaches the ends, so a jump anywhere
// in the span makes the two disagree. Its end points are moved just inside, so
// that a jump exactly at an end does not.
var (
	gaussNodes, gaussWeights = func() (x, w [5]float64) {
		quad.Legendre{}.FixedLocations(x[:], w[:], 0, 1)
		return x, w
	}()
	lobattoNodes   = [5]float64{1e-11, 0.5 - math.Sqrt(21)/14, 0.5, 0.5 + math.Sqrt(21)/14, 1 - 1e-11}
	lobattoWeights = [5]float64{9.0 / 180, 49.0 / 180, 64.0 / 180, 49.0 / 180, 9.0 / 180}
)

// Integral integrates f from lo to hi by Gauss–Legendre, halving the span
// wherever f jumps or bends sharply. It is not finite if f is not, or if the
// integral diverges.
func Integral(f func(float64) float64, lo, hi float64) float64 {
	q := quadrature{f: f}
	value := q.over(lo, hi, 0)
	if q.unresolved > 1e-5*q.size {
		return math.Inf(1)
	}
	return value
}

type quadrature struct {
	f          func(float64) float64
	size       float64 // the first estimate of ∫|f|
	unresolved float64 // the error left in spans that could be halved no further
	splits     int
}

func (q *quadrature) over(lo, hi float64, depth int) float64 {
	var gauss, lobatto, size float64
	for i := range gaussNodes {
		value := q.f(lo+gaussNodes[i]*(hi-lo)) * (hi - lo)
		gauss += gaussWeights[i] * value
		size += gaussWeights[i] * math.Abs(value)
		lobatto += lobattoWeights[i] * q.f(lo+lobattoNodes[i]*(hi-lo)) * (hi - lo)
	}
	q.size = max(q.size, size)
	gap := math.Abs(gauss - lobatto)
	switch {
	case math.IsNaN(gap) || math.IsInf(gap, 0):
		return math.NaN()
	case gap <= 1e-11*q.size:
		return gauss
	case hi-lo < 1e-13*hi || depth >= 300 || q.splits >= 2000:
		q.unresolved += gap
		return gauss
	}
	q.splits++
	middle := (lo + hi) / 2
	return q.over(lo, middle, depth+1) + q.over(middle, hi, depth+1)
}
