package engine

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// intervals compares expected and observed survival between consecutive
// observed times. Each ratio is solved on the survivors that the earlier ratios
// leave, who are younger than the baseline's own.
func intervals(x *mixture, o *observed, horizons []Horizon, l level) []Interval {
	results := make([]Interval, len(o.rows))
	horizons = slices.DeleteFunc(slices.Clone(horizons), func(h Horizon) bool { return h.Observed == nil })
	survivors := slices.Clone(x.weights)
	hazards := make([]float64, len(survivors))
	expectedBefore, solvable := 1.0, true
	for i, row := range o.rows {
		h := horizons[i]
		span, survival, expectedAfter := row.years-row.from, math.Exp(-row.hazard), h.ExpectedSurvival
		expected := expectedAfter / expectedBefore
		v := Interval{From: row.from, To: row.years, ObservedSurvival: survival, ExpectedSurvival: expected, EDR: excessRate(survival, expected, span)}
		floats.SubTo(hazards, x.hazardsAt(row.years), x.hazardsAt(row.from))
		if i == 0 {
			v.MR = h.Observed.MR
		} else if solvable {
			v.MR = mortalityRatio(survivors, hazards, survival, row.hazard*floats.Sum(survivors)/floats.Dot(survivors, hazards))
		}
		if limits := l.survivalLimits(row.hazard, row.hazard/row.exposed, row.exposed); limits != nil && limits.Low > 0 {
			if v.EDRLimits = excessLimits(*limits, expected, span); v.MR != nil {
				v.MRLimits = ratioLimits(survivors, hazards, *limits, -math.Log(expected))
			}
		}
		if solvable = v.MR != nil; solvable && i+1 < len(o.rows) {
			for c := range survivors {
				survivors[c] *= math.Exp(-*v.MR*hazards[c]) / survival
			}
		}
		if row.counts != nil {
			v.Classic = classic(*row.counts, v)
		}
		results[i], expectedBefore = v, expectedAfter
	}
	return results
}

func classic(counts LifeTableRow, v Interval) *Classic {
	c := &Classic{
		LifeTableRow:    counts,
		Exposed:         counts.exposed(),
		ObservedAnnualQ: annualProbability(v.ObservedSurvival, v.To-v.From),
		ExpectedAnnualQ: annualProbability(v.ExpectedSurvival, v.To-v.From),
	}
	c.ExpectedDeaths = c.Exposed * (1 - v.ExpectedSurvival)
	if c.EDR = c.ObservedAnnualQ - c.ExpectedAnnualQ; c.ExpectedAnnualQ > 0 {
		c.MR = new(c.ObservedAnnualQ / c.ExpectedAnnualQ)
	}
	return c
}

// constantEDRTest fits one EDR to all of a group's intervals. A constant EDR
// adds d·Δt to each expected hazard, so the cells need no second look.
func constantEDRTest(o *observed, results []Interval) *Test {
	if len(results) < 2 || !o.isWeighted() {
		return nil
	}
	start := 0.0
	for _, v := range results {
		start = max(start, v.EDR, math.Log(v.ExpectedSurvival)/(v.To-v.From)+1e-3)
	}
	problem := devianceProblem(o.rows, func(d, hazards []float64) bool {
		for i, v := range results {
			hazards[i] = d[0]*(v.To-v.From) - math.Log(v.ExpectedSurvival)
		}
		return true
	})
	best, ok := problem.Minimise(problem.At([]float64{start}))
	if !ok {
		return nil
	}
	return chiSquared(best.Loss, len(results)-1)
}
