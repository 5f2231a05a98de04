package abstract

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/exact-edr/edr/report/internal/doc"
)

// The looks that mean the same in every chart. Each model has its own after them.
const (
	observedLook = 0
	expectedLook = 1
)

func modelLook(index int) int { return 2 + index }

// mostModels is as many as one chart can tell apart.
const mostModels = 10

// modelCharts draws each model's excess rate against what it varies with. Age and time have a scale each,
// since a burst of early deaths would flatten the charts by age.
func (p survivalPage) modelCharts() {
	var byAge, byTime []doc.Chart
	for i := range min(len(p.Groups), mostCharted/2) {
		entries := p.entriesFor(i)
		entries = entries[:min(len(entries), mostModels)]
		byAge = append(byAge, p.excessByAge(i, entries)...)
		byTime = append(byTime, p.excessByTime(i, entries)...)
	}
	p.charts(slices.Concat(onOneScale(byAge), onOneScale(byTime))...)
}

func onOneScale(charts []doc.Chart) []doc.Chart {
	reach := []float64{0, 0}
	for _, chart := range charts {
		low, high := extent(chart.Series...)
		reach = []float64{min(reach[0], low), max(reach[1], high)}
	}
	for i := range charts {
		charts[i].Y = reach
		charts[i].Series = mergeCoinciding(charts[i].Series, (reach[1]-reach[0])/200)
	}
	return charts
}

// excessByAge has a chart for each sex, unless every model is level. One that varies only with time is not on them.
func (p survivalPage) excessByAge(group int, entries []entry) []doc.Chart {
	var bySex [2][]doc.Series
	varies := false
	for _, e := range entries {
		var lines []doc.Series
		for _, profile := range e.Profiles {
			lines = append(lines, e.line(profile.Ages, profile.EDRs))
		}
		if isLevel(lines...) && e.Courses() != nil {
			continue
		}
		varies = varies || !isLevel(lines...)
		for k, profile := range e.Profiles {
			bySex[profile.Sex] = append(bySex[profile.Sex], lines[k])
		}
	}
	var charts []doc.Chart
	for sex, series := range bySex {
		if varies && series != nil {
			title := p.titled("Excess rate by age, per 1000 a year: "+strings.ToLower(sexNames[sex]), group)
			const axis = "Age at entry; the rate is that of the first year"
			charts = append(charts, doc.Chart{Title: title, XLabel: axis, Series: series})
		}
	}
	return charts
}

// excessByTime has the models that change with the time since entry: for each sex, unless that makes no difference.
func (p survivalPage) excessByTime(group int, entries []entry) []doc.Chart {
	var bySex [2]doc.Chart
	for _, e := range entries {
		for _, course := range e.Courses() {
			chart := &bySex[course.Sex]
			who := person(course.Sex, course.EntryAge)
			chart.Title = fmt.Sprintf(": a %s of %s at entry", who, plain(course.EntryAge))
			chart.Series = append(chart.Series, e.line(course.Years, course.EDRs))
		}
	}
	charts := slices.DeleteFunc(bySex[:], func(c doc.Chart) bool { return c.Series == nil })
	isSame := func(a, b doc.Series) bool { return coincide(a, b, 1e-6) }
	if len(charts) == 2 && slices.EqualFunc(charts[0].Series, charts[1].Series, isSame) {
		charts = charts[:1]
		charts[0].Title = ""
	}
	for i, chart := range charts {
		charts[i].Title = p.titled("Excess rate over time, per 1000 a year"+chart.Title, group)
		charts[i].XLabel = "Years since entry"
	}
	return charts
}

// line draws a model's rates, per 1000.
func (e entry) line(xs, rates []float64) doc.Series {
	s := doc.Series{Name: e.name(), Manner: doc.TaggedLine, Look: e.look}
	for i, x := range xs {
		s.Points = append(s.Points, doc.Point{X: x, Y: 1000 * rates[i]})
	}
	return s
}

// extent returns the least and greatest Y of some series, with their limits.
func extent(series ...doc.Series) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, s := range series {
		for _, point := range s.Points {
			low, high = min(low, point.Y), max(high, point.Y)
			if l := point.Limits; l != nil {
				low, high = min(low, l[0]), max(high, l[1])
			}
		}
	}
	return low, high
}

func isLevel(series ...doc.Series) bool {
	low, high := extent(series...)
	return high-low < 1e-6
}

func coincide(a, b doc.Series, tolerance float64) bool {
	return slices.EqualFunc(a.Points, b.Points, func(p, q doc.Point) bool {
		return math.Abs(p.X-q.X) < 1e-6 && math.Abs(p.Y-q.Y) <= tolerance
	})
}

// mergeCoinciding draws as one the lines that the eye could not part, and names them all in its key.
func mergeCoinciding(lines []doc.Series, tolerance float64) []doc.Series {
	const together = "Coinciding: "
	var merged []doc.Series
	for _, line := range lines {
		i := slices.IndexFunc(merged, func(other doc.Series) bool { return coincide(line, other, tolerance) })
		if i < 0 {
			merged = append(merged, line)
		} else {
			merged[i].Name = together + strings.TrimPrefix(merged[i].Name, together) + "; " + line.Name
		}
	}
	if len(merged) == 1 {
		merged[0].Manner = doc.Line
		hasCaution := strings.Contains(merged[0].Name, doesNotFit) || strings.Contains(merged[0].Name, doubtfulFit)
		if len(lines) > 2 && !hasCaution {
			merged[0].Name = fmt.Sprintf("All %d models, which coincide", len(lines))
		}
	}
	return merged
}
