package abstract

import (
	"fmt"
	"math"
	"slices"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/report/internal/doc"
)

func (p survivalPage) cohorts() {
	p.heading("The cohort")
	header := []string{"Group", "People", "Male", "Age at entry, as given", "Years of entry", "Compared with"}
	p.table(6, header, p.rowsByGroup(func(_ int, g *engine.GroupResult) [][]string { return [][]string{cohortRow(g)} }))
	var charts []doc.Chart
	for i := range min(len(p.Groups), mostCharted) {
		charts = append(charts, p.ageChart(i), p.survivalChart(i))
	}
	p.charts(charts...)
	if len(p.Groups) > mostCharted {
		p.say(doc.Note, "Charts and working are shown for the first %d groups.", mostCharted)
	}
}

func cohortRow(g *engine.GroupResult) []string {
	c := g.Input.Cohort
	size, entry := "", ""
	if c.Size > 0 {
		size = plain(c.Size)
	}
	if c.DelayedEntry {
		size += " (others joined later)"
	}
	if c.FirstEntry != 0 {
		entry = fromTo(fmt.Sprint(c.FirstEntry), fmt.Sprint(c.LastEntry))
	}
	male := plain(math.Round(1000*c.Male)/10) + "%"
	if c.SexAssumed {
		male += " (assumed)"
	}
	return []string{size, male, g.Account.Ages, entry, baselineCell(g)}
}

var sexNames = [...]string{"Men", "Women"}

func (p survivalPage) ageChart(group int) doc.Chart {
	chart := doc.Chart{
		Title:  p.titled("Ages at entry as used, % of the cohort", group),
		XLabel: "Age at entry; the sexes are stacked",
		Y:      []float64{0},
	}
	// The sexes are stacked: the second's bars reach the total of both, and are drawn behind the first's.
	weights := p.Groups[group].Weights
	for i, w := range weights {
		s := doc.Series{Name: sexNames[w.Sex], Manner: doc.Bars, Look: int(w.Sex)}
		s.Points = make([]doc.Point, 0, len(w.Ages))
		for k, age := range w.Ages {
			if w.Shares[k] <= 1.5e-4 {
				continue
			}
			height := 100 * w.Share * w.Shares[k]
			if i > 0 {
				height += percentAged(weights[0], age)
			}
			s.Points = append(s.Points, doc.Point{X: age, Y: height, Width: 1})
		}
		chart.Series = slices.Insert(chart.Series, 0, s)
		chart.X = append(chart.X, max(0, w.Mean-9), w.Mean+9)
	}
	if len(chart.Series) == 1 {
		chart.XLabel = "Age at entry"
	}
	return chart
}

// percentAged returns how much of the cohort is of one sex and age.
func percentAged(w engine.AgeWeights, age float64) float64 {
	k, isThere := slices.BinarySearch(w.Ages, age)
	if !isThere {
		return 0
	}
	return 100 * w.Share * w.Shares[k]
}

// survivalChart starts its axis at 0, or marks a break where that would flatten the curves.
func (p survivalPage) survivalChart(group int) doc.Chart {
	g := &p.Groups[group]
	end := g.Horizons[len(g.Horizons)-1].Years
	steps := min(max(int(end), 10), 40) // about yearly, which is smooth at this size
	expected := doc.Series{Name: "Expected", Look: expectedLook}
	for i := range steps + 1 {
		t := end * float64(i) / float64(steps)
		expected.Points = append(expected.Points, doc.Point{X: t, Y: 100 * p.expectedSurvival(group, t)})
	}
	chart := doc.Chart{Title: p.titled("Survival, %", group), XLabel: "Years since entry", Series: []doc.Series{expected}}
	if g.Account.Curve != nil {
		chart.Series = append(chart.Series, curveSeries("The study's curve", observedLook, g.Account.Curve))
	}
	observed := p.observedSeries(g)
	var modelled []doc.Series
	entries := p.entriesFor(group)
	for _, e := range entries[:min(len(entries), mostModels)] {
		modelled = append(modelled, curveSeries(e.name(), e.look, e.Curve))
	}
	low, _ := extent(slices.Concat(chart.Series, modelled, observed)...)
	chart.BrokenY = low > 60
	if !chart.BrokenY {
		low = 0
	}
	chart.Y = []float64{low, 100}
	chart.Series = slices.Concat(chart.Series, mergeCoinciding(modelled, (100-low)/80), observed)
	return chart
}

// observedSeries has the study's figures, if there are any, and says in its name whether they have limits.
func (p survivalPage) observedSeries(g *engine.GroupResult) []doc.Series {
	s := doc.Series{Name: "Observed", Manner: doc.Markers, Look: observedLook}
	if hasImplied(*g) {
		s.Name = "From the study"
	}
	limits := " (no limits known)"
	for _, i := range listed(g) {
		h := g.Horizons[i]
		if h.Observed == nil {
			continue
		}
		point := doc.Point{X: h.Years, Y: 100 * h.Observed.Survival, Limits: bar(h.Observed.SurvivalLimits, 100)}
		s.Points = append(s.Points, point)
		if h.Observed.SurvivalLimits != nil {
			limits = ", with limits"
		}
	}
	if s.Points == nil {
		return nil
	}
	s.Name += limits
	return []doc.Series{s}
}

// curveSeries draws survival in percent, thinning out more points than a page can show.
func curveSeries(name string, look int, points []engine.Point) doc.Series {
	s := doc.Series{Name: name, Look: look}
	stride := len(points)/2000 + 1
	for i, point := range points {
		if i%stride == 0 || i == len(points)-1 {
			s.Points = append(s.Points, doc.Point{X: point.Years, Y: 100 * point.Survival})
		}
	}
	return s
}
