package parse

import (
	"math"
	"slices"
	"strings"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/scenarios/internal/yamlnode"
)

const maxAge = 120

func age(n *node) (float64, bool) {
	value, ok := n.Number(-1e15, 1e15)
	if ok && (value < 0 || value > maxAge) {
		n.Fail("%s %s is not an age in years; give one from 0 to %d", n.Name, n, maxAge)
		return 0, false
	}
	return value, ok
}

func ageLimits(n *node) *engine.Limits {
	if low, high, ok := n.Pair(age); ok {
		return &engine.Limits{Low: low, High: high}
	}
	return nil
}

// ages reads one form of age. It returns nil if the node is absent or faulty.
func (p *parser) ages(n *node) (form engine.Ages) {
	if n == nil {
		return nil
	}
	if !p.clean(func() {
		if n.IsMap() {
			form = p.ageSummary(n)
		} else if mean, sd, ok := strings.Cut(n.String(), "±"); ok {
			n.Fail("age %q is not a number; write {mean: %s, sd: %s}", n, strings.TrimSpace(mean), strings.TrimSpace(sd))
		} else {
			exact, _ := age(n)
			form = engine.ExactAge(exact)
		}
	}) {
		return nil
	}
	return form
}

func (p *parser) ageSummary(n *node) engine.Ages {
	var f fields
	var mean, median, sd *float64
	var within, iqr *engine.Limits
	var bands engine.Bands
	if !p.clean(func() {
		f, _ = n.Fields("mean", "sd", "median", "iqr", "range", "bands")
		mean, median, sd = yamlnode.Optional(age(f["mean"])), yamlnode.Optional(age(f["median"])), yamlnode.Optional(f["sd"].Number(0, 60))
		within, iqr, bands = ageLimits(f["range"]), ageLimits(f["iqr"]), p.bands(f["bands"])
		inside := func(key, outer string, low, high *float64, limits *engine.Limits) {
			if low != nil && limits != nil && (*low < limits.Low || *high > limits.High) {
				f[key].Fail("%s lies outside the %s of %g to %g; correct one of them", key, outer, limits.Low, limits.High)
			}
		}
		inside("mean", "range", mean, mean, within)
		inside("median", "range", median, median, within)
		if inside("median", "iqr", median, median, iqr); iqr != nil {
			inside("iqr", "range", &iqr.Low, &iqr.High, within)
		}
	}) {
		return nil
	}
	unused := func(keys ...string) {
		if keys = slices.DeleteFunc(keys, func(key string) bool { return f[key] == nil }); len(keys) > 0 {
			p.warn("age-figure-unused", "the %s of age was not needed, and was not used", strings.Join(keys, " and "))
		}
	}
	switch {
	case f["bands"] != nil:
		if unused("median", "iqr"); sd != nil && (mean == nil || *sd == 0) {
			f["sd"].Fail("with bands, sd needs a mean and must be above 0; add `mean`, or remove `sd`")
		}
		bands.Range, bands.Mean, bands.SD = within, mean, sd
		return bands
	case mean != nil && sd != nil:
		unused("median", "iqr")
		return engine.MeanAndSD{Mean: *mean, SD: *sd, Range: within}
	case median != nil && iqr != nil:
		unused("mean", "sd")
		return engine.Quartiles{Lower: iqr.Low, Median: *median, Upper: iqr.High, Range: within}
	case iqr != nil:
		f["iqr"].FailKey("iqr needs the median; add `median`")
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
		if p.warn("median-as-mean", "the median age was taken as the mean, which is rough; give `iqr` if the study has it"); sd != nil {
			return engine.MeanAndSD{Mean: *median, SD: *sd, Range: within}
		}
		return engine.MeanAlone{Mean: *median}
	}
	return nil
}

func (p *parser) bands(n *node) (bands engine.Bands) {
	entries, ok := n.Entries(`a mapping such as {"<50": 20%, 50-69: 55%, 70+: 25%}`)
	if len(entries) > grid.MaxAge {
		n.FailKey("there are more bands than ages; merge them")
		return bands
	}
	total, marked, whole := 0.0, 0, true
	if !ok || !p.clean(func() {
		for _, entry := range entries {
			band, ok := grid.ParseAge(entry.Name)
			if !ok || band.Kind >= grid.AllAges || band.From > maxAge {
				entry.FailKey("%.40q is not an age band; write it as 55, 40-49, \"<50\" or 70+", entry.Name)
			}
			entry.Name = "band " + entry.Name
			read := entry.Amount
			if entry.IsProportion() {
				read, marked = entry.Share, marked+1
			}
			value, _ := read()
			bands.Ages, bands.Shares = append(bands.Ages, band), append(bands.Shares, value)
			total, whole = total+value, whole && value == math.Trunc(value)
		}
	}) {
		return bands
	}
	bands.Ages = grid.Untouch(bands.Ages)
	for i, a := range bands.Ages {
		if j := slices.IndexFunc(bands.Ages[:i], func(b grid.Age) bool { return a.From <= b.To && b.From <= a.To }); j >= 0 {
			entries[i].FailKey("%s overlaps %s; correct one of them", entries[i].Name, entries[j].Name)
		}
	}
	isCounts := marked == 0 && total > 0 && (whole || math.Abs(total-100) <= 2)
	if isCounts || p.addsUp(n, total) {
		for i := range bands.Shares {
			bands.Shares[i] /= total
		}
	}
	return bands
}
