package parse

import (
	"cmp"
	"math"
	"slices"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/scenarios/internal/yamlnode"
)

// survivals reads rows of survival, mortality or rate, in any order.
func (p *parser) survivals(rows []row) func(*engine.Cohort) engine.Outcome {
	slices.SortStableFunc(rows, func(a, b row) int { return cmp.Compare(a.years, b.years) })
	var values engine.Survivals
	var kept []row
	for _, r := range rows {
		value, ok := p.survivalRow(r)
		if !ok || r.years < 0 {
			continue
		}
		switch last := len(kept) - 1; {
		case r.years == 0 && value.Survival < 1:
			r.form.Fail("survival at time 0 must be 100%%; correct the row's time")
		case last >= 0 && r.years-kept[last].years < shortest/2:
			r.time.Fail("this time is also on line %d; keep one row for each time", kept[last].at.Line)
		case last >= 0 && value.Survival > values[last].Survival*(1+1e-12):
			r.form.Fail("survival rises, from %.4g%% at %.4g years to %.4g%% at %.4g; give each figure cumulatively from entry",
				100*values[last].Survival, values[last].Years, 100*value.Survival, value.Years)
		default:
			values, kept = append(values, value), append(kept, r)
		}
	}
	return func(c *engine.Cohort) engine.Outcome {
		p.checkRiskSets(values, kept, c.Size)
		own := values
		if len(own) > 0 && own[0].Years == 0 { // the row that opens many published tables
			if own = own[1:]; values[0].AtRisk != nil {
				c.Size = *values[0].AtRisk
			}
		}
		if len(own) == 0 {
			return nil
		}
		return own
	}
}

func (p *parser) survivalRow(r row) (value engine.Survival, ok bool) {
	ok = p.clean(func() {
		r.Refuse("goes only with died; remove it", "withdrawn", "entered", "person_years")
		read, toSurvival := (*node).Share, func(survival float64) float64 { return survival }
		switch r.form.Name {
		case "mortality":
			toSurvival = func(mortality float64) float64 { return 1 - mortality }
		case "rate":
			read, toSurvival = annualRate, func(rate float64) float64 { return math.Exp(-rate * r.years) }
		}
		figure, valid := read(r.form)
		value = engine.Survival{Years: r.years, Survival: toSurvival(figure), AtRisk: yamlnode.Optional(r.fields["at_risk"].Count())}
		if low, high, ok := r.fields["ci"].Pair(read); ok && valid {
			if figure < low-1e-12 || figure > high+1e-12 {
				r.fields["ci"].Fail("ci does not include the %s of %s; give limits of the %[1]s itself", r.form.Name, r.form)
			}
			value.Limits = &engine.Limits{Low: min(toSurvival(low), toSurvival(high)), High: max(toSurvival(low), toSurvival(high))}
		}
		if se, ok := read(r.fields["se"]); ok && r.form.Name == "rate" {
			value.SE = new(se * r.years * value.Survival)
		} else if ok && se > 0.5 {
			r.fields["se"].Fail("se %s is more than a share can have; for percentage points write %[1]s%%", r.fields["se"])
		} else if ok {
			value.SE = &se
		}
	})
	return value, ok
}

// annualRate reads a death rate per person-year.
func annualRate(n *node) (float64, bool) {
	rate, ok := n.Quantity()
	switch {
	case ok && rate < 0:
		n.Fail("%s %s is negative; check it", n.Name, n)
	case ok && rate > 1 && !n.HasUnit():
		n.Fail("%s %s is above 1 a person-year; give its unit, as in %[2]s per 1000, or %[2]s per 1 if that is meant", n.Name, n)
	default:
		return rate, ok
	}
	return 0, false
}

// checkRiskSets faults numbers at risk that the cohort's size or survival rule out.
func (p *parser) checkRiskSets(values engine.Survivals, rows []row, size float64) {
	before := cmp.Or(size, math.Inf(1))
	for i, value := range values {
		if value.AtRisk == nil {
			continue
		}
		n, alive := rows[i].fields["at_risk"], size*value.Survival
		switch atRisk := *value.AtRisk; {
		case atRisk > before:
			n.Fail("at_risk %s is more than the %.0f at risk before it, and a risk set cannot grow; correct it, or the cohort's size", n, before)
		case size > 0 && atRisk > alive+0.05*size+1:
			n.Fail("at_risk %s is more than the %.0f of %.0f people who are alive then; correct it, the survival or the size", n, alive, size)
		case size > 0 && atRisk > alive+0.005*size+1:
			p.warn("at-risk-high", "%.0f are at risk at %.4g years, more than the %.0f that survival and the cohort's size leave alive", atRisk, value.Years, alive)
		}
		before = min(before, *value.AtRisk)
	}
}
