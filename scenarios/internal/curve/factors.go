package curve

import (
	"math"
	"slices"

	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// withoutFactors leaves out the q and p of a classic follow-up table. Their symbols do not say that they are each of
// one interval, and P is the same letter, so the figures must show it.
func (c *columns) withoutFactors(values []int) []int {
	const longestSymbol = len("nqx")
	return sheet.Prefer(values, func(column int) bool {
		isProduct := func(other int) bool { return other != column && c.multipliesTo(column, other) }
		return len(c.Heading(column).Text) > longestSymbol || !slices.ContainsFunc(values, isProduct)
	})
}

// multipliesTo reports whether one column's survivals are the running product of another's, to within rounding:
//
//	P₁ = p₁,   Pᵢ = Pᵢ₋₁·pᵢ
func (c *columns) multipliesTo(factors, products int) bool {
	const rounding = 0.0101
	each, running := c.asSurvivals(factors), c.asSurvivals(products)
	if len(each) < 2 || len(each) != len(running) {
		return false
	}
	before := 1.0
	var missAsProduct, missAsSame float64
	for i, survival := range running {
		miss := math.Abs(before*each[i] - survival)
		if miss > rounding {
			return false
		}
		missAsProduct += miss
		missAsSame += math.Abs(each[i] - survival)
		before = survival
	}
	return 2*missAsProduct < missAsSame
}

// asSurvivals returns a column's figures as shares who survive, taking any above 1 to show percents.
func (c *columns) asSurvivals(column int) []float64 {
	h, figures := c.Heading(column), c.figures(column)
	scale := max(h.Per, 1)
	if h.Per == 0 && slices.ContainsFunc(figures, func(figure float64) bool { return figure > 1 }) {
		scale = 100
	}
	for i := range figures {
		figures[i] /= scale
		if h.Quantity != heading.Survival {
			figures[i] = 1 - figures[i]
		}
	}
	return figures
}
