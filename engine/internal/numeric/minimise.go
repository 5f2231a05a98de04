package numeric

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A Problem is to find the parameters whose predictions have the least total loss.
type Problem struct {
	Size int // the number of predictions
	// Predict fills out, and reports whether the parameters give finite predictions.
	Predict func(parameters, out []float64) bool
	// Loss returns the loss of prediction i, with its slope and a positive
	// curvature. The loss is +Inf for a prediction that is not allowed.
	Loss func(i int, prediction float64) (loss, slope, curvature float64)
}

// A Point is a set of parameters with what they predict.
type Point struct {
	Parameters, Predictions []float64
	Loss                    float64 // +Inf if the parameters are not allowed
}

// At evaluates the problem at the given parameters.
func (p Problem) At(parameters []float64) Point {
	point := Point{Parameters: parameters, Predictions: make([]float64, p.Size)}
	if !p.Predict(parameters, point.Predictions) {
		point.Loss = math.Inf(1)
		return point
	}
	for i, prediction := range point.Predictions {
		loss, _, _ := p.Loss(i, prediction)
		point.Loss += loss
	}
	return point
}

// Step is the change in a parameter for a finite difference.
func Step(parameter float64) float64 { return 1e-5 * max(math.Abs(parameter), 1e-3) }

// Jacobian returns the derivative of each prediction (row) by each parameter
// (column), by central differences, or one-sided at the edge of what is allowed.
func (p Problem) Jacobian(at Point) *mat.Dense {
	jacobian := mat.NewDense(p.Size, len(at.Parameters), nil)
	moved := slices.Clone(at.Parameters)
	sides := [2][]float64{make([]float64, p.Size), make([]float64, p.Size)}
	for k, parameter := range at.Parameters {
		span := 0.0
		for side, sign := range []float64{-1, 1} {
			if moved[k] = parameter + sign*Step(parameter); p.Predict(moved, sides[side]) {
				span += Step(parameter)
			} else {
				copy(sides[side], at.Predictions)
			}
		}
		moved[k] = parameter
		for i, prediction := range at.Predictions {
			// A change within rounding is none: it would pass for an independent direction.
			if change := sides[1][i] - sides[0][i]; math.Abs(change) > 1e-14*(1+math.Abs(prediction)) {
				jacobian.Set(i, k, change/span)
			}
		}
	}
	return jacobian
}

// Minimise runs Levenberg–Marquardt from an allowed point. It reports whether
// it came to rest, which it also does against the edge of what is allowed.
func (p Problem) Minimise(at Point) (Point, bool) {
	weights, residuals := make([]float64, p.Size), make([]float64, p.Size)
	damping := 0.0
	for range 300 {
		for i, prediction := range at.Predictions {
			_, slope, curvature := p.Loss(i, prediction)
			weights[i], residuals[i] = curvature, -slope/math.Sqrt(curvature)
		}
		f, ok := Factor(p.Jacobian(at), weights)
		if !ok {
			return at, false
		}
		var next Point
		for {
			step, gain := f.solve(residuals, damping)
			floats.Add(step, at.Parameters)
			next = p.At(step)
			// So near the minimum the loss cannot show a gain, but the step is still right.
			if gain <= 1e-13*at.Loss+1e-26 {
				if damping == 0 && !math.IsInf(next.Loss, 1) {
					at = next
				}
				return at, true
			}
			if next.Loss < at.Loss {
				break
			}
			damping = max(4*damping, 1e-4)
		}
		if at, damping = next, damping/8; damping < 1e-9 {
			damping = 0
		}
	}
	return at, false
}
