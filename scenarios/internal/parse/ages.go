package parse

import (
	"cmp"
	"slices"
	"strings"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/scenarios/internal/yamlnode"
)

// ages reads one form of age. It returns nil if the node is absent or faulty.
func (p *parser) ages(n *node) (form engine.Ages) {
	if n == nil {
		return nil
	}
	if !p.clean(func() {
		if se := cmp.Or(n.Has("se"), n.Has("sem")); se != nil {
			se.FailKey("age needs an SD, not a standard error; " +
				"multiply it by the square root of the number of people, and give that as `sd`")
		} else if n.IsMap() {
			if f, known := n.Fields("mean", "sd", "median", "iqr", "range", "bands"); known {
				form = p.ageSummary(n, f)
			}
		} else {
			form = p.printedAge(n)
		}
	}) {
		return nil
	}
	return form
}

// warnOfInfants takes the mean or median of ages that have a spread.
func (p *parser) warnOfInfants(centre float64) {
	const infancy = 2
	if centre < infancy {
		p.warn("infant-ages", "a spread of ages is placed at whole years, which is too coarse for infants, and "+
			"expected deaths can be out threefold; give groups of one age each, or the paper's own `expected`")
	}
}

// quartiles reads both, or only the width between them, which is then laid evenly about the centre.
func (p *parser) quartiles(n *node, centre *float64) *engine.Limits {
	if number, _ := ageUnitOf(n); n == nil || centre == nil || !number.IsBare() {
		return ageLimits(n)
	}
	width, ok := n.Positive(ageInAnyUnit(n))
	if !ok {
		return nil
	}
	limits := &engine.Limits{Low: *centre - width/2, High: *centre + width/2}
	if limits.Low < 0 || width > *centre {
		n.Fail("iqr %s is too wide to lie evenly about an age of %.4g; give both quartiles, as [low, high]", n, *centre)
		return nil
	}
	p.warn("quartiles-assumed", "the iqr of age was taken as a width, from %.4g to %.4g; "+
		"give both quartiles if the paper has them", limits.Low, limits.High)
	return limits
}

func (p *parser) ageSummary(n *node, f fields) engine.Ages {
	var mean, median, sd *float64
	var within, iqr *engine.Limits
	var bands engine.Bands
	if !p.clean(func() {
		mean = yamlnode.Optional(ageInAnyUnit(f.Get("mean")))
		median = yamlnode.Optional(ageInAnyUnit(f.Get("median")))
		sd = yamlnode.Optional(spread(f.Get("sd")))
		if !p.clean(func() { checkUnits(f) }) {
			return
		}
		within = ageLimits(f.Get("range"))
		iqr = p.quartiles(f.Get("iqr"), cmp.Or(median, mean))
		bands = p.bands(f.Get("bands"))
		inside := func(key, outer string, low, high *float64, limits *engine.Limits) {
			if low != nil && limits != nil && (*low < limits.Low || *high > limits.High) {
				f.Get(key).Fail("%s lies outside the %s of %g to %g; correct one of them",
					key, outer, limits.Low, limits.High)
			}
		}
		inside("mean", "range", mean, mean, within)
		inside("median", "range", median, median, within)
		inside("median", "iqr", median, median, iqr)
		if iqr != nil {
			inside("iqr", "range", &iqr.Low, &iqr.High, within)
		}
	}) {
		return nil
	}
	hasSpread := sd != nil && *sd > 0 || iqr != nil || within != nil
	if centre := cmp.Or(mean, median); centre != nil && hasSpread {
		p.warnOfInfants(*centre)
	}
	unused := func(keys ...string) {
		if keys = slices.DeleteFunc(keys, func(key string) bool { return f.Get(key) == nil }); len(keys) > 0 {
			p.warn("age-figure-unused", "the %s of age was not needed, and was not used", strings.Join(keys, " and "))
		}
	}
	switch {
	case f.Get("bands") != nil:
		unused("median", "iqr")
		if sd != nil && (mean == nil || *sd == 0) {
			f.Get("sd").Fail("with bands, sd needs a mean and must be above 0; add `mean`, or remove `sd`")
		}
		bands.Range, bands.Mean, bands.SD = within, mean, sd
		return bands
	case mean != nil && sd != nil:
		unused("median", "iqr")
		return engine.MeanAndSD{Mean: *mean, SD: *sd, Range: within}
	case median != nil && iqr != nil:
		unused("mean", "sd")
		return engine.Quartiles{Lower: iqr.Low, Median: *median, Upper: iqr.High, Range: within}
	case iqr != nil && mean != nil:
		const normalWidth = 1.34898 // between the quartiles, in SDs
		sd := (iqr.High - iqr.Low) / normalWidth
		p.warn("sd-from-quartiles", "the SD of age was taken as %.3g, as a normal curve with those quartiles has; "+
			"give `sd` or `median` if the paper has one", sd)
		return engine.MeanAndSD{Mean: *mean, SD: sd, Range: within}
	case iqr != nil:
		f.Get("iqr").FailKey("iqr needs the median; add `median`, or else `mean`")
	case mean == nil && median == nil:
		n.Fail("age needs a mean, a median or bands; write it as {mean: 62, sd: 11}")
	case sd == nil && within != nil && mean != nil:
		unused("median")
		return engine.CentreAndRange{Centre: *mean, Range: *within}
	case sd == nil && within != nil:
		return engine.CentreAndRange{Centre: *median, IsMedian: true, Range: *within}
	case mean != nil:
		unused("median")
		return engine.MeanAlone{Mean: *mean}
	default:
		p.warn("median-as-mean", "the median age was taken as the mean, which is rough; give `iqr` if the study has it")
		if sd != nil {
			return engine.MeanAndSD{Mean: *median, SD: *sd, Range: within, IsMedian: true}
		}
		return engine.MeanAlone{Mean: *median, IsMedian: true}
	}
	return nil
}
