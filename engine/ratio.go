package engine

import "math"

// excessRate returns the constant rate that, added to every baseline rate,
// turns the expected survival over the given years into the observed:
//
//	d = −ln(observed/expected) / years
//
// It is negative when the cohort outlives its baseline.
func excessRate(observed, expected, years float64) float64 {
	return -math.Log(observed/expected) / years
}

// annualProbability returns 1 − S^(1/years).
func annualProbability(survival, years float64) float64 {
	return -math.Expm1(math.Log(survival) / years)
}

// mortalityRatio returns the r ≥ 0 that solves Σ wᵢ·exp(−r·Hᵢ) = survival, or
// nil if there is none. The logarithm of the left side is convex and falling,
// so Newton's method converges from any guess. Near the root, Halley's
// correction saves about half of the passes over the cells.
func mortalityRatio(weights, hazards []float64, survival, guess float64) *float64 {
	if survival >= 1 {
		return new(0.0)
	}
	least := math.Inf(1)
	for i, hazard := range hazards {
		if weights[i] > 0 && hazard < least {
			least = hazard
		}
	}
	r := guess
	if !(r > 0 && r < 1e9) {
		r = 1
	}
	for range 200 {
		var sum, first, second float64
		for i, hazard := range hazards {
			if term := weights[i]; term > 0 {
				term *= math.Exp(-r * (hazard - least))
				sum, first, second = sum+term, first+term*hazard, second+term*hazard*hazard
			}
		}
		mean := first / sum
		step := (math.Log(sum/survival) - r*least) / mean
		bend := step * (second/sum - mean*mean) / (2 * mean)
		if math.Abs(bend) < 0.5 {
			step /= 1 - bend
		}
		switch {
		case math.IsNaN(step) || math.IsInf(step, 0) || r == 0 && step < -1e-9:
			return nil
		case math.Abs(step) <= 1e-4*r && math.Abs(bend) < 1e-4 || r == 0 && step <= 0: // the next step would be about 1e-12
			return new(max(0, r+step))
		}
		r = max(0, r+step)
	}
	return nil
}

// ratioLimits returns the mortality ratios at two limits of survival.
func ratioLimits(weights, hazards []float64, survival Limits, expectedHazard float64) *Limits {
	low := mortalityRatio(weights, hazards, survival.High, -math.Log(survival.High)/expectedHazard)
	high := mortalityRatio(weights, hazards, survival.Low, -math.Log(survival.Low)/expectedHazard)
	if low == nil || high == nil {
		return nil
	}
	return &Limits{*low, *high}
}

func excessLimits(survival Limits, expected, years float64) *Limits {
	return &Limits{excessRate(survival.High, expected, years), excessRate(survival.Low, expected, years)}
}
