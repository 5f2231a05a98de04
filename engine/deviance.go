package engine

import (
	"math"

	"github.com/exact-edr/edr/engine/internal/numeric"
)

// devianceProblem is to minimise the Poisson deviance 2 Σ X·(ΔH·ln(ΔH/μ) − ΔH + μ),
// where predict gives each interval's μ.
func devianceProblem(rows []observation, predict func(parameters, hazards []float64) bool) numeric.Problem {
	return numeric.Problem{Size: len(rows), Predict: predict, Loss: func(i int, mu float64) (loss, slope, curvature float64) {
		x, hazard := rows[i].exposed, rows[i].hazard
		switch {
		case hazard == 0 && mu > -1e-14:
			return 2 * x * max(mu, 0), 2 * x, 2 * x / max(mu, 1e-14)
		case mu <= 0:
			return math.Inf(1), 0, 1
		}
		excess := mu/hazard - 1
		return 2 * x * hazard * (excess - math.Log1p(excess)), 2 * x * (1 - hazard/mu), 2 * x * hazard / (mu * mu)
	}}
}

// exactProblem is to make every μ equal its ΔH. It has the deviance's minimum
// where there are as many parameters as intervals, and unlike the deviance it
// may pass through negative hazards on the way.
func exactProblem(rows []observation, predict func(parameters, hazards []float64) bool) numeric.Problem {
	return numeric.Problem{Size: len(rows), Predict: predict, Loss: func(i int, mu float64) (loss, slope, curvature float64) {
		scale := max(rows[i].hazard, 0.01)
		gap := (mu - rows[i].hazard) / scale
		return gap * gap, 2 * gap / scale, 2 / (scale * scale)
	}}
}
