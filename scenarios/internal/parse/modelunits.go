package parse

import (
	"slices"
	"strconv"

	"github.com/exact-edr/edr/models"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
	"github.com/exact-edr/edr/scenarios/internal/yamlnode"
)

// withItsUnit matches a figure such as 200% or 12 per 1000, which is no expression.
var withItsUnit = lazy.Compile(`^[-+]?[\d.,]+ ?(?:[%‰]| per [\d, ]+)$`)

// formula reads an expression, or a figure with its unit. It is "" if there is none.
func formula(n *node) string {
	if withItsUnit().MatchString(n.Printed()) {
		value, _ := n.Quantity()
		return strconv.FormatFloat(value, 'g', 12, 64)
	}
	text, _ := n.Text(yamlnode.MaxBytes)
	return text
}

// ratioFormula is formula for a model's `mr`, which may be a rating such as +150%.
func ratioFormula(n *node) string {
	if withItsUnit().MatchString(n.Printed()) && isIncrease(n) {
		value, _ := multiple(n)
		return strconv.FormatFloat(value, 'g', 12, 64)
	}
	return formula(n)
}

// parameterValue reads a number, with any unit. A time is put in years, as `t` is.
func (p *parser) parameterValue(n *node) float64 {
	if _, unit := withUnit(n); unit != "" {
		years, _ := duration(n)
		return years
	}
	value, ok := n.Quantity()
	if ok && isIncrease(n) {
		p.warn("model-scale", "the parameter %s of %s was taken as %.4g; if it is a rating that adds to the baseline, "+
			"write `%[1]s: %.4[4]g%%`, and if not, remove the plus sign", n.Name, n, value, 100*(1+value))
	}
	return value
}

// warnOfScale doubts a model with nothing to fit whose figures have no units, and are too large without them.
func (p *parser) warnOfScale(m *models.Model, figures []*node) {
	var values []float64
	for _, parameter := range m.Parameters {
		if !parameter.Given {
			return
		}
		values = append(values, parameter.Value)
	}
	if slices.ContainsFunc(figures, func(n *node) bool { return withItsUnit().MatchString(n.Printed()) }) {
		return
	}
	// A year from entry, since the first weeks may well have a rate above 1.
	typical := models.Variables{Age: 60, EntryAge: 59, Time: 1, Rate: 0.01, LifeExpectancy: 22}
	at := func(e *models.Expression) float64 {
		if e == nil {
			return 0
		}
		return e.Evaluator()(&typical, values)
	}
	if edr := at(m.EDR); edr > 1 {
		p.warn("model-scale", "model %s: it adds %.4g deaths per person-year at age 60, which leaves a life of months; "+
			"if its figures are per 1000, say so, as in `12 per 1000`, or divide them by 1000", m.Name, edr)
	}
	if mr := at(m.MR); mr >= seldomSeenRatio {
		p.warn("model-scale", "model %s: it multiplies the death rate by %.4g at age 60; "+
			"if its ratio is against 100, add a %% sign, as in `250%%`, or divide it by 100", m.Name, mr)
	}
}
