package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/exact-edr/edr/lifetables"
	"github.com/exact-edr/edr/models"
)

// simulate follows 500 people aged 62 ± 10, 60% of them men, of whom 5% a year
// are lost. It returns what a paper would print at 2, 5 and 10 years:
// Kaplan–Meier survival with the numbers at risk, and life-table rows.
func simulate(random *rand.Rand, baseline Baseline, rate func(m float64) float64) (Survivals, LifeTable) {
	const size, lossRate = 500, 0.05
	type exit struct {
		time float64
		died bool
	}
	schedules := [2]*lifetables.Schedule{must(baseline[0].Schedule(lifetables.Male)), must(baseline[0].Schedule(lifetables.Female))}
	exits := make([]exit, size)
	for i := range exits {
		schedule, age := schedules[int(random.Float64()+0.4)], int(math.Round(62+10*random.NormFloat64()))
		death, left := math.Inf(1), random.ExpFloat64()
		for year := 0; year < 10 && left > 0; year++ {
			total := rate(schedule.Rate(age, year))
			if left < total {
				death = float64(year) + left/total
			}
			left -= total
		}
		lost := random.ExpFloat64() / lossRate
		exits[i] = exit{min(death, lost), death < lost}
	}
	slices.SortFunc(exits, func(a, b exit) int { return int(math.Copysign(1, a.time-b.time)) })
	var rows Survivals
	var table LifeTable
	survival := 1.0
	for _, years := range []float64{2, 5, 10} {
		counts := LifeTableRow{Years: years, Entered: float64(len(exits))}
		for ; exits[0].time < years; exits = exits[1:] {
			if exits[0].died {
				survival, counts.Died = survival*(1-1/float64(len(exits))), counts.Died+1
			} else {
				counts.Withdrawn++
			}
		}
		rows, table = append(rows, Survival{Years: years, Survival: survival, AtRisk: new(float64(len(exits)))}), append(table, counts)
	}
	return rows, table
}

// docs/method.md quotes what this test logs.
func TestLimitsHoldTheTruth(t *testing.T) {
	const studies, d, r = 2000, 0.02, 2.0
	random, baseline := rand.New(rand.NewPCG(1, 2)), period("us", 2010)
	constantEDR, constantMR := model("d", "", models.Parameter{Name: "d"}), model("", "r", models.Parameter{Name: "r"})
	g := Group{Cohort: cohort(0.6, MeanAndSD{Mean: 62, SD: 10}), Baseline: baseline}
	g.Cohort.Size = 500
	held := map[string]int{}
	count := func(what string, l *Limits, truth float64) {
		if held[what] += 0; l.Low <= truth && truth <= l.High {
			held[what]++
		}
	}
	for range studies {
		rows, table := simulate(random, baseline, func(m float64) float64 { return m + d })
		g.Observed = rows
		result := solveOne(g, constantEDR)
		count("EDR at 10 years, from numbers at risk", result.Groups[0].Horizons[2].Observed.EDRLimits, d)
		count("EDR from 5 to 10 years", result.Groups[0].Intervals[2].EDRLimits, d)
		count("d of constant-edr", result.Models[0].Parameters[0].Limits, d)
		g.Observed = table
		count("EDR at 10 years, from life-table rows", solveOne(g).Groups[0].Horizons[2].Observed.EDRLimits, d)

		g.Observed, _ = simulate(random, baseline, func(m float64) float64 { return r * m })
		result = solveOne(g, constantMR)
		count("MR at 10 years", result.Groups[0].Horizons[2].Observed.MRLimits, r)
		count("r of constant-mr", result.Models[0].Parameters[0].Limits, r)
	}
	for what, n := range held {
		t.Logf("%s: %.1f%%", what, 100*float64(n)/studies)
		within(t, what, float64(n)/studies, 0.95, 0.02)
	}
}
