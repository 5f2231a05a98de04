package mixture

import (
	"gonum.org/v1/gonum/floats"

	"github.com/exact-edr/edr/engine/internal/numeric"
	"github.com/exact-edr/edr/engine/internal/scratch"
)

// An Exposure is the cells alive at the start of a span, with the baseline hazard of each over it.
type Exposure struct {
	Weights, Hazards []float64
}

// survivals fills a room with exp(−r·(Hᵢ − least)) for each cell, and returns it.
func (e Exposure) survivals(room []float64, r, least float64) []float64 {
	room = room[:len(e.Hazards)]
	numeric.Exps(room, e.Hazards, -r, least)
	return room
}

// Survival returns Σ wᵢ·exp(−r·Hᵢ).
func (e Exposure) Survival(r float64) float64 {
	room := scratch.Borrow(len(e.Hazards))
	defer room.Return()
	return floats.Dot(e.Weights, e.survivals(room.Values, r, 0))
}

// KeepSurvivors changes the weights to those at the end of the span, given the ratio and the survival at it.
func (e Exposure) KeepSurvivors(r, survival float64) {
	room := scratch.Borrow(len(e.Hazards))
	defer room.Return()
	survivals := e.survivals(room.Values, r, 0)
	floats.Scale(1/survival, survivals)
	floats.Mul(e.Weights, survivals)
}
