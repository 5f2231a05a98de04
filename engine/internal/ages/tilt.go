package ages

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/exact-edr/edr/engine/internal/numeric"
)

// A band is a share of some people between two whole ages, both included.
type band struct {
	from, to int
	share    float64
	logBase  []float64 // by age, the logarithm of the weights before any tilt; nil for even ones
}

// A tilt has weights proportional, within each band, to base·exp(α·z + β·z²).
// It works in z = (age − centre)/scale, where the target moments are 0 and 1.
type tilt struct {
	bands         []band
	centre, scale float64
	alpha, beta   float64
	weights       [][]float64 // by band, and then by age from its first
}

func newTilt(bands []band, centre, scale float64) *tilt {
	t := &tilt{bands: bands, centre: centre, scale: scale}
	for _, b := range bands {
		t.weights = append(t.weights, make([]float64, b.to-b.from+1))
	}
	return t
}

// uniform spreads each band's share evenly. The result is indexed by age.
func uniform(bands []band) []float64 {
	t := newTilt(bands, 0, 1)
	t.at(0, 0)
	return t.byAge()
}

// byAge adds up the weights of all bands.
func (t *tilt) byAge() []float64 {
	last := 0
	for _, b := range t.bands {
		last = max(last, b.to)
	}
	byAge := make([]float64, last+1)
	for i, b := range t.bands {
		for k, weight := range t.weights[i] {
			byAge[b.from+k] += weight
		}
	}
	return byAge
}

// matchMoments solves α and β so that the mean and SD hold, or with an SD of 0
// the mean alone. It reports false if no such weights exist. This is Newton's
// method on the convex dual, whose gradient is the error in the moments.
func matchMoments(bands []band, mean, sd float64) (*tilt, bool) {
	t := newTilt(bands, mean, sd)
	alpha, beta := 0.0, 0.0
	if sd == 0 {
		t.scale = 10
	} else if len(bands) == 1 || bands[0].logBase != nil {
		beta = -0.5 // the normal density
	}
	m := t.at(alpha, beta)
	for range 200 {
		stepAlpha, stepBeta, off := m.newtonStep(sd > 0)
		if off < 1e-11 {
			return t, true
		}
		size := 1.0
		next := t.at(alpha+stepAlpha, beta+stepBeta)
		for !(next.dual <= m.dual+1e-13) {
			size /= 2
			if size < 1e-12 {
				t.at(alpha, beta)
				return t, off < 1e-6
			}
			next = t.at(alpha+size*stepAlpha, beta+size*stepBeta)
		}
		alpha += size * stepAlpha
		beta += size * stepBeta
		m = next
	}
	return t, false
}

// moments are those of z and z². The variances are within bands.
type moments struct {
	dual, mean, square, varZ, cov, varZZ float64
}

// newtonStep returns the change in α and β, and how far off the moments are now.
func (m moments) newtonStep(withSD bool) (alpha, beta, off float64) {
	if !withSD {
		return -m.mean / m.varZ, 0, math.Abs(m.mean)
	}
	determinant := m.varZ*m.varZZ - m.cov*m.cov + 1e-14*m.varZ*m.varZZ
	alpha = -(m.varZZ*m.mean - m.cov*(m.square-1)) / determinant
	beta = -(m.varZ*(m.square-1) - m.cov*m.mean) / determinant
	return alpha, beta, math.Abs(m.mean) + math.Abs(m.square-1)
}

// at sets the weights for one α and β, and returns their moments.
func (t *tilt) at(alpha, beta float64) moments {
	t.alpha, t.beta = alpha, beta
	m := moments{dual: -beta}
	for n, b := range t.bands {
		weights := t.weights[n]
		z := func(i int) float64 { return (float64(b.from+i) - t.centre) / t.scale }
		top := math.Inf(-1)
		for i := range weights {
			weights[i] = (alpha + beta*z(i)) * z(i)
			if b.logBase != nil {
				weights[i] += b.logBase[b.from+i]
			}
			top = max(top, weights[i])
		}
		numeric.Exps(weights, weights, 1, top)
		var total, z1, z2, z3, z4 float64 // of the weights times each power of z
		for i, w := range weights {
			own := z(i)
			square := own * own
			total += w
			z1 += w * own
			z2 += w * square
			z3 += w * square * own
			z4 += w * square * square
		}
		floats.Scale(b.share/total, weights)
		z1, z2, z3, z4 = z1/total, z2/total, z3/total, z4/total
		m.dual += b.share * (top + math.Log(total))
		m.mean += b.share * z1
		m.square += b.share * z2
		m.varZ += b.share * (z2 - z1*z1)
		m.cov += b.share * (z3 - z1*z2)
		m.varZZ += b.share * (z4 - z2*z2)
	}
	return m
}
