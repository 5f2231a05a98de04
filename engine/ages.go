package engine

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/exact-edr/edr/engine/internal/ageweights"
	"github.com/exact-edr/edr/lifetables"
	"github.com/exact-edr/edr/lifetables/grid"
)

// Ages is what a study says of its ages at entry: an ExactAge, MeanAndSD,
// MeanAlone, Quartiles, CentreAndRange or Bands.
type Ages interface {
	weigh(c weighing) (AgeWeights, error)
}

// ExactAge is one age for everyone.
type ExactAge float64

// MeanAndSD is a mean and standard deviation, optionally within a range.
type MeanAndSD struct {
	Mean, SD float64
	Range    *Limits
}

// MeanAlone is a mean whose SD is not known, and is taken to be 10.
type MeanAlone struct {
	Mean float64
}

// Quartiles are a median and interquartile range, optionally within a range.
type Quartiles struct {
	Lower, Median, Upper float64
	Range                *Limits
}

// CentreAndRange is a median or a mean with the youngest and oldest ages. It
// needs the cohort's size.
type CentreAndRange struct {
	Centre   float64
	IsMedian bool
	Range    Limits
}

// Bands are shares by age, optionally with the mean, or the mean and SD.
type Bands struct {
	Ages     []grid.Age // which do not overlap
	Shares   []float64  // which add up to 1
	Range    *Limits
	Mean, SD *float64
}

// AgeWeights are the entry ages used for one sex.
type AgeWeights struct {
	Sex          lifetables.Sex
	Share        float64 // of the cohort
	Ages, Shares []float64
	Mean, SD     float64
	Range        Limits // within which the weights were fitted
}

const (
	assumedSD      = 10
	openBandWidth  = 15
	oldestMatched  = 110
	negligibleAges = 1e-15 // a share too small to reach the 8 digits of any result
)

// A weighing is what an age form needs to know of its cohort.
type weighing struct {
	people    float64 // that the ages describe
	workbook  bool
	assumedSD float64
	warn      warner
}

// weighAges returns the weights of each sex that has a share.
func weighAges(c Cohort, sd float64, warn warner) ([]AgeWeights, *Error) {
	var all []AgeWeights
	for i, ages := range []Ages{c.MaleAges, c.FemaleAges} {
		share := []float64{c.Male, 1 - c.Male}[i]
		if share == 0 {
			continue
		}
		var w AgeWeights
		if len(all) == 1 && !c.BySex {
			w = all[0]
		} else {
			how := weighing{c.Size, c.Workbook, sd, warn}
			if c.BySex {
				how.people *= share
			}
			var err error
			if w, err = ages.weigh(how); err != nil {
				return nil, errorAt(MaleAges+Part(i), 0, err)
			}
			if c.LastBirthday {
				floats.AddConst(0.5, w.Ages)
				w.Mean += 0.5
			}
		}
		w.Sex, w.Share = lifetables.Sex(i), share
		all = append(all, w)
	}
	return all, nil
}

// atWholeAges keeps the weights, indexed by age, that are not negligible.
func atWholeAges(byAge []float64, within Limits) AgeWeights {
	w := AgeWeights{Range: within, Ages: make([]float64, 0, len(byAge)), Shares: make([]float64, 0, len(byAge))}
	for age, share := range byAge {
		if share > negligibleAges {
			w.Ages, w.Shares = append(w.Ages, float64(age)), append(w.Shares, share)
		}
	}
	w.Mean, w.SD = stat.PopMeanStdDev(w.Ages, w.Shares)
	if len(w.Ages) == 1 {
		w.SD = 0
	}
	return w
}

func (a ExactAge) weigh(weighing) (AgeWeights, error) {
	age := float64(a)
	return AgeWeights{Ages: []float64{age}, Shares: []float64{1}, Mean: age, Range: Limits{age, age}}, nil
}

func (a MeanAndSD) weigh(c weighing) (AgeWeights, error) {
	if a.SD < 0.5 {
		return ExactAge(a.Mean).weigh(c)
	}
	if c.workbook {
		return a.workbook(c)
	}
	within := Limits{0, oldestMatched}
	if a.Range != nil {
		within = Limits{math.Round(a.Range.Low), math.Round(a.Range.High)}
	}
	most := math.Sqrt(max(0, (a.Mean-within.Low)*(within.High-a.Mean)))
	byAge, ok := ageweights.Tilt([]ageweights.Band{{From: int(within.Low), To: int(within.High), Share: 1}}, a.Mean, a.SD)
	if !ok || a.SD >= most {
		return AgeWeights{}, fmt.Errorf("ages with mean %.4g in the range %g to %g cannot have sd %.4g, only one below %.3g; check the sd and the range",
			a.Mean, within.Low, within.High, a.SD, most)
	}
	if last := len(byAge) - 1; a.Range == nil && byAge[last] > byAge[last-1] && byAge[last] > 1e-6 {
		c.warn("age-piles-up", "a mean of %.4g with SD %.4g makes the weights rise towards age %d; give the ages' range", a.Mean, a.SD, oldestMatched)
	}
	return atWholeAges(byAge, within), nil
}

func (a MeanAndSD) workbook(c weighing) (AgeWeights, error) {
	byAge := ageweights.Workbook(a.Mean, a.SD)
	total := floats.Sum(byAge)
	switch {
	case a.Range != nil:
		return AgeWeights{}, errors.New("workbook weights always run from 0 to 100; remove `range`, or use `age_weights: matched`")
	case total < 0.5:
		return AgeWeights{}, errors.New("workbook weights leave out most of this cohort; use `age_weights: matched`")
	case total < 0.999:
		c.warn("workbook-weights", "workbook weights count the %.2g%% of ages outside 0 to 100 as dead from the start; matched weights do not", 100*(1-total))
	case total > 1.001:
		c.warn("workbook-weights", "workbook weights add up to %.4g%% at so small an SD; matched weights add up to 100%%", 100*total)
	}
	w := atWholeAges(byAge, Limits{0, 100})
	w.Mean, w.SD = a.Mean, a.SD
	return w, nil
}

func (a MeanAlone) weigh(c weighing) (AgeWeights, error) {
	c.warn("age-sd-assumed", "no SD of age was given, so %g years was assumed; the results at SD 5 and 15 show how much that matters", c.assumedSD)
	return MeanAndSD{Mean: a.Mean, SD: c.assumedSD}.weigh(c)
}

func (a Quartiles) weigh(c weighing) (AgeWeights, error) {
	if a.Lower == a.Upper {
		return ExactAge(a.Median).weigh(c)
	}
	within := Limits{18, 100}
	if a.Lower < 25 {
		within.Low = 0
	}
	if a.Upper > 90 {
		within.High = max(oldestMatched, a.Upper+5)
	}
	if a.Range != nil {
		within = *a.Range
	}
	byAge, ok := ageweights.Beta([3]float64{a.Lower, a.Median, a.Upper}, within.Low, within.High)
	if !ok {
		return AgeWeights{}, errors.New("no smooth distribution has these quartiles in this range; give the ages as `bands`")
	}
	return atWholeAges(byAge, within), nil
}

func (a CentreAndRange) weigh(c weighing) (AgeWeights, error) {
	if c.people < 2 {
		return AgeWeights{}, errors.New("an SD can be estimated from a range only with the number of people, 2 or more; add `size` to the cohort, or give `sd`")
	}
	moments := MeanAndSD{a.Centre, ageweights.SDFromRange(a.Range.Low, a.Range.High, c.people), &a.Range}
	if a.IsMedian {
		moments.Mean = ageweights.MeanFromRange(a.Centre, a.Range.Low, a.Range.High, c.people)
	}
	c.warn("age-from-range", "the spread of ages was estimated from their range (mean %.1f, SD %.1f), which is rough", moments.Mean, moments.SD)
	c.workbook = false
	return moments.weigh(c)
}

func (a Bands) weigh(c weighing) (AgeWeights, error) {
	var bands []ageweights.Band
	for i, age := range a.Ages {
		if a.Shares[i] == 0 {
			continue
		}
		from, to := age.From, age.To
		if a.Range != nil {
			from, to = max(from, int(math.Round(a.Range.Low))), min(to, int(math.Round(a.Range.High)))
		} else if age.Kind == grid.AgesUnder || age.Kind == grid.AgesFrom {
			if age.Kind == grid.AgesUnder {
				from = max(0, to-openBandWidth+1)
			} else {
				to = from + openBandWidth - 1
			}
			c.warn("open-band", "the open age band %s was taken as %d to %d; give `range` to set its end", age, from, to)
		}
		if from > to {
			return AgeWeights{}, fmt.Errorf("the band %s lies outside the range; correct one of them", age)
		}
		bands = append(bands, ageweights.Band{From: from, To: to, Share: a.Shares[i]})
	}
	slices.SortFunc(bands, func(x, y ageweights.Band) int { return x.From - y.From })
	within := Limits{float64(bands[0].From), float64(bands[len(bands)-1].To)}
	if a.Mean == nil || !slices.ContainsFunc(bands, func(b ageweights.Band) bool { return b.To > b.From }) {
		w := atWholeAges(ageweights.Uniform(bands), within)
		if a.Mean != nil && (math.Abs(w.Mean-*a.Mean) > 0.5 || a.SD != nil && math.Abs(w.SD-*a.SD) > 0.5) {
			return w, fmt.Errorf("these single ages have mean %.1f and sd %.1f; correct them, or remove `mean` and `sd`", w.Mean, w.SD)
		}
		return w, nil
	}
	sd := 0.0
	if a.SD != nil {
		sd = *a.SD
	}
	byAge, ok := ageweights.Tilt(bands, *a.Mean, sd)
	if !ok {
		return AgeWeights{}, fmt.Errorf("no ages from %g to %g have these bands and this mean and sd; check them, or widen the open bands with `range`", within.Low, within.High)
	}
	return atWholeAges(byAge, within), nil
}

// pooledMoments returns the mean and SD of age over both sexes.
func pooledMoments(weights []AgeWeights) (mean, sd float64) {
	for _, w := range weights {
		mean += w.Share * w.Mean
	}
	for _, w := range weights {
		sd += w.Share * (w.SD*w.SD + (w.Mean-mean)*(w.Mean-mean))
	}
	return mean, math.Sqrt(sd)
}
