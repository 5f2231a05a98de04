package ages

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/exact-edr/edr/engine/internal/numeric"
	"github.com/exact-edr/edr/lifetables"
)

// People must be alive to enter a study, so real cohorts have fewer of the very
// old than a normal curve, and more women among them. Natural weights are, for each sex,
//
//	exp(−exp((age − M)/9)) · exp(α·age + β·age²)
//
// with one α and β for both sexes. M is the sex's modal age at death.
var modalAge = map[lifetables.Sex]float64{lifetables.Male: 80, lifetables.Female: 86}

// gompertzYears is the rise in age that multiplies the death rate by e.
const gompertzYears = 9

const naturalFormula = "Natural age weights allow for fewer of the very old, and more women among them: " +
	"they are proportional to exp(-exp((age - M)/9)) × exp(a·age + b·age²), with M = 80 for men and 86 for women, "

// naturalBands returns one band for each sex of the people, with its share of them.
func (p people) naturalBands(within numeric.Limits) []band {
	bands := make([]band, len(p.sexes))
	for i, sex := range p.sexes {
		logBase := make([]float64, int(within.High)+1)
		for age := range logBase {
			logBase[age] = -math.Exp((float64(age) - modalAge[sex.Sex]) / gompertzYears)
		}
		bands[i] = band{from: int(within.Low), to: int(within.High), share: sex.Share / p.share(), logBase: logBase}
	}
	return bands
}

// apart gives each sex the weights of its own band of a tilt.
func (p people) apart(t *tilt) []AgeWeights {
	weights := slices.Clone(p.sexes)
	for i, b := range t.bands {
		byAge := make([]float64, b.to+1)
		floats.ScaleTo(byAge[b.from:], 1/floats.Sum(t.weights[i]), t.weights[i])
		weights[i].fill(byAge, spanOf(t.bands[i:i+1]))
	}
	return weights
}

// natural gives the weights whose quartiles are nearest to these in least squares.
func (a Quartiles) natural(p people) (shape, error) {
	t, _ := matchMoments(p.naturalBands(wholeAges(nil)), a.Median, max((a.Upper-a.Lower)/normalIQR, 0.6))
	quartiles := func(parameters, out []float64) bool {
		t.set(parameters)
		byAge := t.byAge()
		for i := range out {
			out[i] = quantile(byAge, float64(i+1)/4)
		}
		return !floats.HasNaN(out)
	}
	isCurved, ok := t.fit(a.nearness(quartiles), []float64{t.alpha, t.beta}, a.Upper)
	if !ok {
		return shape{}, errNoSuchQuartiles
	}
	method := naturalFormula + "and the quartiles nearest to those given."
	if isCurved {
		method += onTrial("4.8%", "28%")
	} else {
		method += p.straightTail(t)
	}
	return shape{weights: p.apart(t), method: method}, nil
}

// quantile spreads each whole age over half a year either side.
func quantile(byAge []float64, share float64) float64 {
	for age, weight := range byAge {
		if weight >= share {
			return float64(age) - 0.5 + share/weight
		}
		share -= weight
	}
	return math.NaN()
}

// natural gives the weights under which the bands' shares are most likely, and
// then scales the bands and the sexes in turn until both have their shares.
func (a Bands) natural(p people, bands []band) shape {
	within := spanOf(bands)
	t := newTilt(p.naturalBands(within), (within.Low+within.High)/2, (within.High-within.Low)/4)
	problem := numeric.Problem{
		Size: len(bands),
		Predict: func(parameters, shares []float64) bool {
			t.set(parameters)
			for i, b := range bands {
				shares[i] = t.shareOf(b)
			}
			floats.Scale(1/floats.Sum(shares), shares)
			return floats.Min(shares) > 1e-200
		},
		Loss: func(i int, share float64) (loss, slope, curvature float64) {
			stated := bands[i].share
			return stated*math.Log(stated/share) - stated + share, 1 - stated/share, stated / (share * share)
		},
	}
	tail := within.High
	if within.High >= Oldest {
		tail = float64(bands[len(bands)-1].from)
	}
	isCurved, _ := t.fit(problem, []float64{0, 0}, tail)
	t.rake(bands)
	method := naturalFormula + "on ages " + fromTo(within) + ", fitted to the bands and scaled to their shares."
	if !isCurved {
		method += p.straightTail(t)
	}
	return shape{weights: p.apart(t), method: method, completed: true}
}

// shareOf returns the weight of all of a tilt's own bands, which are sexes, at the ages of another.
func (t *tilt) shareOf(ages band) float64 {
	share := 0.0
	for i, sex := range t.bands {
		share += floats.Sum(t.weights[i][ages.from-sex.from : ages.to-sex.from+1])
	}
	return share
}

// rake is iterative proportional fitting. Ages between the bands get no weight.
func (t *tilt) rake(bands []band) {
	first := t.bands[0].from
	for range 200 {
		factors := make([]float64, len(t.weights[0]))
		for _, b := range bands {
			factor := b.share / t.shareOf(b)
			for age := b.from; age <= b.to; age++ {
				factors[age-first] = factor
			}
		}
		off := 0.0
		for i, sex := range t.bands {
			floats.Mul(t.weights[i], factors)
			total := floats.Sum(t.weights[i])
			floats.Scale(sex.share/total, t.weights[i])
			off += math.Abs(total - sex.share)
		}
		if off < 1e-13 {
			return
		}
	}
}
