package engine

import (
	"fmt"
	"math"

	"github.com/exact-edr/edr/engine/internal/evidence"
	"github.com/exact-edr/edr/engine/internal/mixture"
	"github.com/exact-edr/edr/engine/internal/notes"
)

// singerRule is the number of years that Singer's rule of thumb adds to the mean age.
const singerRule = 3

// leastSurvival is as near to nobody as a survival can be and still have a logarithm to spare.
const leastSurvival = 1e-300

// horizons compares expected and observed survival from entry to each time.
func (g *prepared) horizons(warn notes.Warner) ([]Horizon, error) {
	results := make([]Horizon, len(g.times))
	shortcut := g.mixture.Shortcut()
	cycles := g.cycles()
	rows := g.observed.Listed
	for i, at := range g.mixture.Moments(g.times) {
		t := at.Years
		expected := at.Survival
		if expected < leastSurvival {
			return nil, fmt.Errorf("nobody is expected to live %.4g years on this baseline; check its unit and scale",
				t)
		}
		h := Horizon{
			Years:            t,
			ExpectedSurvival: expected,
			ExpectedRate:     -math.Log(expected) / t,
			ExpectedAnnualQ:  annualProbability(expected, t),
			CycleQ:           cycles.probability(t, expected),
		}
		if correction, ok := shortcut.Singer(&at); ok {
			h.Singer = &correction
		} else {
			warn("no-singer", "at some horizons no single age has the cohort's expected survival, "+
				"so there is no Singer correction")
		}
		var row *evidence.Row
		if len(rows) > 0 && rows[0].Years <= t+mixture.SameTime {
			row = &rows[0]
			e := g.excess(h, *row, at.Exposure, warn)
			e.EDRAtMeanAge = mixture.ExcessRate(e.Survival, max(shortcut.Survival(0, &at), leastSurvival), t)
			e.EDRAtSingerRule = mixture.ExcessRate(e.Survival, max(shortcut.Survival(singerRule, &at), leastSurvival), t)
			h.Observed = e
			rows = rows[1:]
		}
		g.widen(&h, row, at)
		results[i] = h
	}
	return results, nil
}

// excess compares one row with a horizon.
func (g *prepared) excess(h Horizon, row evidence.Row, exposure mixture.Exposure, warn notes.Warner) *Excess {
	t := h.Years
	hazard := math.Abs(math.Log(row.Survival))
	expectedHazard := h.ExpectedRate * t
	e := &Excess{
		Survival:         row.Survival,
		Rate:             hazard / t,
		AnnualQ:          annualProbability(row.Survival, t),
		SurvivalLimits:   row.LimitsFromEntry(g.level),
		Published:        row.Published,
		Implied:          row.FollowUp.IsGuessed || row.Measured != evidence.MeasuredSurvival,
		RelativeSurvival: row.Survival / h.ExpectedSurvival,
		Net:              row.Net,
		EDR:              mixture.ExcessRate(row.Survival, h.ExpectedSurvival, t),
	}
	if own := row.Solution; own != nil {
		e.EDR, e.EDRLimits = own.EDR, own.EDRLimits
		e.MR, e.MRLimits = own.MR, own.MRLimits
	} else {
		e.MR = exposure.Ratio(row.Survival)
	}
	if expectedHazard > 1e-14 {
		e.RateRatio = new(hazard / expectedHazard)
	}
	if e.MR == nil || e.RateRatio == nil {
		warn("no-ratio", "no multiple of the baseline rates gives the survival observed at %.4g years, so it has no MR",
			t)
	}
	if e.Published && g.level.Confidence != 0.95 {
		warn("published-limits", "where a row has `ci`, its limits from entry are the published 95%% ones, "+
			"not at the %.4g%% level", 100*g.level.Confidence)
	}
	switch limits := e.SurvivalLimits; {
	case limits == nil || row.Solution != nil:
	case limits.Low < leastSurvival:
		warn("no-limits", "the lower limit of survival at %.4g years is 0, "+
			"so the EDR and MR have no finite limits there", t)
	default:
		e.EDRLimits = mixture.ExcessLimits(*limits, h.ExpectedSurvival, t)
		e.MRLimits = exposure.RatioLimits(*limits)
	}
	return e
}

// annualProbability returns 1 − S^(1/years).
func annualProbability(survival, years float64) float64 {
	return -math.Expm1(math.Log(survival) / years)
}
