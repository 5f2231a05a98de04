package rates

import (
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/exact-edr/edr/engine"
)

// A level is a confidence level.
type level float64

// poisson returns deaths/exposure with exact Poisson limits.
func (l level) poisson(deaths, exposure float64) *Estimate {
	return l.gamma(deaths/exposure, deaths/(exposure*exposure), 1/exposure)
}

// gamma returns a weighted sum of Poisson counts with the limits of Fay and
// Feuer (Stat Med 1997), given its variance and the largest weight. With equal
// weights they are the exact Poisson limits.
func (l level) gamma(sum, variance, largestWeight float64) *Estimate {
	quantile := func(mean, variance, p float64) float64 {
		if mean == 0 {
			return 0
		}
		return distuv.Gamma{Alpha: mean * mean / variance, Beta: 1}.Quantile(p) * variance / mean
	}
	tail := (1 - float64(l)) / 2
	return &Estimate{sum, &engine.Limits{
		Low:  quantile(sum, variance, tail),
		High: quantile(sum+largestWeight, variance+largestWeight*largestWeight, 1-tail),
	}}
}

// linear returns scale·e + shift, for a positive scale.
func (e *Estimate) linear(scale, shift float64) *Estimate {
	result := &Estimate{Value: scale*e.Value + shift}
	if e.Limits != nil {
		result.Limits = &engine.Limits{Low: scale*e.Limits.Low + shift, High: scale*e.Limits.High + shift}
	}
	return result
}
