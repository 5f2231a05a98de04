package engine

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/exact-edr/edr/engine/internal/numeric"
	"github.com/exact-edr/edr/models"
)

// A fit is one model against the intervals of all groups.
type fit struct {
	model       *models.Model
	free        []int // the parameters to fit, by index
	rows        []observation
	weighted    bool // every interval has a known precision
	projections []*projection
	fault       error // the first reason that a set of parameters had no prediction

	values     []float64         // of all parameters, once solved
	test       *Test             // nil without weights or degrees of freedom
	covariance *numeric.Factored // nil without limits
}

func freeParameters(m *models.Model) []int {
	var free []int
	for i, p := range m.Parameters {
		if !p.Given {
			free = append(free, i)
		}
	}
	return free
}

func (s *solver) newFit(m *models.Model) *fit {
	f := &fit{model: m, free: freeParameters(m), weighted: true}
	someWeighted := false
	for _, g := range s.groups {
		if len(g.observed.rows) > 0 {
			f.rows = append(f.rows, g.observed.rows...)
			f.projections = append(f.projections, newProjection(g.mixture, m, g.Name, g.observed.times(), &s.budget))
			f.weighted, someWeighted = f.weighted && g.observed.isWeighted(), someWeighted || g.observed.isWeighted()
		}
	}
	if !f.weighted {
		for i, row := range f.rows {
			f.rows[i].exposed = exposedBetween(row.survival*math.Exp(row.hazard), row.survival)
		}
		if someWeighted && len(f.free) > 0 {
			s.notes.about("", "")("sizes-missing", "only some groups have a size or limits, so models weigh all groups as equal in size and have no limits or test")
		}
	}
	return f
}

// all returns the values of all parameters, given those of the free ones.
func (f *fit) all(free []float64) []float64 {
	values := make([]float64, len(f.model.Parameters))
	for i, p := range f.model.Parameters {
		values[i] = p.Value
	}
	for k, i := range f.free {
		values[i] = free[k]
	}
	return values
}

// predict gives the model's ΔH in every interval.
func (f *fit) predict(free, hazards []float64) bool {
	n, values := 0, f.all(free)
	for _, p := range f.projections {
		forecast, err := p.forecast(values)
		if err != nil {
			f.fault = cmp.Or(f.fault, err)
			return false
		}
		// Any survival can be matched by killing the cohort and multiplying a few
		// people in the far tail of its ages. That solves the equations but is no answer.
		if forecast.runaway > 1e-3 {
			return false
		}
		before := 1.0
		for _, survival := range forecast.survivals {
			if hazards[n] = -math.Log(survival / before); math.IsNaN(hazards[n]) || math.IsInf(hazards[n], 0) {
				return false
			}
			before, n = survival, n+1
		}
	}
	return true
}

func (f *fit) names(free []int) string {
	names := make([]string, len(free))
	for k, i := range free {
		names[k] = f.model.Parameters[i].Name
	}
	return strings.Join(names, ", ")
}

func (f *fit) solve(warn warner) error {
	switch {
	case len(f.free) > 0 && len(f.rows) == 0:
		return fmt.Errorf("there is no observed survival to fit its parameters (%s) to; add `observed`, or fix them under `given`", f.names(f.free))
	case len(f.free) > len(f.rows):
		return fmt.Errorf("it has more parameters to fit (%d: %s) than there are observed intervals (%d); fix some under `given`, or add observed times or groups",
			len(f.free), f.names(f.free), len(f.rows))
	}
	deviance := devianceProblem(f.rows, f.predict)
	if len(f.free) == 0 {
		if f.values = f.all(nil); f.weighted {
			f.test = chiSquared(deviance.At(nil).Loss, len(f.rows))
		}
		return nil
	}
	best, err := f.search(deviance)
	if err != nil {
		return err
	}
	if err := f.checkConfounding(deviance, best); err != nil {
		return err
	}
	if f.values = f.all(best.Parameters); !f.weighted {
		return nil
	}
	f.test = chiSquared(best.Loss, len(f.rows)-len(f.free))
	information := make([]float64, len(f.rows))
	for i, mu := range best.Predictions {
		if information[i] = f.rows[i].exposed / mu; mu < 1e-8 {
			warn("no-limits", "the fit gives no deaths in an interval, where the usual limits do not hold, so its parameters have none")
			return nil
		}
	}
	f.covariance, _ = numeric.Factor(deviance.Jacobian(best), information) // nil, and so no limits, if it fails
	return nil
}

// search minimises from each starting point in turn, the most promising first.
func (f *fit) search(deviance numeric.Problem) (numeric.Point, error) {
	exact, nearest := len(f.free) == len(f.rows), exactProblem(f.rows, f.predict)
	starts := f.starts(nearest)
	if len(starts) == 0 {
		return numeric.Point{}, cmp.Or(f.fault, errors.New("it gives no finite survival at any starting value; give one with `fit: {NAME: VALUE}`"))
	}
	best, rested := numeric.Point{Loss: math.Inf(1)}, 0
	for _, start := range starts {
		if exact {
			if point, _ := nearest.Minimise(start); point.Loss < 1e-18 {
				return point, nil
			}
			continue
		}
		from := deviance.At(start.Parameters)
		if math.IsInf(from.Loss, 1) {
			point, _ := nearest.Minimise(start)
			if from = deviance.At(point.Parameters); math.IsInf(from.Loss, 1) {
				continue
			}
		}
		point, ok := deviance.Minimise(from)
		if ok && point.Loss < best.Loss*(1-1e-6)-1e-12 {
			best = point
		}
		// Several parameters can have several minima, so a few starts are compared.
		if ok && len(f.confounded(deviance, point)) == 0 {
			if rested++; rested >= min(len(f.free), 3) {
				break
			}
		}
	}
	if !math.IsInf(best.Loss, 1) {
		return best, nil
	}
	if !slices.ContainsFunc(starts, func(start numeric.Point) bool { return len(f.confounded(nearest, start)) == 0 }) {
		return best, f.checkConfounding(nearest, starts[0])
	}
	return best, fmt.Errorf("no solution: no value of %s gives the observed survival; change the formula, or give a starting value with `fit: {NAME: VALUE}`", f.names(f.free))
}

// confounded returns the parameters, by index, that the data cannot settle at a point.
func (f *fit) confounded(p numeric.Problem, at numeric.Point) []int {
	weights := make([]float64, len(f.rows))
	for i, row := range f.rows {
		weights[i] = 1 / max(row.hazard, 0.01)
	}
	factored, ok := numeric.Factor(p.Jacobian(at), weights)
	if !ok {
		return f.free
	}
	confounded := factored.Confounded()
	for n, k := range confounded {
		confounded[n] = f.free[k]
	}
	return confounded
}

func (f *fit) checkConfounding(p numeric.Problem, at numeric.Point) error {
	switch confounded := f.confounded(p, at); len(confounded) {
	case 0:
		return nil
	case 1:
		return fmt.Errorf("the data cannot tell the value of %s, which has no effect on the observed survival; fix it under `given`", f.names(confounded))
	default:
		return fmt.Errorf("the data cannot tell the parameters %s apart, since different values of them give the same survival; fix some under `given`", f.names(confounded))
	}
}
