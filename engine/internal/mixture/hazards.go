package mixture

import (
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/exact-edr/edr/engine/internal/scratch"
)

// anniversaries has each cell's cumulative hazard at each whole year from entry. It is filled when first read.
type anniversaries struct {
	once    sync.Once
	hazards *scratch.List // by year and then cell
}

func (x *Mixture) anniversary(year int) []float64 {
	x.anniversaries.once.Do(x.accumulate)
	return x.anniversaries.hazards.Values[year*len(x.Weights):][:len(x.Weights)]
}

func (x *Mixture) accumulate() {
	count := len(x.Weights)
	hazards := scratch.Borrow((x.years + 1) * count)
	for _, s := range x.strands {
		x.Meter.Check()
		own := func(year int) []float64 { return hazards.Values[year*count+s.first:][:len(s.ages)] }
		for year, rates := range s.meanRates(x.years) {
			floats.AddTo(own(year+1), own(year), rates)
		}
	}
	x.anniversaries.hazards = hazards
}

// Release gives back the mixture's memory, which ends the life of any slice from HazardsAt.
// The mixture itself stays whole, and works its hazards out again if it is asked for more.
func (x *Mixture) Release() {
	if x.anniversaries.hazards != nil {
		x.anniversaries.hazards.Return()
	}
	*x.anniversaries = anniversaries{}
}

// split returns the follow-up year that holds t, and the time into it.
func (x *Mixture) split(t float64) (year int, into float64) {
	year = min(int(t), x.years-1)
	return year, t - float64(year)
}

// HazardsAt returns each cell's cumulative baseline hazard at t. The caller must not change or keep it.
func (x *Mixture) HazardsAt(t float64) []float64 {
	x.Meter.Check()
	year, into := x.split(t)
	before, after := x.anniversary(year), x.anniversary(year+1)
	switch into {
	case 0:
		return before
	case 1:
		return after
	}
	hazards := make([]float64, len(before))
	for i, c := range x.cells {
		if c.fraction == 0 {
			hazards[i] = before[i] + into*(after[i]-before[i])
		} else {
			hazards[i] = before[i] + c.hazardWithin(year, into)
		}
	}
	return hazards
}
