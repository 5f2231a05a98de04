package mixture

import (
	"slices"

	"github.com/exact-edr/edr/engine/internal/ages"
	"github.com/exact-edr/edr/engine/internal/numeric"
)

// An Exposure is the cells alive at the start of a span, with the baseline hazard of each over it.
type Exposure struct {
	Weights, Hazards []float64
}

// cellRoom holds a figure for each cell of a cohort on one period table, and so keeps them off the heap.
type cellRoom [2 * (ages.Oldest + 1)]float64

// survivals returns exp(−r·(Hᵢ − least)) for each cell, in the room given if that is enough.
func (e Exposure) survivals(room []float64, r, least float64) []float64 {
	survivals := slices.Grow(room[:0], len(e.Hazards))[:len(e.Hazards)]
	for i, hazard := range e.Hazards {
		survivals[i] = r * (least - hazard)
	}
	numeric.Exps(survivals)
	return survivals
}

// Survival returns Σ wᵢ·exp(−r·Hᵢ).
func (e Exposure) Survival(r float64) float64 {
	var room cellRoom
	return e.weigh(e.survivals(room[:], r, 0))
}

// weigh returns Σ wᵢ·Sᵢ. With floats.Dot, the room would move to the heap.
func (e Exposure) weigh(survivals []float64) float64 {
	sum := 0.0
	for i, survival := range survivals {
		sum += e.Weights[i] * survival
	}
	return sum
}

// KeepSurvivors changes the weights to those at the end of the span, given the ratio and the survival at it.
func (e Exposure) KeepSurvivors(r, survival float64) {
	var room cellRoom
	for i, own := range e.survivals(room[:], r, 0) {
		e.Weights[i] *= own / survival
	}
}
