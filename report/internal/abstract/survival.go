package abstract

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/report/internal/doc"
)

// mostRows is the number of horizons or intervals of one group that a report lists.
const mostRows = 60

type survivalPage struct {
	*page
	*engine.Result
}

// Survival lays out a mortality abstract.
func Survival(r *engine.Result) Abstract {
	base, title := newPage(r.Summary, "Mortality abstract")
	p := survivalPage{base, r}
	p.finding()
	p.opening(r.Summary)
	p.cohorts()
	p.horizons()
	p.intervals()
	p.classic()
	p.models()
	p.individuals()
	p.sensitivity()
	p.comparison()
	p.shortcuts()
	p.working()
	p.assumptions()
	a := Abstract{Title: title, Blocks: p.blocks}
	for i, g := range r.Groups {
		h := last(g)
		line := Headline{Group: p.name(i), Baseline: g.Input.Baseline.String(), FollowUp: span(h.Years)}
		if o := h.Observed; o != nil {
			line.EDR, line.EDRLimits, line.MR, line.MRLimits = &o.EDR, o.EDRLimits, o.MR, o.MRLimits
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
func lastIndex(g engine.GroupResult) int {
	for i, h := range slices.Backward(g.Horizons) {
		if h.Observed != nil {
			return i
		}
	}
	return len(g.Horizons) - 1
}

func last(g engine.GroupResult) engine.Horizon { return g.Horizons[lastIndex(g)] }

// listed returns the indexes of the horizons that a report lists: all of them,
// or of many cycles the observed ones and an even spread of the rest.
func listed(g *engine.GroupResult) []int {
	var indexes []int
	stride := 1
	if n := len(g.Horizons); n > mostRows || g.Input.Cycles && n > 12 {
		stride = (n + 9) / 10
	}
	cycle, headline := 0, lastIndex(*g)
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

func (p survivalPage) finding() {
	const mostSentences = 4
	for i, g := range p.Groups[:min(len(p.Groups), mostSentences)] {
		h := last(g)
		opening := "Over " + span(h.Years)
		if name := p.name(i); name != "" {
			opening = name + ": over " + span(h.Years)
		}
		if h.Observed != nil {
			p.say(doc.Finding, "%s, %s.", opening, p.excess(h.Observed, nameOf(g.Input.Baseline)))
			continue
		}
		predicted := ""
		if len(p.Models) > 0 {
			predicted = fmt.Sprintf("; the model %s gives %s alive", p.Models[0].Name, percent(p.Models[0].Groups[i].Horizons[lastIndex(g)].Survival))
		}
		p.say(doc.Finding, "%s, %s expects %s to survive, a death rate of %s per 1000 a year%s.",
			opening, nameOf(g.Input.Baseline), percent(h.ExpectedSurvival), perThousand(h.ExpectedRate), predicted)
	}
	if more := len(p.Groups) - mostSentences; more > 0 {
		p.say(doc.Body, "The tables give all %d groups.", len(p.Groups))
	}
}

func (p survivalPage) excess(o *engine.Excess, baseline string) string {
	var b strings.Builder
	fmt.Fprintf(&b, "the excess death rate (EDR) was %s per 1000 a year", perThousand(o.EDR))
	if o.EDRLimits != nil {
		level := p.level
		if o.Published {
			level = "95%"
		}
		fmt.Fprintf(&b, " (%s limits %s)", level, between(o.EDRLimits, perThousand))
	}
	if o.MR != nil {
		fmt.Fprintf(&b, " and the mortality ratio (MR) %s", withLimits(*o.MR, o.MRLimits, ratio))
	}
	if b.WriteString(" against " + baseline); math.Round(1e6*o.EDR) < 0 {
		b.WriteString(", so there were fewer deaths than expected")
	}
	return b.String()
}
