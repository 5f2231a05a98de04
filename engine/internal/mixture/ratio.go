package mixture

import (
	"math"
	"slices"

	"github.com/exact-edr/edr/engine/internal/numeric"
	"github.com/exact-edr/edr/engine/internal/scratch"
)

// ExcessRate returns the constant rate that, added to every baseline rate,
// turns the expected survival over the given years into the observed:
//
//	d = −ln(observed/expected) / years
//
// It is negative when the cohort outlives its baseline.
func ExcessRate(observed, expected, years float64) float64 {
	return -math.Log(observed/expected) / years
}

// ExcessLimits returns the excess rates at two limits of survival.
func ExcessLimits(survival numeric.Limits, expected, years float64) *numeric.Limits {
	return &numeric.Limits{
		Low:  ExcessRate(survival.High, expected, years),
		High: ExcessRate(survival.Low, expected, years),
	}
}

// Ratio returns the r ≥ 0 that solves Σ wᵢ·exp(−r·Hᵢ) = survival, or nil if
// there is none. The logarithm of the left side is convex and falling, so
// Newton's method converges from any guess. Each pass over the cells gives a
// power series, which near the root is exact enough to finish on.
func (e Exposure) Ratio(survival float64) *float64 {
	if survival >= 1 {
		return new(0.0)
	}
	r, least := e.guess(survival)
	room := scratch.Borrow(len(e.Hazards))
	defer room.Return()
	for range 200 {
		s := e.seriesAt(r, least, e.survivals(room.Values, r, least))
		step := s.newton(0, survival)
		switch {
		case math.IsNaN(step) || math.IsInf(step, 0) || r == 0 && step < -1e-9:
			return nil
		case r == 0 && step <= 0:
			return new(0.0)
		}
		if root, ok := s.root(step, survival); ok {
			return &root
		}
		r = max(0, r+step)
	}
	return nil
}

// guess returns the least hazard, and the ratio that would hold if the hazards had
// a gamma distribution with their own mean μ and variance σ²:
//
//	r = (exp(−ln(survival)·σ²/μ²) − 1)·μ/σ²
func (e Exposure) guess(survival float64) (r, least float64) {
	var total, first, second float64
	least = math.Inf(1)
	weights := e.Weights[:len(e.Hazards)]
	for i, hazard := range e.Hazards {
		w := weights[i]
		total += w
		first += w * hazard
		second += w * hazard * hazard
		if hazard < least && w > 0 {
			least = hazard
		}
	}
	mean, observed := first/total, math.Log(total/survival)
	// Past 3, real hazards are nothing like a gamma distribution's, which reach down to 0.
	exponent := min(max(observed*(second/total/(mean*mean)-1), 1e-9), 3)
	r = observed / mean * math.Expm1(exponent) / exponent
	if !(r > 0 && r < 1e9) {
		return 1, least
	}
	return r, least
}

// A series is the survival at ratios near r, with the least hazard taken out so that it cannot underflow:
//
//	Σ wᵢ·exp(−(r + δ)·Hᵢ) = exp(−(r + δ)·least) · Σ cₙ·δⁿ
type series struct {
	r, least float64
	c        [8]float64
}

// seriesAt sums cₙ = Σ wᵢ·exp(r·xᵢ)·xᵢⁿ/n!, where xᵢ = least − Hᵢ, given each exp(r·xᵢ).
func (e Exposure) seriesAt(r, least float64, survivals []float64) series {
	var c0, c1, c2, c3, c4, c5, c6, c7 float64 // apart, so that they stay in registers
	weights, survivals := e.Weights[:len(e.Hazards)], survivals[:len(e.Hazards)]
	for i, hazard := range e.Hazards {
		if weights[i] <= 0 {
			continue
		}
		x := least - hazard
		low := weights[i] * survivals[i]
		x2 := x * x
		high := low * x2 * x2
		c0, c1, c2, c3 = c0+low, c1+low*x, c2+low*x2, c3+low*x*x2
		c4, c5, c6, c7 = c4+high, c5+high*x, c6+high*x2, c7+high*x*x2
	}
	return series{r, least, [8]float64{c0, c1, c2 / 2, c3 / 6, c4 / 24, c5 / 120, c6 / 720, c7 / 5040}}
}

// newton returns the δ that follows the given one on the way to a survival.
func (s series) newton(delta, survival float64) float64 {
	var value, slope float64
	for _, c := range slices.Backward(s.c[:]) {
		slope = slope*delta + value
		value = value*delta + c
	}
	return delta + (math.Log(value/survival)-(s.r+delta)*s.least)/(s.least-slope/value)
}

// root goes on from a first δ to the ratio, unless that is so far that the series' last term would count.
func (s series) root(delta, survival float64) (float64, bool) {
	for range 8 {
		cube := delta * delta * delta
		last := math.Abs(s.c[7] * cube * cube * delta)
		if !(last < 1e-9*(s.r+delta)*(s.least*s.c[0]-s.c[1])) {
			return 0, false
		}
		before := delta
		delta = s.newton(delta, survival)
		if math.Abs(delta-before) < 1e-7*(s.r+delta) {
			break
		}
	}
	return max(0, s.r+delta), true
}

// RatioLimits returns the mortality ratios at two limits of survival.
func (e Exposure) RatioLimits(survival numeric.Limits) *numeric.Limits {
	low, high := e.Ratio(survival.High), e.Ratio(survival.Low)
	if low == nil || high == nil {
		return nil
	}
	return &numeric.Limits{Low: *low, High: *high}
}
