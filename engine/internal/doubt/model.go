package doubt

import (
	"math"
	"slices"

	"github.com/exact-edr/edr/engine/internal/evidence"
	"github.com/exact-edr/edr/engine/internal/fit"
	"github.com/exact-edr/edr/engine/internal/mixture"
	"github.com/exact-edr/edr/engine/internal/notes"
	"github.com/exact-edr/edr/models"
)

// rejection is the p below which a model is said not to fit.
const rejection = 0.01

// A Model is what the checks see of a fit.
type Model struct {
	*fit.Fit
	Samples []evidence.Sample // that it was fitted to
	Tried   []*models.Model   // all that the study names
}

// advice names what may fit where this model does not.
func (m Model) advice() string {
	hasGroups := len(m.Samples) > 1
	switch {
	case m.Model.Uses("t") && hasGroups:
		return "`by_group: true` may help if groups differ, or another expression in `t`"
	case m.Model.Uses("t"):
		return "another expression in `t` may, such as one with a step or a slope"
	case slices.ContainsFunc(m.Tried, func(other *models.Model) bool { return other.Uses("t") }):
		return "see those in which the excess changes with time"
	case hasGroups:
		return "`by_group: true` may help if groups differ, and `fading-edr` if the excess is highest at first"
	}
	return "`fading-edr` often does where the excess is highest at first"
}

// Check runs every check of a fit.
func (m Model) Check(warn notes.Warner) {
	if m.isRejected() {
		warn("model-rejected", "it does not fit the observed survival (p < %g), so its own figures, "+
			"life expectancy above all, are unsafe; rely on a model that fits: %s", rejection, m.advice())
	}
	if slices.ContainsFunc(m.Samples, func(s evidence.Sample) bool { return s.Review != nil }) {
		return // records say who died
	}
	if m.fitsEffectOf(mixture.UsesAge) && m.spread(meanAge) < 2 {
		warn("effect-from-shape", "no groups differ in age, so its age effect rests on the shape of the survival "+
			"curve alone, which an excess that fades with time would give as well; "+
			"add groups by age, or fix the effect under `given`")
	}
	if m.fitsEffectOf(mixture.UsesSex) && m.spread(maleShare) < 0.05 {
		warn("effect-from-shape", "no groups differ in sex, so its sex effect rests on the shape of the survival "+
			"curve alone; add groups by sex, or fix the effect under `given`")
	}
}

func (m Model) isRejected() bool { return m.Test != nil && m.Test.P < rejection }

// fitsEffectOf reports whether the fit sets how much a variable matters, and not just the level:
// a fitted parameter stands in one factor with it, or another is missing from its term.
func (m Model) fitsEffectOf(uses func(*models.Expression) bool) bool {
	free := fit.Free(m.Model)
	if len(free) < 2 {
		return false
	}
	fitted := func(factors ...*models.Expression) int {
		n := 0
		for _, i := range free {
			name := m.Model.Parameters[i].Name
			if slices.ContainsFunc(factors, func(e *models.Expression) bool { return e.Uses(name) }) {
				n++
			}
		}
		return n
	}
	for _, term := range fit.Terms(m.Model) {
		for _, factor := range term {
			if uses(factor) && (fitted(factor) > 0 || fitted(term...) > 0 && fitted(term...) < len(free)) {
				return true
			}
		}
	}
	return false
}

func maleShare(s evidence.Sample) float64 { return s.Mixture.Cohort.Male }

func meanAge(s evidence.Sample) float64 {
	mean := 0.0
	for _, w := range s.Mixture.Ages {
		mean += w.Share * w.Mean
	}
	return mean
}

// spread returns how far the samples differ in something.
func (m Model) spread(of func(evidence.Sample) float64) float64 {
	low, high := math.Inf(1), math.Inf(-1)
	for _, s := range m.Samples {
		low = min(low, of(s))
		high = max(high, of(s))
	}
	return high - low
}
