package ages

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/exact-edr/edr/engine/internal/scratch"
)

// A feature is a function of age whose average a paper fixes, as its mean fixes that of age itself.
type feature func(age float64) float64

// How far the shapes of real cohorts stray from their weights, as a share of the
// variation in survival that a paper's figures leave unexplained. Both were
// chosen on the 36 cohorts of the tests.
const (
	usualStray   = 0.15
	extremeStray = 0.35 // for a median or mean with only a range
)

// distance is age from a centre, in decades. A mean fixes it, and an SD its square.
func distance(centre float64) feature {
	return func(age float64) float64 { return (age - centre) / 10 }
}

func squared(f feature) feature {
	return func(age float64) float64 { return f(age) * f(age) }
}

// below is the share of a whole age, spread over half a year either side, that lies under a quantile.
func below(quantile float64) feature {
	return func(age float64) float64 { return min(max(quantile-age+0.5, 0), 1) }
}

func inBand(b band) feature {
	return func(age float64) float64 {
		if age >= float64(b.from) && age <= float64(b.to) {
			return 1
		}
		return 0
	}
}

// An unknown is what the figures of one form of age leave open: all of survival
// that is not a sum of their features, of 1 and of sex.
type unknown struct {
	first, sexes int // of the distribution's Weights
	stray        float64
	roots        []float64     // √pᵢ, by sex and age
	basis        [][]float64   // orthonormal, of √pᵢ × each feature
	memory       *scratch.List // of the roots and the basis
}

func newUnknown(s shape, first int) unknown {
	cells := 0
	for _, w := range s.weights {
		cells += len(w.Ages)
	}
	u := unknown{first: first, sexes: len(s.weights), stray: s.stray}
	u.memory = scratch.Borrow((1 + u.sexes + len(s.fixed)) * cells)
	column := func(n int) []float64 { return u.memory.Values[n*cells:][:cells] }
	u.roots = column(0)
	start := 0
	for n, w := range s.weights {
		ofSex := column(1 + n)
		for i, share := range w.Shares {
			ofSex[start+i] = math.Sqrt(w.Share * share)
		}
		floats.Add(u.roots, ofSex)
		u.explain(ofSex)
		start += len(w.Ages)
	}
	for n, f := range s.fixed {
		values := column(1 + u.sexes + n)[:0]
		for _, w := range s.weights {
			for _, age := range w.Ages {
				values = append(values, f(age))
			}
		}
		floats.Mul(values, u.roots)
		u.explain(values)
	}
	return u
}

// explain adds to the basis whatever is new in a column.
func (u *unknown) explain(column []float64) {
	whole := floats.Dot(column, column)
	u.reduce(column)
	u.reduce(column) // once more, for what rounding left
	if rest := floats.Dot(column, column); rest > 1e-18*whole {
		floats.Scale(1/math.Sqrt(rest), column)
		u.basis = append(u.basis, column)
	}
}

// reduce takes from a vector all that the basis explains.
func (u unknown) reduce(vector []float64) {
	for _, direction := range u.basis {
		floats.AddScaled(vector, -floats.Dot(vector, direction), direction)
	}
}

// HasShapeError reports whether ShapeError can be said. It cannot for one exact age, nor for an assumed mean or SD.
func (d *Distribution) HasShapeError() bool { return len(d.unknowns) > 0 }

// ShapeError returns the standard error of expected survival that comes from not
// knowing the shape of the ages, given the survival of each of Weights' ages:
//
//	c·σ
//
// where σ is the weighted SD of what is left of those survivals after regressing them on the paper's features.
func (d *Distribution) ShapeError(survivals [][]float64) float64 {
	variance := 0.0
	for _, u := range d.unknowns {
		room := scratch.Borrow(len(u.roots))
		residuals := room.Values[:0]
		for _, own := range survivals[u.first : u.first+u.sexes] {
			residuals = append(residuals, own...)
		}
		floats.Mul(residuals, u.roots)
		u.reduce(residuals)
		variance += u.stray * u.stray * floats.Dot(residuals, residuals)
		room.Return()
	}
	return math.Sqrt(variance)
}

// Release gives back the memory that ShapeError needs, after which it can no longer be said.
func (d *Distribution) Release() {
	for _, u := range d.unknowns {
		u.memory.Return()
	}
	d.unknowns = nil
}
