package abstract

import (
	"cmp"
	"slices"

	"github.com/exact-edr/edr/engine"
)

// mostRows is the number of horizons or intervals of one group that a report lists.
const mostRows = 60

type survivalPage struct {
	*page
	*engine.Result
	cases    []*personCase
	expected map[groupTime]float64 // survivals, which a chart and a table mostly share
}

type groupTime struct {
	group int
	years float64
}

func (p survivalPage) expectedSurvival(group int, years float64) float64 {
	at := groupTime{group, years}
	survival, isKnown := p.expected[at]
	if !isKnown {
		survival = p.Groups[group].ExpectedSurvival(years)
		p.expected[at] = survival
	}
	return survival
}

// Survival lays out a mortality abstract.
func Survival(r *engine.Result) Abstract {
	base, title := newPage(r.Summary, "Mortality abstract")
	p := survivalPage{page: base, Result: r, expected: map[groupTime]float64{}}
	p.cases = p.personCases()
	p.finding()
	p.opening(p.spelledOut())
	p.individuals()
	p.cohorts()
	p.given()
	p.horizons()
	p.intervals()
	p.classic()
	p.records()
	p.models()
	p.cycles()
	p.variants()
	p.comparison()
	p.working()
	p.methods()
	p.assumptions()
	p.sources(r.Readings)
	p.lifeTables()
	a := Abstract{Title: title, Blocks: p.blocks}
	for i, g := range r.Groups {
		h := last(g)
		line := Headline{Group: p.name(i), Baseline: baselineCell(&g), FollowUp: span(h.Years)}
		line.IsAssumed = len(g.Variants) > 0
		if isPersonTime(g) {
			line.FollowUp = personYears(g)
		}
		if o := h.Observed; o != nil {
			line.EDR, line.EDRLimits = &o.EDR, cmp.Or(o.EDROverall, o.EDRLimits)
			line.MR, line.MRLimits = o.MR, cmp.Or(o.MROverall, o.MRLimits)
		}
		a.Headlines = append(a.Headlines, line)
	}
	return a
}

// name returns a group's name, or "" for the one group of a study without any.
func (p survivalPage) name(group int) string {
	if name := p.Groups[group].Input.Name; len(p.Groups) > 1 || name != "all" {
		return name
	}
	return ""
}

// titled adds a group's name to a title.
func (p survivalPage) titled(title string, group int) string {
	if name := p.name(group); name != "" {
		return title + ": " + name
	}
	return title
}

// within adds a group's name to a phrase.
func (p survivalPage) within(phrase string, group int) string {
	if name := p.name(group); name != "" {
		return phrase + " in the group \"" + name + "\""
	}
	return phrase
}

// rowsByGroup gathers each group's rows, with its name before the first.
func (p survivalPage) rowsByGroup(rowsOf func(i int, g *engine.GroupResult) [][]string) [][]string {
	var all [][]string
	for i := range p.Groups {
		for n, row := range rowsOf(i, &p.Groups[i]) {
			name := ""
			if n == 0 {
				name = p.name(i)
			}
			all = append(all, append([]string{name}, row...))
		}
	}
	return all
}

// lastIndex returns the index of the last observed horizon, or else of the last.
func lastIndex(horizons []engine.Horizon) int {
	for i, h := range slices.Backward(horizons) {
		if h.Observed != nil {
			return i
		}
	}
	return len(horizons) - 1
}

func last(g engine.GroupResult) engine.Horizon { return g.Horizons[lastIndex(g.Horizons)] }

// listed returns the indexes of the horizons that a report lists: all of them,
// or of many cycles the observed ones and an even spread of the rest.
func listed(g *engine.GroupResult) []int {
	var indexes []int
	stride := 1
	if n := len(g.Horizons); n > mostRows || g.Input.Cycles && n > 12 {
		stride = (n + 9) / 10
	}
	cycle, headline := 0, lastIndex(g.Horizons)
	for i, h := range g.Horizons {
		counted := h.CycleQ != nil || !g.Input.Cycles
		if counted {
			cycle++
		}
		if counted && cycle%stride == 0 || i == len(g.Horizons)-1 || i == headline || h.Observed != nil && len(g.Intervals) <= mostRows {
			indexes = append(indexes, i)
		}
	}
	return indexes
}
