package abstract

import (
	"fmt"
	"slices"
	"strings"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/report/internal/doc"
)

func parameterValue(value float64) string { return significant(value, 4) }

func formula(m engine.ModelResult) string {
	var parts []string
	if m.MR != "" {
		parts = append(parts, "MR = "+m.MR)
	}
	if m.EDR != "" {
		parts = append(parts, "EDR = "+m.EDR)
	}
	return strings.Join(parts, "\n")
}

func (p survivalPage) models() {
	if len(p.Models) == 0 {
		return
	}
	p.heading("Models")
	var rows [][]string
	note := "The death rate is MR × the baseline rate + EDR. Parameters of an EDR are per person-year, not per 1000."
	tested := false
	for _, m := range p.Models {
		var values []string
		for _, e := range m.Parameters {
			if e.Given {
				values = append(values, fmt.Sprintf("%s = %.8g, given", e.Name, e.Value))
			} else {
				values = append(values, e.Name+" = "+withLimits(e.Value, e.Limits, parameterValue))
			}
		}
		row := []string{m.Name, formula(m), strings.Join(values, "\n")}
		if t := m.Test; t != nil {
			row, tested = append(row, ratio(t.Deviance), fmt.Sprint(t.DF), pValue(t.P)), true
		}
		rows = append(rows, row)
	}
	heading := "Parameters"
	if slices.ContainsFunc(p.Models, func(m engine.ModelResult) bool {
		return slices.ContainsFunc(m.Parameters, func(e engine.Estimate) bool { return e.Limits != nil })
	}) {
		heading += " (" + p.limitsHeading() + ")"
	}
	if p.table(3, []string{"Model", "Formula", heading, "Deviance", "df", "p"}, rows); tested {
		note += " A lower deviance is a closer fit, and a small p means that the model does not fit."
	}
	p.say(doc.Note, "%s", note)
	p.predictions()
	var charts []doc.Chart
	for _, m := range p.Models {
		charts = append(charts, p.profileCharts(m)...)
	}
	p.charts(charts[:min(len(charts), 4*mostCharted)]...)
}

// predictions sets the models side by side, a few to a table.
func (p survivalPage) predictions() {
	p.say(doc.Label, "Survival under each model, with the constant EDR per 1000 a year that would give it")
	for models := range slices.Chunk(p.Models, 5) {
		header := []string{"Group", "Years", "Observed"}
		for _, m := range models {
			header = append(header, m.Name)
		}
		p.table(1, header, p.rowsByGroup(func(group int, g *engine.GroupResult) (rows [][]string) {
			for _, i := range listed(g) {
				row := []string{plain(g.Horizons[i].Years), ""}
				if o := g.Horizons[i].Observed; o != nil {
					row[1] = percent(o.Survival)
				}
				for _, m := range models {
					h := m.Groups[group].Horizons[i]
					row = append(row, percent(h.Survival)+maybe(h.EDR, func(edr float64) string { return " (" + perThousand(edr) + ")" }))
				}
				rows = append(rows, row)
			}
			return rows
		}))
	}
}

// profileCharts draws a model's EDR by age and sex, with a line for each sex of the first few groups.
func (p survivalPage) profileCharts(m engine.ModelResult) []doc.Chart {
	chart := doc.Chart{Title: m.Name + ": EDR per 1000 a year", XLabel: "Age at entry; the EDR is that of the first year", Y: []float64{0}}
	for i, g := range m.Groups[:min(len(m.Groups), 4)] {
		for _, profile := range g.Profiles {
			s := doc.Series{Name: p.titled(sexNames[profile.Sex], i), Look: 2*i + int(profile.Sex)}
			for k, age := range profile.Ages {
				s.Points = append(s.Points, doc.Point{X: age, Y: 1000 * profile.EDRs[k]})
			}
			if len(s.Points) == 1 {
				s.Manner = doc.Markers
			}
			chart.Series = append(chart.Series, s)
		}
	}
	if len(chart.Series) == 0 {
		return nil
	}
	return []doc.Chart{chart}
}

func (p survivalPage) individuals() {
	if len(p.Models) == 0 || len(p.Models[0].Individuals) == 0 {
		return
	}
	p.heading("Life expectancy")
	followUp := 0.0
	for _, g := range p.Groups {
		if len(g.Intervals) > 0 {
			followUp = max(followUp, last(g).Years)
		}
	}
	if followUp > 0 {
		p.say(doc.Body, "These figures extrapolate past the study's follow-up of %s. Models that agree during follow-up part after it, "+
			"so the choice among them can matter more than the limits of any one.", span(followUp))
	} else {
		p.say(doc.Body, "These figures extrapolate the given models over the rest of life; no follow-up supports them here.")
	}
	var rows [][]string
	var charts []doc.Chart
	for i, first := range p.Models[0].Individuals {
		who := fmt.Sprintf("%s, %s", [...]string{"Man", "Woman"}[first.Sex], plain(first.Age))
		if first.Group > 0 {
			who = p.titled(who, first.Group)
		}
		rows = append(rows, []string{who, "baseline: " + first.Table.String(), tenths(first.Baseline)})
		names := []string{"baseline"}
		baseline, modelled := doc.Series{Manner: doc.Markers, Look: 1, Points: []doc.Point{{X: first.Baseline}}}, doc.Series{Manner: doc.Markers}
		for _, m := range p.Models {
			e := m.Individuals[i]
			rows = append(rows, []string{"", m.Name, maybe(e.Years, tenths), between(e.Limits, tenths), maybe(e.YearsLost, tenths), maybe(e.RatedAge, tenths)})
			if e.Years != nil && len(names) < rowsPerChart {
				modelled.Points = append(modelled.Points, doc.Point{X: *e.Years, Y: float64(len(names)), Limits: bar(e.Limits, 1)})
				names = append(names, m.Name)
			}
		}
		charts = append(charts, doc.Chart{Title: who, XLabel: "Life expectancy, years", Categories: names, Series: []doc.Series{baseline, modelled}})
	}
	p.table(2, []string{"Person", "Model", "Life expectancy", p.limitsHeading(), "Years lost", "Rated age"}, rows)
	p.say(doc.Note, "Life expectancy is in years, on one period table. The rated age is the age with that life expectancy in the baseline.")
	p.charts(charts[:min(len(charts), mostCharted)]...)
}
