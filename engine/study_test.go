package engine

import (
	"context"
	"errors"
	"math"
	"sync"
	"testing"

	"github.com/exact-edr/edr/engine/internal/check"
	"github.com/exact-edr/edr/models"
)

func flatGroup(size float64, observed Outcome) Group {
	g := Group{Cohort: cohort(1, ExactAge(50)), Baseline: Baseline{{Table: check.Flat(), Share: 1, Scale: 1}}, Observed: observed}
	g.Cohort.Size = size
	return g
}

func TestLifeExpectancyOnAFlatBaseline(t *testing.T) {
	r := check.Must(Solve(&Study{
		Groups:      []Group{flatGroup(0, nil)},
		Models:      []*models.Model{model("0.03", ""), model("t < 0.5 ? -1 : 0", ""), model("-0.02", "")},
		Individuals: []Individual{{Age: 50}},
	}))
	check.Within(t, "baseline", r.Models[0].Individuals[0].Baseline, 50, 1e-9)
	check.Within(t, "with an EDR", *r.Models[0].Individuals[0].Years, 20, 1e-9)
	check.Within(t, "with half a year floored at zero", *r.Models[1].Individuals[0].Years, 50.5, 1e-9)
	if years := r.Models[2].Individuals[0].Years; years != nil {
		t.Errorf("a rate of zero gave a life expectancy of %v", *years)
	}
}

func TestIntegralsWithinAYear(t *testing.T) {
	for formula, want := range map[string]float64{"t*365.25 < 7 ? 1 : 0": 7 / 365.25, "1 * (t > 0.999)": 0.001, "exp(-200*t)": 0.005, "0.1/sqrt(t)": 0.2} {
		g := flatGroup(0, nil)
		g.Horizons = []float64{1}
		check.Within(t, formula, *solveOne(g, model(formula, "")).Models[0].Groups[0].Horizons[0].EDR, want, 1e-9)
	}
}

func TestConfidenceLevel(t *testing.T) {
	g := flatGroup(80, Survivals{{Years: 2, Survival: 1}})
	limits := check.Must(Solve(&Study{Groups: []Group{g}, Confidence: 0.9})).Groups[0].Horizons[0].Observed.EDRLimits
	check.Within(t, "upper limit with no deaths", limits.High, -math.Log(0.05)/80/2-0.02, 1e-12)
}

func TestCyclesSkipObservedTimesBetweenThem(t *testing.T) {
	g := flatGroup(0, Survivals{{Years: 0.7, Survival: 0.9}})
	g.Horizons, g.Cycles = []float64{0.5, 1}, true
	r := solveOne(g, model("0.1", ""))
	if r.Groups[0].Horizons[1].CycleQ != nil {
		t.Error("an observed time counts as a cycle")
	}
	check.Within(t, "expected q", *r.Groups[0].Horizons[2].CycleQ, 1-math.Exp(-0.01), 1e-12)
	check.Within(t, "modelled q", *r.Models[0].Groups[0].Horizons[2].CycleQ, 1-math.Exp(-0.06), 1e-12)
}

func TestCancellingStopsAHeavyStudy(t *testing.T) {
	g := Group{Cohort: cohort(0.6, MeanAndSD{Mean: 62, SD: 11}), Baseline: period("us", 0)}
	g.Cohort.FirstEntry, g.Cohort.LastEntry = 1950, 2000
	for i := range 2000 {
		g.Horizons = append(g.Horizons, float64(i+1)/100)
	}
	// It counts the checks and not the time, which only a benchmark can measure.
	ctx := &countdown{Context: t.Context(), left: 500}
	if _, err := SolveContext(ctx, &Study{Groups: []Group{g}}); !errors.Is(err, context.Canceled) || ctx.left < -5 {
		t.Errorf("got %v, %d checks after it was cancelled", err, -ctx.left)
	}
}

// A countdown is cancelled once it has been asked often enough.
type countdown struct {
	context.Context
	left int
}

func (c *countdown) Err() error {
	c.left--
	if c.left < 0 {
		return context.Canceled
	}
	return nil
}

// A solved study gives its memory to the next, and its result must not notice.
func TestAResultOutlivesLaterStudies(t *testing.T) {
	solveAt := func(mean float64) *GroupResult {
		g := Group{Cohort: cohort(0.6, MeanAndSD{Mean: mean, SD: 9}), Baseline: period("us", 2010)}
		g.Horizons = []float64{2.5, 10}
		return &check.Must(Solve(&Study{Groups: []Group{g}})).Groups[0]
	}
	first := solveAt(55)
	var readers sync.WaitGroup
	for i := range 8 {
		readers.Go(func() {
			solveAt(60 + float64(i))
			for _, h := range first.Horizons {
				check.Within(t, "expected survival", first.ExpectedSurvival(h.Years), h.ExpectedSurvival, 0)
			}
		})
	}
	readers.Wait()
}
