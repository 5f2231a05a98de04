package ageweights

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/exact-edr/edr/engine/internal/numeric"
)

// Workbook returns the normal density at whole ages 0 to 100, not rescaled.
func Workbook(mean, sd float64) []float64 {
	weights := make([]float64, 101)
	for age := range weights {
		weights[age] = distuv.Normal{Mu: mean, Sigma: sd}.Prob(float64(age))
	}
	return weights
}

// Beta returns the beta distribution between lo and hi whose quartiles are
// nearest to the given ones in least squares, binned to the nearest whole age.
func Beta(quartiles [3]float64, lo, hi float64) ([]float64, bool) {
	shape := func(logs []float64) distuv.Beta {
		return distuv.Beta{Alpha: math.Exp(logs[0]), Beta: math.Exp(logs[1])}
	}
	problem := numeric.Problem{
		Size: 3,
		Predict: func(logs, out []float64) bool {
			if min(logs[0], logs[1]) < -3 || max(logs[0], logs[1]) > 12 {
				return false
			}
			for i := range out {
				out[i] = lo + (hi-lo)*shape(logs).Quantile(float64(i+1)/4)
			}
			return true
		},
		Loss: func(i int, age float64) (loss, slope, curvature float64) {
			return (age - quartiles[i]) * (age - quartiles[i]), 2 * (age - quartiles[i]), 2
		},
	}
	// Start from the moments that a normal distribution with these quartiles would have.
	mean := ((quartiles[0]+quartiles[1]+quartiles[2])/3 - lo) / (hi - lo)
	sd := (quartiles[2] - quartiles[0]) / 1.349 / (hi - lo)
	sum := min(max(mean*(1-mean)/(sd*sd)-1, 1), 1e5)
	start := problem.At([]float64{math.Log(max(mean*sum, 0.1)), math.Log(max((1-mean)*sum, 0.1))})
	if math.IsInf(start.Loss, 1) {
		return nil, false
	}
	best, ok := problem.Minimise(start)
	below := func(age float64) float64 { return shape(best.Parameters).CDF(min(max((age-lo)/(hi-lo), 0), 1)) }
	weights := make([]float64, int(math.Round(hi))+1)
	for age := range weights {
		weights[age] = below(float64(age)+0.5) - below(float64(age)-0.5)
	}
	return weights, ok
}

// MeanFromRange estimates the mean of n ages from their median and range
// (Luo, Wan, Liu and Tong, Stat Methods Med Res 2018).
func MeanFromRange(median, lo, hi, n float64) float64 {
	weight := 4 / (4 + math.Pow(n, 0.75))
	return weight*(lo+hi)/2 + (1-weight)*median
}

// SDFromRange estimates the SD of n ages from their range
// (Wan, Wang, Liu and Tong, BMC Med Res Methodol 2014).
func SDFromRange(lo, hi, n float64) float64 {
	return (hi - lo) / (2 * distuv.UnitNormal.Quantile((n-0.375)/(n+0.25)))
}
