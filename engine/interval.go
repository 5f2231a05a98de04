package engine

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/exact-edr/edr/engine/internal/evidence"
	"github.com/exact-edr/edr/engine/internal/mixture"
	"github.com/exact-edr/edr/engine/internal/scratch"
)

// intervals compares expected and observed survival between consecutive
// observed times, and tests whether one EDR fits them all. Each ratio is solved
// on the survivors that the earlier ratios leave, who are younger than the
// baseline's own.
func (g *prepared) intervals(horizons []Horizon) ([]Interval, *Test) {
	rows := g.observed.Rows
	results := make([]Interval, len(rows))
	expectedAt := make(map[float64]float64, len(rows))
	weights, hazards := scratch.Borrow(len(g.mixture.Weights)), scratch.Borrow(len(g.mixture.Weights))
	defer weights.Return()
	defer hazards.Return()
	copy(weights.Values, g.mixture.Weights)
	survivors := &mixture.Exposure{Weights: weights.Values, Hazards: hazards.Values}
	expectedBefore := 1.0
	for i, row := range rows {
		expectedAfter, fromEntry := g.listed(row.Years, horizons)
		v := g.interval(row, expectedAfter/expectedBefore)
		if own := row.Solution; own != nil {
			v.EDR, v.EDRLimits = own.EDR, own.EDRLimits
			v.MR, v.MRLimits = own.MR, own.MRLimits
		} else if survivors != nil {
			floats.SubTo(survivors.Hazards, g.mixture.HazardsAt(row.Years), g.mixture.HazardsAt(row.From))
			if i == 0 && fromEntry != nil && fromEntry.Survival == row.Survival {
				v.MR = fromEntry.MR
			} else {
				v.MR = survivors.Ratio(v.ObservedSurvival)
			}
			if v.MR != nil && v.EDRLimits != nil {
				v.MRLimits = survivors.RatioLimits(*row.LimitsWithin(g.level))
			}
		}
		if v.MR == nil {
			survivors = nil // so no later interval has a ratio either
		} else if i+1 < len(rows) {
			survivors.KeepSurvivors(*v.MR, v.ObservedSurvival)
		}
		results[i] = v
		expectedAt[row.Years] = expectedAfter
		expectedBefore = expectedAfter
	}
	return results, g.observed.ConstantEDRTest(expectedAt)
}

// interval gives all of a row's result but its ratio.
func (g *prepared) interval(row evidence.Row, expected float64) Interval {
	span := row.Years - row.From
	v := Interval{From: row.From, To: row.Years, ObservedSurvival: math.Exp(-row.Hazard), ExpectedSurvival: expected}
	v.EDR = mixture.ExcessRate(v.ObservedSurvival, expected, span)
	if limits := row.LimitsWithin(g.level); limits != nil && limits.Low > 0 {
		v.EDRLimits = mixture.ExcessLimits(*limits, expected, span)
	}
	if row.Counts != nil {
		v.Classic = classic(*row.Counts, v)
	}
	return v
}

// listed returns expected survival at a time, and what was observed from entry if the time is a horizon.
func (g *prepared) listed(t float64, horizons []Horizon) (float64, *Excess) {
	if i, isListed := slices.BinarySearch(g.times, t); isListed {
		return horizons[i].ExpectedSurvival, horizons[i].Observed
	}
	return g.mixture.Survival(t), nil
}

func classic(counts LifeTableRow, v Interval) *Classic {
	c := &Classic{
		LifeTableRow:    counts,
		Exposed:         evidence.Exposure(counts),
		ObservedAnnualQ: annualProbability(v.ObservedSurvival, v.To-v.From),
		ExpectedAnnualQ: annualProbability(v.ExpectedSurvival, v.To-v.From),
	}
	c.ExpectedDeaths = c.Exposed * (1 - v.ExpectedSurvival)
	c.EDR = c.ObservedAnnualQ - c.ExpectedAnnualQ
	if c.ExpectedAnnualQ > 0 {
		c.MR = new(c.ObservedAnnualQ / c.ExpectedAnnualQ)
	}
	return c
}
