// Package ageweights turns what a paper prints about ages into a weight for each whole age.
package ageweights

import "math"

// A Band is a share of the cohort between two whole ages, both included.
type Band struct {
	From, To int
	Share    float64
}

// Uniform spreads each band's share evenly. The result is indexed by age.
func Uniform(bands []Band) []float64 {
	t := newTilt(bands, 0, 1)
	t.at(0, 0)
	return t.weights
}

// Tilt returns weights, indexed by age, proportional within each band to
// exp(α·age + β·age²), with α and β solved so that the mean and SD hold. With
// an SD of 0 only the mean is matched. One band gives the `matched` weights.
// It reports false if no such weights exist.
func Tilt(bands []Band, mean, sd float64) ([]float64, bool) {
	t := newTilt(bands, mean, sd)
	alpha, beta := 0.0, 0.0
	if sd == 0 {
		t.scale = 10
	} else if len(bands) == 1 {
		beta = -0.5 // the normal density
	}
	// Newton's method on the convex dual, whose gradient is the error in the moments.
	m := t.at(alpha, beta)
	for range 200 {
		stepAlpha, stepBeta, off := -m.mean/m.varZ, 0.0, math.Abs(m.mean)
		if sd > 0 {
			determinant := m.varZ*m.varZZ - m.cov*m.cov + 1e-14*m.varZ*m.varZZ
			stepAlpha = -(m.varZZ*m.mean - m.cov*(m.square-1)) / determinant
			stepBeta = -(m.varZ*(m.square-1) - m.cov*m.mean) / determinant
			off += math.Abs(m.square - 1)
		}
		if off < 1e-11 {
			return t.weights, true
		}
		next, size := t.at(alpha+stepAlpha, beta+stepBeta), 1.0
		for !(next.dual <= m.dual+1e-13) {
			if size /= 2; size < 1e-12 {
				t.at(alpha, beta)
				return t.weights, off < 1e-6
			}
			next = t.at(alpha+size*stepAlpha, beta+size*stepBeta)
		}
		alpha, beta, m = alpha+size*stepAlpha, beta+size*stepBeta, next
	}
	return nil, false
}

// A tilt works in z = (age − centre)/scale, where the target moments are 0 and 1.
type tilt struct {
	bands         []Band
	centre, scale float64
	weights       []float64
}

func newTilt(bands []Band, centre, scale float64) *tilt {
	last := 0
	for _, band := range bands {
		last = max(last, band.To)
	}
	return &tilt{bands, centre, scale, make([]float64, last+1)}
}

// moments are those of z and z². The variances are within bands.
type moments struct {
	dual, mean, square, varZ, cov, varZZ float64
}

func (t *tilt) at(alpha, beta float64) moments {
	m := moments{dual: -beta}
	for _, band := range t.bands {
		weights := t.weights[band.From : band.To+1]
		z := func(i int) float64 { return (float64(band.From+i) - t.centre) / t.scale }
		top := math.Inf(-1)
		for i := range weights {
			weights[i] = (alpha + beta*z(i)) * z(i)
			top = max(top, weights[i])
		}
		var sum [5]float64
		for i := range weights {
			w := math.Exp(weights[i] - top)
			weights[i] = w
			for power := range sum {
				sum[power] += w
				w *= z(i)
			}
		}
		for i := range weights {
			weights[i] *= band.Share / sum[0]
		}
		z1, z2, z3, z4 := sum[1]/sum[0], sum[2]/sum[0], sum[3]/sum[0], sum[4]/sum[0]
		m.dual += band.Share * (top + math.Log(sum[0]))
		m.mean += band.Share * z1
		m.square += band.Share * z2
		m.varZ += band.Share * (z2 - z1*z1)
		m.cov += band.Share * (z3 - z1*z2)
		m.varZZ += band.Share * (z4 - z2*z2)
	}
	return m
}
