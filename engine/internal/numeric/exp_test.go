package numeric

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestExpsAgreesWithMathExp(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	inputs := []float64{-700, 700, 699.999, -699.999, -745, 1e-300}
	for range 100_000 {
		inputs = append(inputs, (2*random.Float64()-1)*math.Pow(700, 3*random.Float64()-2))
	}
	got := slices.Clone(inputs)
	Exps(got)
	for i, x := range inputs {
		want := math.Exp(x)
		if unit := math.Nextafter(want, math.Inf(1)) - want; math.Abs(got[i]-want) > 3*unit {
			t.Fatalf("exp(%v): got %v, want %v", x, got[i], want)
		}
	}
}

func TestExpsAtTheEdges(t *testing.T) {
	got := []float64{0, math.Inf(-1), -1e300, 1e300, math.NaN()}
	Exps(got)
	if !slices.Equal(got[:4], []float64{1, 0, 0, math.Inf(1)}) || !math.IsNaN(got[4]) {
		t.Errorf("got %v", got)
	}
}

func BenchmarkExps(b *testing.B) {
	values := make([]float64, 200)
	fill := func() {
		for i := range values {
			values[i] = -0.05 * float64(i)
		}
	}
	b.Run("Exps", func(b *testing.B) {
		for b.Loop() {
			fill()
			Exps(values)
		}
	})
	b.Run("math.Exp", func(b *testing.B) {
		for b.Loop() {
			fill()
			for i, x := range values {
				values[i] = math.Exp(x)
			}
		}
	})
}
