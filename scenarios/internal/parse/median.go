package parse

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/exact-edr/edr/engine"
)

var medianForm = form{
	keys:   []string{"median"},
	takes:  []string{"ci"},
	figure: (*parser).medianRow,
}

var meanForm = form{
	keys:   []string{"life_expectancy"},
	figure: (*parser).meanRow,
}

func isNotReached(n *node) bool {
	words := []string{"not reached", "nr", "not estimable", "ne", "not evaluable", "na", "inf"}
	return slices.Contains(words, strings.ToLower(n.Printed()))
}

func (*parser) medianRow(r row) engine.Figure {
	if isNotReached(r.figure) {
		r.figure.Fail("a median that was not reached gives no survival; " +
			"give survival at a fixed time, as {years: 3, survival: 71%%}")
		return nil
	}
	years, ok := statedTime(r.figure)
	if !ok {
		return nil
	}
	// The limits of {months: 38} are in months too.
	for _, unit := range timeKeys {
		if time := r.figure.Has(unit); time != nil {
			r.figure = r.figure.Holding(time.Printed() + " " + unit)
		}
	}
	if yearsAndMonths().MatchString(r.figure.Printed()) {
		r.figure = r.figure.Holding(fmt.Sprintf("%.4g years", years))
	}
	_, unit := withUnit(r.figure)
	limits := r.limits(years, func(n *node) (float64, bool) {
		if isNotReached(n) {
			return math.Inf(1), true
		}
		if n.IsBare() {
			n = n.Holding(n.Printed() + " " + unit)
		}
		return statedTime(n)
	})
	return engine.MedianSurvival{Years: years, Limits: limits}
}

func (*parser) meanRow(r row) engine.Figure {
	years, _ := r.figure.Positive(duration(r.figure))
	return engine.MeanSurvival{Years: years}
}
