package pool

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/exact-edr/edr/engine"
)

// figures are a study's mean age and confidence level, and each measure with its limits.
type figures struct {
	Age, Level float64
	EDR, MR    [3]float64
}

func (f figures) at(years float64) engine.Horizon {
	return engine.Horizon{Years: years, Observed: &engine.Excess{
		Survival: math.Exp(-f.MR[0] * years / 100),
		EDR:      f.EDR[0], EDRLimits: &engine.Limits{Low: f.EDR[1], High: f.EDR[2]},
		MR: &f.MR[0], MRLimits: &engine.Limits{Low: f.MR[1], High: f.MR[2]},
	}}
}

func poolOf(all ...figures) *Pool {
	p := &Pool{}
	for i, f := range all {
		p.Studies = append(p.Studies, Study{
			Summary: engine.Summary{Confidence: f.Level},
			Name:    fmt.Sprint("study ", i),
			Group:   engine.GroupResult{AgeMean: f.Age, Horizons: []engine.Horizon{f.at(5)}},
		})
	}
	return p
}

func solve(t *testing.T, p *Pool) *Result {
	t.Helper()
	r, err := Solve(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// flatten lists a measure's figures in the order of testdata/metafor.R.
func flatten(m Pooled, parts []Part) []float64 {
	all := []float64{
		m.Value, m.Limits.Low, m.Limits.High, m.Prediction.Low, m.Prediction.High, m.Tau, m.I2, m.Q.Deviance, m.Q.P,
	}
	if t := m.ByAge; t != nil {
		all = append(all, t.Slope, t.Limits.Low, t.Limits.High)
	}
	for _, part := range parts {
		all = append(all, part.Weight)
	}
	for _, part := range parts {
		all = append(all, part.Without)
	}
	return all
}

// The answers are those of metafor 3.8-1, written by testdata/metafor.R.
func TestAgreesWithMetafor(t *testing.T) {
	var cases map[string]struct {
		Level   float64
		Studies []figures
		EDR, MR []float64
	}
	data, err := os.ReadFile("testdata/metafor.json")
	if err := errors.Join(err, json.Unmarshal(data, &cases)); err != nil || len(cases) == 0 {
		t.Fatalf("%d cases, %v", len(cases), err)
	}
	for name, c := range cases {
		p := poolOf(c.Studies...)
		p.Confidence = c.Level
		r := solve(t, p)
		var inEDR, inMR []Part
		for _, s := range r.Studies {
			inEDR = append(inEDR, s.EDR)
			if s.MR != nil {
				inMR = append(inMR, *s.MR)
			}
		}
		got := [][]float64{flatten(r.EDR, inEDR), flatten(*r.MR, inMR)}
		if diff := cmp.Diff([][]float64{c.EDR, c.MR}, got, cmpopts.EquateApprox(1e-6, 1e-12)); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

var (
	young    = figures{55, 0.95, [3]float64{0.01, 0.005, 0.02}, [3]float64{2.3, 1.6, 3.2}}
	old      = figures{75, 0.95, [3]float64{0.05, 0.04, 0.06}, [3]float64{2, 1.8, 2.3}}
	noDeaths = figures{40, 0.95, [3]float64{-0.003, -0.003, 0.012}, [3]float64{0, 0, 5}}
)

func TestPublishedLimitsAreAt95Percent(t *testing.T) {
	p := poolOf(young, old)
	want := solve(t, p).EDR
	p.Studies[0].Confidence = 0.8
	p.Studies[0].Group.Horizons[0].Observed.Published = true
	if got := solve(t, p).EDR; got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTheTimeThatIsTaken(t *testing.T) {
	for asked, want := range map[float64]float64{0: 6, 1: 2, 4: 2, 4.1: 6, 10: 6} {
		p := poolOf(young, old)
		p.Years = asked
		p.Studies[0].Group.Horizons = []engine.Horizon{{Years: 1}, young.at(2), young.at(6), {Years: 10}}
		if got := solve(t, p).Studies[0].Years; got != want {
			t.Errorf("asked for %g years: got %g, want %g", asked, got, want)
		}
	}
}

func TestWarnings(t *testing.T) {
	note := []engine.Warning{{Code: "c", Message: "note"}}
	for want, change := range map[string]func(*Pool){
		"study 2: it counts in the pooled EDR but": func(*Pool) {},
		"only 3 studies": func(*Pool) {},
		"no pooled MR":   func(p *Pool) { p.Studies = p.Studies[1:] },
		"lower limit of its MR is 0": func(p *Pool) {
			p.Studies[0].Group.Horizons[0].Observed.MRLimits.Low = 0
		},
		"study 0 and study 1 have the same":    func(p *Pool) { p.Studies[1].Group = p.Studies[0].Group },
		"from 1 year (study 1) to 5 years":     func(p *Pool) { p.Studies[1].Group.Horizons[0].Years = 1 },
		"no result was observed near 10 years": func(p *Pool) { p.Years = 10 },
		"have few deaths, about 4": func(p *Pool) {
			for _, s := range p.Studies {
				o := s.Group.Horizons[0].Observed
				o.Rate = 2 * (o.EDRLimits.High - o.EDRLimits.Low) / 3.92
			}
		},
		"level of 90%":  func(p *Pool) { p.Confidence = 0.9 },
		"study 1: note": func(p *Pool) { p.Studies[1].Warnings = note },
		"Every study: note": func(p *Pool) {
			for i := range p.Studies {
				p.Studies[i].Warnings = note
			}
		},
	} {
		p := poolOf(young, old, noDeaths)
		change(p)
		warnings := solve(t, p).Warnings
		if !slices.ContainsFunc(warnings, func(w engine.Warning) bool { return strings.Contains(w.Message, want) }) {
			t.Errorf("want %q, got %v", want, warnings)
		}
	}
}

func TestMeasuresAreComparedOnTheSameStudies(t *testing.T) {
	got := solve(t, poolOf(young, old, noDeaths)).ComparableI2
	if want := solve(t, poolOf(young, old)).EDR.I2; got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestNoSlopeThroughOneAge(t *testing.T) {
	if trend := solve(t, poolOf(old, old, old, old)).EDR.ByAge; trend != nil {
		t.Errorf("got %v", trend)
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if r, err := Solve(ctx, poolOf(young, old)); r != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, %v", r, err)
	}
}
