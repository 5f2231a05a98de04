package parse

import (
	"fmt"
	"math"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
)

const (
	countOrFraction = `(\d[\d, ]*?(?:/ ?\d[\d, ]*?)?)`
	percentFigure   = `(\d[\d.,·]* ?%)`
)

var (
	// countAndPercent matches "720 (60%)" and "720/1200 (60%)", as tables of patients have them.
	countAndPercent = lazy.Compile(`^` + countOrFraction + ` ?\(` + percentFigure + `\)$`)
	// percentAndCount matches "60% (n = 720)" and "60% (720/1200)".
	percentAndCount = lazy.Compile(`^` + percentFigure + ` ?\((?:n ?= ?)?` + countOrFraction + `\)$`)
)

// A printedCount is a count, or a fraction of two, with its percent beside it.
type printedCount struct {
	count, percent *node
}

// splitCount returns nil unless a node holds both a count and a percent.
func splitCount(n *node) *printedCount {
	text := n.Printed()
	if !strings.HasSuffix(text, ")") {
		return nil
	}
	if match := countAndPercent().FindStringSubmatch(text); match != nil {
		return &printedCount{count: n.Holding(match[1]), percent: n.Holding(match[2])}
	}
	if match := percentAndCount().FindStringSubmatch(text); match != nil {
		return &printedCount{count: n.Holding(match[2]), percent: n.Holding(match[1])}
	}
	return nil
}

func (c printedCount) isFraction() bool { return strings.Contains(c.count.Printed(), "/") }

func (c printedCount) isOverHundred() bool {
	count, _ := new(grid.Numbers).Count(c.count.Printed()) // 0 for a fraction
	return count > 100
}

// contradiction returns the count as a fraction and its share, if that is over a point from the percent.
// A bare count is out of size, which is 0 where it is not known.
func (c printedCount) contradiction(size float64) (fraction *node, share float64) {
	fraction = c.count
	if !c.isFraction() {
		if size == 0 {
			return nil, 0
		}
		fraction = c.count.Holding(fmt.Sprintf("%s/%.0f", c.count.Printed(), size))
	}
	share, hasShare := fraction.Proportion()
	stated, hasPercent := c.percent.Proportion()
	if !hasShare || !hasPercent || math.Abs(share-stated) <= 0.01 {
		return nil, 0
	}
	return fraction, share
}

// percentOf returns the percent of "720 (60%)", or else the node as it is. Size is 0 where it is not known.
func (p *parser) percentOf(n *node, size float64) *node {
	both := splitCount(n)
	if both == nil {
		return barePercentOf(n, size)
	}
	if fraction, share := both.contradiction(size); fraction != nil {
		p.warn("count-against-percent", "%s is given as %s, which was used, but %s is %.1f%%",
			n.Name, both.percent, fraction, 100*share)
	}
	return both.percent
}

// checkDenominator warns of a fraction such as 480/720 whose total is far from the size, which is 0 if not known.
func (p *parser) checkDenominator(n *node, size float64) {
	if both := splitCount(n); both != nil {
		n = both.count
	}
	above, below, isFraction := strings.Cut(n.Printed(), "/")
	if !isFraction || size == 0 {
		return
	}
	var numbers grid.Numbers
	count, _ := numbers.Count(strings.TrimSpace(above)) // its own reader finds any fault
	total, err := numbers.Count(strings.TrimSpace(below))
	// Some may lack a value, and 2/3 and 25/100 are only ways to write a share.
	isShare := total < 10 || total == 100 || total == 1000
	switch {
	case err != nil || total == size:
	case count+total == size:
		p.warn("fraction-against-size", "%s %s was taken as %.3g%%, but its two counts add up to the size; "+
			"if they are two kinds of people, write %.0f/%.0f", n.Name, n, 100*count/total, count, size)
	case !isShare && math.Abs(total/size-1) > 0.1:
		p.warn("fraction-against-size", "%s %s is out of %.0f people, but the size, on which the limits rest, "+
			"is %.0f; correct one of them, or give a percent", n.Name, n, total, size)
	}
}

// splitBareCount reads "720 (60.0)", from under a heading such as "n (%)".
func splitBareCount(n *node) *printedCount {
	if text, ok := strings.CutSuffix(n.Printed(), ")"); ok {
		return splitCount(n.Holding(text + "%)"))
	}
	return nil
}

// barePercentOf returns the percent of "720 (60.0)" if the size bears it out, or else the node as it is.
func barePercentOf(n *node, size float64) *node {
	if both := splitBareCount(n); both != nil && size > 0 {
		if fraction, _ := both.contradiction(size); fraction == nil {
			return both.percent
		}
	}
	return n
}

// takePrintedCount leaves in a row's figure the part that its key asks for. A share needs a whole fraction or a
// count over 100 beside it, since "75 (2.1%)" may be a survival and its standard error.
func (p *parser) takePrintedCount(r *row) {
	if both := splitCount(r.Get("died")); both != nil && !both.isFraction() {
		r.Set("died", both.count)
		r.deaths = both
		r.figure = r.Get(r.figure.Name)
	}
	both := splitCount(r.figure)
	isShare := r.figure.Name == "survival" || r.figure.Name == "mortality"
	if isShare && both != nil && (both.isFraction() || both.isOverHundred()) {
		r.figure, r.fraction = p.percentOf(r.figure, 0), both.count
	}
}

// checkDeathsPercent warns where the percent beside a row's deaths is their share of none of the totals given.
func (p *parser) checkDeathsPercent(r row, totals ...float64) {
	if r.deaths == nil {
		return
	}
	var fraction *node
	var share float64
	for _, total := range totals {
		if fraction, share = r.deaths.contradiction(total); fraction == nil {
			return
		}
	}
	p.warn("count-against-percent", "%s deaths were used, but %s is %.1f%%, not %s; if that percent is a "+
		"Kaplan–Meier estimate, which allows for those lost, give it instead as `mortality` with its time",
		r.deaths.count, fraction, 100*share, r.deaths.percent)
}
