package numeric

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestExpsAgreesWithMathExp(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	inputs := []float64{-700, 700, 699.999, -699.999, -745, 1e-300}
	for range 100_000 {
		inputs = append(inputs, (2*random.Float64()-1)*math.Pow(700, 3*random.Float64()-2))
	}
	got := make([]float64, len(inputs))
	Exps(got, inputs, 1, 0)
	for i, x := range inputs {
		want := math.Exp(x)
		if unit := math.Nextafter(want, math.Inf(1)) - want; math.Abs(got[i]-want) > 3*unit {
			t.Fatalf("exp(%v): got %v, want %v", x, got[i], want)
		}
	}
}

func TestExpsAtTheEdges(t *testing.T) {
	got := []float64{0, math.Inf(-1), -1e300, 1e300, math.NaN()}
	Exps(got, got, 1, 0)
	if !slices.Equal(got[:4], []float64{1, 0, 0, math.Inf(1)}) || !math.IsNaN(got[4]) {
		t.Errorf("got %v", got)
	}
}

func TestExpsOfALine(t *testing.T) {
	got := make([]float64, 2)
	Exps(got, []float64{3, 4}, -math.Ln2, 1)
	if !floats.EqualApprox(got, []float64{0.25, 0.125}, 1e-15) {
		t.Errorf("got %v", got)
	}
}

func BenchmarkExps(b *testing.B) {
	values := floats.Span(make([]float64, 200), 0, 10)
	list := make([]float64, len(values))
	b.Run("Exps", func(b *testing.B) {
		for b.Loop() {
			Exps(list, values, -1, 0)
		}
	})
	b.Run("math.Exp", func(b *testing.B) {
		for b.Loop() {
			for i, x := range values {
				list[i] = math.Exp(-x)
			}
		}
	})
}
