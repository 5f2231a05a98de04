package parse

import (
	"fmt"
	"math"
	"strconv"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
)

// sexRatio parts 1.5:1 or 480:320.
var sexRatio = lazy.Compile(`^(\d+(?:\.\d+)?) ?: ?(\d+(?:\.\d+)?)$`)

// sexes returns the share of men, or nil if neither sex is given or one is faulty. Size is 0 where it is not known.
func (p *parser) sexes(male, female *node, size float64) *float64 {
	if share, ok := shareOfCounts(male, female, size); ok {
		return &share
	}
	return maleShare(p.percentOf(asFraction(male), size), p.percentOf(asFraction(female), size))
}

// shareOfCounts reads a bare number for each sex. They give one share whether they are counts or percents.
func shareOfCounts(male, female *node, size float64) (float64, bool) {
	if male == nil || female == nil {
		return 0, false
	}
	var numbers grid.Numbers
	men, menErr := numbers.Count(male.Printed())
	women, womenErr := numbers.Count(female.Printed())
	total := men + women
	isBare := menErr == nil && womenErr == nil && !male.IsProportion() && !female.IsProportion()
	areCounts := men == math.Trunc(men) && women == math.Trunc(women)
	isWhole := total == size || math.Abs(total-100) <= 1 || size == 0 && areCounts
	return men / total, isBare && isWhole && min(men, women) >= 0 && total > 2
}

// asFraction turns one sex's ratio to the other into its share of both. Any other node stays as it is.
func asFraction(n *node) *node {
	parts := sexRatio().FindStringSubmatch(n.Printed())
	if parts == nil {
		return n
	}
	own, _ := strconv.ParseFloat(parts[1], 64) // as the pattern allows only numbers
	other, _ := strconv.ParseFloat(parts[2], 64)
	return n.Holding(fmt.Sprintf("%e/%e", own, own+other))
}

// maleShare reads either share. Both may be given, if they agree to within their rounding.
func maleShare(maleAt, femaleAt *node) *float64 {
	male, hasMale := maleAt.Share()
	female, hasFemale := femaleAt.Share()
	switch {
	case hasMale && hasFemale && math.Abs(male+female-1) > 0.01+1e-9:
		femaleAt.Fail("male %s and female %s add up to %.4g%%, not 100%%; correct them, or keep one",
			maleAt, femaleAt, 100*(male+female))
	case hasMale:
		return &male
	case hasFemale:
		return new(1 - female)
	}
	return nil
}
