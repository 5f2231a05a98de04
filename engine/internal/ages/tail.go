package ages

import (
	"math"

	"github.com/exact-edr/edr/engine/internal/numeric"
)

// A positive β bends the weights up again. Fitted to the long tail of a young cohort, it would put a
// second hump in old age, and those few people would have nearly all of the expected deaths.

// lastPeak returns the greatest age up to which weights rise, unless they are too small to count.
func (t *tilt) lastPeak() (peak int) {
	const least = 1e-6
	for n, b := range t.bands {
		weights := t.weights[n]
		for i := 1; i < len(weights); i++ {
			if weights[i] > max(weights[i-1], least) {
				peak = max(peak, b.from+i)
			}
		}
	}
	return peak
}

// riskFrom returns the mean of exp(age/9) among those of an age or over, which goes with their death rate.
func (t *tilt) riskFrom(youngest float64) float64 {
	var people, risk float64
	for age, weight := range t.byAge() {
		if float64(age) >= youngest {
			people += weight
			risk += weight * math.Exp(float64(age)/gompertzYears)
		}
	}
	return risk / people
}

// set takes α and β, or α alone with a β of 0.
func (t *tilt) set(parameters []float64) {
	if len(parameters) == 1 {
		t.at(parameters[0], 0)
	} else {
		t.at(parameters[0], parameters[1])
	}
}

// fit sets α and β to suit a paper's figures best, starting from some. The tail is the age past which it says nothing.
// It sets α alone if that suits them better, as it does when the search goes astray, or if β would double the risk of
// a tail that starts young. One that starts old shows that the cohort does have old people.
func (t *tilt) fit(problem numeric.Problem, start []float64, tail float64) (isCurved, ok bool) {
	const old, mostRisk = 50, 2
	straight, _ := minimise(problem, []float64{-1})
	t.set(straight.Parameters)
	straightRisk := t.riskFrom(tail)

	curved, _ := minimise(problem, start)
	t.set(curved.Parameters)
	isFat := tail < old && t.beta > 0 && t.riskFrom(tail) > mostRisk*straightRisk
	if curved.IsAllowed() && curved.Loss <= straight.Loss+1e-6 && !isFat {
		return true, true
	}
	t.set(straight.Parameters)
	return false, straight.IsAllowed()
}

// minimise also reports whether the search came to rest. It cannot begin at a point that is not allowed.
func minimise(problem numeric.Problem, start []float64) (numeric.Point, bool) {
	first := problem.At(start)
	if !first.IsAllowed() {
		return first, false
	}
	return problem.Minimise(first)
}

// straightTail returns the end of the method of weights that were fitted without β.
// It warns of how far they reach, since nothing but their shape ends them.
func (p people) straightTail(t *tilt) string {
	p.warn("age-tail", "the ages have a long tail and no end, so it was taken to thin out steadily, leaving 1 in 100 "+
		"over %.0f; the result rests on that, so give the ages' `range`", quantile(t.byAge(), 0.99))
	return " Here b is 0, or the tail would reach into old age."
}
