package ages

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/exact-edr/edr/engine/internal/notes"
	"github.com/exact-edr/edr/engine/internal/numeric"
)

// MeanAndSD is a mean and standard deviation, optionally within a range.
type MeanAndSD struct {
	Mean, SD float64
	Range    *numeric.Limits
	IsMedian bool // the study gave a median, which stands for the mean
}

func (a MeanAndSD) describe() string {
	return withRange(centre(a.Mean, a.IsMedian)+", SD "+notes.Number(a.SD), a.Range)
}

func (a MeanAndSD) weigh(p people) (s shape, err error) {
	switch {
	case a.SD < 0.5:
		s = ExactAge(a.Mean).shape(p)
		s = shape{weights: s.weights, method: "An SD under half a year is taken as one exact age."}
	case p.Workbook:
		s, err = a.workbook(p)
	default:
		s, err = a.matched(p)
	}
	if a.SD >= 0.5 {
		s.fixed = []feature{distance(a.Mean), squared(distance(a.Mean))}
		s.stray = usualStray
	}
	if a.Range == nil || a.Range.High-a.Range.Low > 10*a.SD {
		s.stated = Stated{Mean: a.Mean, SD: a.SD}
	}
	return s, err
}

// matched gives the weights, plain or natural, that have exactly this mean and SD.
func (a MeanAndSD) matched(p people) (shape, error) {
	within := wholeAges(a.Range)
	bands := []band{{from: int(within.Low), to: int(within.High), share: 1}}
	if p.Natural {
		bands = p.naturalBands(within)
	}
	t, ok := matchMoments(bands, a.Mean, a.SD)
	if largest := math.Sqrt(max(0, (a.Mean-within.Low)*(within.High-a.Mean))); !ok || a.SD >= largest {
		return shape{}, fmt.Errorf("ages with mean %.4g in the range %g to %g cannot have sd %.4g, "+
			"only one below %.3g; check the sd and the range", a.Mean, within.Low, within.High, a.SD, largest)
	}
	if peak := t.lastPeak(); a.Range == nil && float64(peak) >= min(a.Mean+3*a.SD, Oldest) {
		p.warn("age-piles-up", "a mean of %.4g with SD %.4g makes the weights rise towards age %d; "+
			"give the ages' range",
			a.Mean, a.SD, peak)
	}
	exactly := "on whole ages " + fromTo(within) + ", with exactly the stated mean and SD." + a.trial(p.Natural)
	if p.Natural {
		return shape{weights: p.apart(t), method: naturalFormula + exactly}, nil
	}
	method := "Age weights are proportional to exp(a·age + b·age²) " + exactly
	return shape{weights: p.alike(t.byAge(), within), method: method}, nil
}

func (a MeanAndSD) trial(natural bool) string {
	switch {
	case natural && a.Range != nil:
		return onTrial("1.8%", "12%")
	case natural:
		return onTrial("2.4%", "14%")
	case a.Range != nil:
		return onTrial("3.1%", "23%")
	}
	return onTrial("4.3%", "44%")
}

// wholeAges rounds a range to whole ages. With none, it is all of them.
func wholeAges(stated *numeric.Limits) numeric.Limits {
	if stated == nil {
		return numeric.Limits{High: Oldest}
	}
	return numeric.Limits{Low: math.Round(stated.Low), High: math.Round(stated.High)}
}

// workbook gives the normal density at whole ages 0 to 100, not rescaled.
func (a MeanAndSD) workbook(p people) (shape, error) {
	const last = 100
	byAge := make([]float64, last+1)
	for age := range byAge {
		byAge[age] = distuv.Normal{Mu: a.Mean, Sigma: a.SD}.Prob(float64(age))
	}
	switch total := floats.Sum(byAge); {
	case a.Range != nil:
		return shape{}, errors.New("workbook weights always run from 0 to 100; " +
			"remove `range`, or use `age_weights: matched`")
	case total < 0.5:
		return shape{}, errors.New("workbook weights leave out most of this cohort; use `age_weights: matched`")
	case total < 0.999:
		p.warn("workbook-weights", "workbook weights count the %.2g%% of ages outside 0 to 100 "+
			"as dead from the start; matched weights do not", 100*(1-total))
	case total > 1.001:
		p.warn("workbook-weights", "workbook weights add up to %.4g%% at so small an SD; "+
			"matched weights add up to 100%%", 100*total)
	}
	weights := p.alike(byAge, numeric.Limits{High: last})
	for i := range weights {
		weights[i].Mean = a.Mean
		weights[i].SD = a.SD
	}
	return shape{
		weights: weights,
		method: "Age weights are the normal density at whole ages 0 to 100, not rescaled, " +
			"as in the method's own workbook.",
	}, nil
}
