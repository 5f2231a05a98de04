package engine

import (
	"fmt"
	"math"
)

// singerRule is the number of years that Singer's rule of thumb adds to the mean age.
const singerRule = 3

// horizons compares expected and observed survival from entry to each time.
func horizons(x *mixture, o *observed, times []float64, l level, warn warner) ([]Horizon, error) {
	results := make([]Horizon, len(times))
	short := newShortcut(x)
	rows := o.rows
	bias := 1.0 // of the MR over the rate ratio, which changes little from one horizon to the next
	for i, t := range times {
		expected := x.survival(t)
		if expected < 1e-300 {
			return nil, fmt.Errorf("nobody is expected to live %.4g years on this baseline; check its unit and scale", t)
		}
		h := Horizon{Years: t, ExpectedSurvival: expected, ExpectedRate: -math.Log(expected) / t, ExpectedAnnualQ: annualProbability(expected, t)}
		if correction, ok := short.singer(expected, t); ok {
			h.Singer = &correction
		} else {
			warn("no-singer", "at some horizons no single age has the cohort's expected survival, so there is no Singer correction")
		}
		if len(rows) > 0 && rows[0].years <= t+sameTime {
			h.Observed, rows = excess(short, h, rows[0], bias, l, warn), rows[1:]
			if e := h.Observed; e.MR != nil && e.RateRatio != nil && *e.RateRatio > 0 {
				bias = *e.MR / *e.RateRatio
			}
		}
		results[i] = h
	}
	return results, nil
}

func excess(x *shortcut, h Horizon, row observation, bias float64, l level, warn warner) *Excess {
	t, survival, hazard := h.Years, row.survival, math.Abs(math.Log(row.survival))
	hazards, expectedHazard := x.hazardsAt(t), h.ExpectedRate*t
	e := &Excess{
		Survival: survival, Rate: hazard / t, AnnualQ: annualProbability(survival, t),
		RelativeSurvival: survival / h.ExpectedSurvival,
		EDR:              excessRate(survival, h.ExpectedSurvival, t),
		MR:               mortalityRatio(x.weights, hazards, survival, bias*hazard/expectedHazard),
		EDRAtMeanAge:     excessRate(survival, max(x.survival(0, t), 1e-300), t),
		EDRAtSingerRule:  excessRate(survival, max(x.survival(singerRule, t), 1e-300), t),
		SurvivalLimits:   l.survivalLimits(hazard, row.variance, row.exposed),
	}
	if expectedHazard > 1e-14 {
		e.RateRatio = new(hazard / expectedHazard)
	}
	if e.MR == nil || e.RateRatio == nil {
		warn("no-ratio", "no multiple of the baseline rates gives the survival observed at %.4g years, so it has no MR", t)
	}
	if row.published != nil {
		if e.SurvivalLimits, e.Published = row.published, true; l.confidence != 0.95 {
			warn("published-limits", "where a row has `ci`, its limits from entry are the published 95%% ones, not at the %.4g%% level", 100*l.confidence)
		}
	}
	if limits := e.SurvivalLimits; limits != nil && limits.Low < 1e-300 {
		warn("no-limits", "the lower limit of survival at %.4g years is 0, so the EDR and MR have no finite limits there", t)
	} else if limits != nil {
		e.EDRLimits = excessLimits(*limits, h.ExpectedSurvival, t)
		e.MRLimits = ratioLimits(x.weights, hazards, *limits, expectedHazard)
	}
	return e
}

// markCycles gives each horizon that ends a cycle its expected probability of death in it.
func markCycles(results []Horizon, cycles []float64) {
	before := 1.0
	for i := range results {
		if h := &results[i]; len(cycles) > 0 && cycles[0] <= h.Years+sameTime {
			h.CycleQ, before, cycles = new(1-h.ExpectedSurvival/before), h.ExpectedSurvival, cycles[1:]
		}
	}
}
