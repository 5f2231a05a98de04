package parse

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/scenarios/internal/yamlnode"
)

var survivalForm = form{
	keys:   []string{"survival", "mortality", "rate"},
	takes:  withTime("ci", "se", "at_risk"),
	figure: (*parser).survivalRow,
}

func (p *parser) survivalRow(r row) engine.Figure {
	r.needTime(true)
	s := engine.Survival{Years: r.years, AsMortality: r.figure.Name == "mortality", AsRate: r.figure.Name == "rate"}
	read, toSurvival := (*node).Share, func(survival float64) float64 { return survival }
	switch {
	case s.AsMortality:
		toSurvival = func(mortality float64) float64 { return 1 - mortality }
	case s.AsRate:
		read = annualRate
		p.warnOfBarePercent(r)
		toSurvival = func(rate float64) float64 { return math.Exp(-rate * r.years) }
	}
	figure, ok := read(r.figure)
	if !ok {
		return nil
	}
	s.Survival = toSurvival(figure)
	s.AtRisk = yamlnode.Optional(r.Get("at_risk").Count())
	if l := r.limits(figure, read); l != nil {
		a, b := toSurvival(l.Low), toSurvival(l.High)
		s.Limits = &engine.Limits{Low: min(a, b), High: max(a, b)}
	}
	if !s.AsRate {
		s.Unit = r.figure.LastDigit()
		s.SE = p.errorOfShare(r)
	} else if se, ok := read(r.Get("se")); ok {
		s.SE = new(se * r.years * s.Survival)
	}
	return s
}

// warnOfBarePercent doubts "a mortality rate of 30%", by which papers mostly mean the share who died.
func (p *parser) warnOfBarePercent(r row) {
	if strings.HasSuffix(r.figure.Printed(), "%") {
		p.warn("rate-or-share", "the rate of %s was taken to be for each year; if it is the share who died in all, "+
			"write `mortality: %[1]s`, and if not, `rate: %[1]s a year`", r.figure)
	}
}

// errorOfShare reads a row's `se`. Beside a percent, a bare number too large for the SE of a share is in points.
func (p *parser) errorOfShare(r row) *float64 {
	const largest = 0.5
	n := r.Get("se")
	if n == nil {
		return nil
	}
	if strings.HasSuffix(r.figure.Printed(), "%") && !n.IsProportion() {
		bare, ok := n.Proportion()
		if !ok {
			return nil
		}
		if bare > largest {
			n = n.Holding(n.Printed() + "%")
		} else if bare >= 0.2 || n.Printed() == "0.1" {
			p.warn("se-or-points", "se %s was taken as %.4g percentage points; write `se: %[1]s%%` if it is in points "+
				"already, or else `se: %.4[2]g%%`", n, 100*bare)
		}
	}
	se, ok := n.Share()
	if ok && se > largest {
		n.Fail("se %s is more than a share can have; for percentage points write %[1]s%%", n)
	}
	return yamlnode.Optional(se, ok)
}

// annualRate reads a death rate per person-year.
func annualRate(n *node) (float64, bool) {
	rate, ok := excessRate(n)
	if ok && rate < 0 {
		n.Fail("%s %s is negative; check it", n.Name, n)
		return 0, false
	}
	return rate, ok
}

// A typedFigure is a figure with the row that it was typed in.
type typedFigure struct {
	row
	value engine.Figure
}

// A typedSurvival is one that needs no baseline, and so can be checked here.
type typedSurvival struct {
	row
	value engine.Survival
}

// figures gathers rows of any order.
func (p *parser) figures(typed []typedFigure) resolver {
	plain := make([]typedSurvival, 0, len(typed))
	var others []typedFigure
	for _, t := range typed {
		if survival, ok := t.value.(engine.Survival); ok {
			plain = append(plain, typedSurvival{t.row, survival})
		} else {
			others = append(others, t)
		}
	}
	plain = inOrder(plain)
	p.warnOfRatesByPeriod(typed)
	return func(c *engine.Cohort) engine.Outcome {
		p.checkRiskSets(plain, *c)
		survivals := make(engine.Survivals, 0, len(plain))
		for _, t := range plain {
			if !t.value.AsRate {
				p.checkDenominator(cmp.Or(t.fraction, t.figure), c.Size)
			}
			if t.years > 0 {
				survivals = append(survivals, t.value)
			} else if t.value.AtRisk != nil { // the row that opens many published tables
				c.Size = *t.value.AtRisk
			}
		}
		p.checkRatios(others, c.Size)
		switch {
		case len(others) > 0:
			return p.mixedFigures(survivals, others, c.Size)
		case len(survivals) > 0:
			return survivals
		}
		return nil
	}
}

func (p *parser) mixedFigures(survivals engine.Survivals, others []typedFigure, size float64) engine.Figures {
	var all engine.Figures
	for _, s := range survivals {
		all = append(all, s)
	}
	for _, t := range others {
		all = append(all, p.overPersonYears(t, size))
	}
	return all
}

// inOrder sorts survivals by time, and faults any that do not make one curve.
func inOrder(rows []typedSurvival) []typedSurvival {
	slices.SortStableFunc(rows, func(a, b typedSurvival) int { return cmp.Compare(a.years, b.years) })
	kept := rows[:0]
	for _, r := range rows {
		switch last := len(kept) - 1; {
		case r.years == 0 && r.value.Survival < 1:
			r.figure.Fail("survival at time 0 must be 100%%; correct the row's time")
		case last >= 0 && r.years-kept[last].years < shortest/2:
			r.time.Fail("this time is also on line %d; keep one row for each time", kept[last].at.Line)
		case last >= 0 && r.value.Survival > kept[last].value.Survival*(1+1e-12):
			r.figure.Fail("survival rises, from %.4g%% at %.4g years to %.4g%% at %.4g; "+
				"give each figure cumulatively from entry",
				100*kept[last].value.Survival, kept[last].years, 100*r.value.Survival, r.years)
		default:
			kept = append(kept, r)
		}
	}
	return kept
}

// ifPeopleJoined ends the refusal of a risk set that grows.
const ifPeopleJoined = "or if people joined after time 0, add `delayed_entry: true` to the cohort"

// checkRiskSets faults numbers at risk that the cohort's size or survival rule out.
func (p *parser) checkRiskSets(rows []typedSurvival, c engine.Cohort) {
	before := cmp.Or(c.Size, math.Inf(1))
	for _, r := range rows {
		if r.value.AtRisk == nil {
			continue
		}
		n, alive := r.Get("at_risk"), c.Size*r.value.Survival
		switch atRisk := *r.value.AtRisk; {
		case c.DelayedEntry && atRisk > before:
			n.Fail("at_risk %s is more than the cohort's size of %.0f; give as the size all who ever entered",
				n, before)
		case c.DelayedEntry:
			continue
		case atRisk > before:
			n.Fail("at_risk %s is more than the %.0f at risk before it, and a risk set cannot grow; "+
				"correct it or the cohort's size, "+ifPeopleJoined, n, before)
		case c.Size > 0 && atRisk > alive+0.05*c.Size+1:
			n.Fail("at_risk %s is more than the %.0f of %.0f people who are alive then; "+
				"correct it, the survival or the size, "+ifPeopleJoined, n, alive, c.Size)
		case c.Size > 0 && atRisk > alive+0.005*c.Size+1:
			p.warn("at-risk-high", "%.0f are at risk at %.4g years, "+
				"more than the %.0f that survival and the cohort's size leave alive",
				atRisk, r.years, alive)
		}
		before = min(before, *r.value.AtRisk)
	}
}
