package engine

import (
	"math"
	"slices"
	"sort"
)

// An observation is survival at one time, whatever form the study gave it in,
// with the interval that ends there.
type observation struct {
	from, years float64
	survival    float64
	hazard      float64 // ΔH over the interval
	// exposed is X = ΔH/Var(ΔH), the effective number at risk; 0 if not known.
	exposed   float64
	variance  float64 // of the cumulative hazard from entry
	published *Limits
	counts    *LifeTableRow
}

// An observed is a group's observations, with where their variance came from.
type observed struct {
	rows    []observation
	sources []VarianceSource
}

func (o *observed) used(source VarianceSource) {
	if !slices.Contains(o.sources, source) {
		o.sources = append(o.sources, source)
	}
}

// isWeighted reports whether every interval has a known precision.
func (o *observed) isWeighted() bool {
	return !slices.ContainsFunc(o.rows, func(row observation) bool { return row.exposed == 0 })
}

// add appends survival at a time. It reports false, with a warning, if nobody is left.
func (o *observed) add(years, survival float64, warn warner) bool {
	if survival <= 0 {
		warn("no-survivors", "nobody is alive at %.4g years, so there is no finite EDR from then on and those rows are left out", years)
		return false
	}
	row := observation{years: years, survival: survival, hazard: -math.Log(survival)}
	if len(o.rows) > 0 {
		last := o.rows[len(o.rows)-1]
		row.from, row.hazard = last.years, -math.Log(survival/last.survival)
	}
	row.hazard = max(row.hazard, 0)
	o.rows = append(o.rows, row)
	return true
}

// observe reduces every form but PersonTime, which needs the baseline.
func observe(g Group, warn warner) *observed {
	switch outcome := g.Observed.(type) {
	case Survivals:
		return outcome.observe(g.Cohort.Size, warn)
	case Curve:
		return outcome.at(g.Horizons, warn).observe(g.Cohort.Size, warn)
	case LifeTable:
		return outcome.observe(warn)
	}
	return &observed{}
}

func (s Survivals) observe(size float64, warn warner) *observed {
	o := &observed{}
	for _, row := range s {
		if !o.add(row.Years, row.Survival, warn) {
			break
		}
	}
	o.weigh(s[:len(o.rows)], size)
	return o
}

func (t LifeTable) observe(warn warner) *observed {
	o := &observed{sources: []VarianceSource{FromLifeTable}}
	survival, variance := 1.0, 0.0
	for i, counts := range t {
		exposed := counts.exposed()
		q := counts.Died / exposed
		if survival *= 1 - q; !o.add(counts.Years, survival, warn) {
			break
		}
		row, step := &o.rows[i], q/((1-q)*exposed)
		if q > 0 {
			exposed = row.hazard / step
		}
		variance += step
		row.exposed, row.variance, row.counts = exposed, variance, &t[i]
	}
	return o
}

func (c Curve) end() float64 { return c.Points[len(c.Points)-1].Years }

// at reads the curve at the horizons that it reaches, or else at whole years.
// It is linear between points and takes the lower end of a vertical step.
func (c Curve) at(horizons []float64, warn warner) Survivals {
	reach := c.end() * 1.005 // a click a little short of the axis's end still reaches it
	times := slices.DeleteFunc(slices.Clone(horizons), func(t float64) bool { return t > reach })
	if len(times) < len(horizons) {
		warn("curve-ends", "the curve ends at %.3g years, so later horizons have expected survival only", c.end())
	}
	if len(times) == 0 {
		for t := 1.0; t <= reach; t++ {
			times = append(times, t)
		}
	}
	if len(times) == 0 {
		times = []float64{c.end()}
	}
	var rows Survivals
	for _, t := range mergeTimes(times) {
		next := sort.Search(len(c.Points), func(i int) bool { return c.Points[i].Years > t+sameTime })
		before := c.Points[next-1]
		if next < len(c.Points) && t > before.Years {
			after := c.Points[next]
			before.Survival += (after.Survival - before.Survival) * (t - before.Years) / (after.Years - before.Years)
		}
		rows = append(rows, Survival{Years: t, Survival: before.Survival})
	}
	return rows
}

// mergeTimes returns the times in order, each once.
func mergeTimes(lists ...[]float64) []float64 {
	times := slices.Concat(lists...)
	slices.Sort(times)
	merged := times[:0]
	for _, t := range times {
		if len(merged) == 0 || t-merged[len(merged)-1] > sameTime {
			merged = append(merged, t)
		}
	}
	return merged
}

func (o *observed) times() []float64 {
	times := make([]float64, len(o.rows))
	for i, row := range o.rows {
		times[i] = row.years
	}
	return times
}
