package counts

import (
	"cmp"
	"math"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// isInitial accepts an initial exposed to risk, which counts those who die up to the end of their year.
func isInitial(h heading.Heading) bool {
	return h.Initial || sheet.Holds(h, heading.AtRisk, heading.PersonYears) && grid.HasWord(h.Text, "initial")
}

func (f *reader) hasInitialExposure(set columns) bool {
	return set.has(set.size()) && !set.isMeanTime && isInitial(f.Heading(set.of[set.size()]))
}

// centreExposure turns each initial exposure E into the central one: with d deaths, or else with a rate m,
//
//	E − d/2        E·(1 − exp(−m))/m
//
// Deaths beyond E, as of those who joined late in the year, take no more than half of it.
func (f *reader) centreExposure() error {
	set := f.sets[0]
	if !f.hasInitialExposure(set) {
		return nil
	}
	if !set.has(deaths, rate) && !f.options.IsStandard {
		f.Warn("column-not-observed", "has an initial exposure in %s, which was taken for time at risk, so too many "+
			"deaths are expected; add each stratum's deaths, or give the central exposure", f.Name(set.of[set.size()]))
	}
	for _, row := range f.File.Rows {
		switch exposure := cmp.Or(row.PersonYears, row.Population); {
		case row.Deaths != nil:
			*exposure -= min(*row.Deaths, *exposure) / 2
		case row.Rate != nil && *row.Rate > 0:
			*exposure *= -math.Expm1(-*row.Rate) / *row.Rate
		}
	}
	return nil
}
