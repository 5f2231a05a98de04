package ages

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/exact-edr/edr/engine/internal/notes"
	"github.com/exact-edr/edr/engine/internal/numeric"
)

// Quartiles are a median and interquartile range, optionally within a range.
type Quartiles struct {
	Lower, Median, Upper float64
	Range                *numeric.Limits
}

// normalIQR is the interquartile range of a normal distribution, in SDs.
const normalIQR = 1.349

var errNoSuchQuartiles = errors.New("no smooth distribution has these quartiles in this range; " +
	"give the ages as `bands`")

func (a Quartiles) describe() string {
	text := "median " + notes.Number(a.Median) +
		", quartiles " + notes.Number(a.Lower) + " and " + notes.Number(a.Upper)
	return withRange(text, a.Range)
}

func (a Quartiles) weigh(p people) (s shape, err error) {
	switch {
	case a.Lower == a.Upper:
		s = ExactAge(a.Median).shape(p)
		return shape{weights: s.weights}, err
	case p.Natural && a.Range == nil:
		s, err = a.natural(p)
	default:
		s, err = a.smooth(p)
	}
	s.fixed = []feature{below(a.Lower), below(a.Median), below(a.Upper)}
	s.stray = usualStray
	if a.Range == nil {
		s.stated.Quartiles = numeric.Limits{Low: a.Lower, High: a.Upper}
	}
	return s, err
}

// smooth gives a beta distribution.
func (a Quartiles) smooth(p people) (shape, error) {
	within := a.within()
	byAge, ok := a.beta(within)
	if !ok {
		return shape{}, errNoSuchQuartiles
	}
	method := "follow the beta distribution on " + fromTo(within) + " whose quartiles are nearest to those given."
	if a.Range == nil {
		method = "With no range given, ages " + method + onTrial("7.5%", "83%")
	} else {
		method = "Ages " + method + onTrial("3.3%", "24%")
	}
	return shape{weights: p.alike(byAge, within), method: method}, nil
}

// within returns the stated range, or else one that suits the quartiles.
func (a Quartiles) within() numeric.Limits {
	if a.Range != nil {
		return *a.Range
	}
	within := numeric.Limits{Low: 18, High: 100}
	if a.Lower < 25 {
		within.Low = 0
	}
	if a.Upper > 90 {
		within.High = max(Oldest, a.Upper+5)
	}
	return within
}

// nearness is the problem of finding the parameters whose quartiles are nearest to these in least squares.
func (a Quartiles) nearness(quartiles func(parameters, out []float64) bool) numeric.Problem {
	stated := [3]float64{a.Lower, a.Median, a.Upper}
	return numeric.Problem{
		Size:    len(stated),
		Predict: quartiles,
		Loss: func(i int, age float64) (loss, slope, curvature float64) {
			gap := age - stated[i]
			return gap * gap, 2 * gap, 2
		},
	}
}

// beta returns the nearest beta distribution on a range, binned to the nearest whole age.
func (a Quartiles) beta(within numeric.Limits) ([]float64, bool) {
	width := within.High - within.Low
	distribution := func(logs []float64) distuv.Beta {
		return distuv.Beta{Alpha: math.Exp(logs[0]), Beta: math.Exp(logs[1])}
	}
	// Start from the moments that a normal distribution with these quartiles would have.
	mean := ((a.Lower+a.Median+a.Upper)/3 - within.Low) / width
	sd := (a.Upper - a.Lower) / normalIQR / width
	sum := min(max(mean*(1-mean)/(sd*sd)-1, 1), 1e5)
	start := []float64{math.Log(max(mean*sum, 0.1)), math.Log(max((1-mean)*sum, 0.1))}

	problem := a.nearness(func(logs, out []float64) bool {
		if min(logs[0], logs[1]) < -3 || max(logs[0], logs[1]) > 12 {
			return false
		}
		for i := range out {
			out[i] = within.Low + width*distribution(logs).Quantile(float64(i+1)/4)
		}
		return true
	})
	best, ok := minimise(problem, start)
	if !ok {
		return nil, false
	}
	below := func(age float64) float64 {
		return distribution(best.Parameters).CDF(min(max((age-within.Low)/width, 0), 1))
	}
	byAge := make([]float64, int(math.Round(within.High))+1)
	for age := range byAge {
		byAge[age] = below(float64(age)+0.5) - below(float64(age)-0.5)
	}
	return byAge, true
}
