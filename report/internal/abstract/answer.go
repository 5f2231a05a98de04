package abstract

import (
	"fmt"
	"slices"
	"strings"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/report/internal/doc"
)

// answers says the life expectancy of the first few individuals, and what kind of figure that is.
func (p survivalPage) answers() {
	const mostSaid = 4
	for _, c := range p.cases[:min(len(p.cases), mostSaid)] {
		p.say(doc.Finding, "%s", p.answer(c))
	}
	text := "These figures extrapolate models over the rest of life, and no follow-up supports them here."
	if shortest, longest := p.followUps(); longest > 0 {
		text = "These figures extrapolate past the study's " + span(longest) + "."
		if shortest > 0 && span(shortest) != span(longest) {
			text = fmt.Sprintf("These figures extrapolate past their groups' follow-up, of %s to %s.",
				span(shortest), span(longest))
		}
		if p.isWarnedOf("time-assumed") {
			text += " The study gives no length of follow-up, so that was assumed."
		}
		if p.isWarnedOf("short-follow-up") {
			text += " So short a follow-up makes them unsafe."
		}
		if slices.ContainsFunc(p.cases, func(c *personCase) bool { return len(c.quoted()) > 1 }) {
			text += " Models can agree during follow-up and still differ after it, so quote their range, " +
				"which is not a confidence interval."
		}
	}
	text += " A life expectancy is the average for people like this, not a forecast for one."
	if len(p.cases) > mostSaid {
		text += fmt.Sprintf(" The table gives all %d.", len(p.cases))
	}
	p.say(doc.Body, "%s", text)
}

func (p survivalPage) isWarnedOf(code string) bool {
	return slices.ContainsFunc(p.Warnings, func(w engine.Warning) bool { return w.Code == code })
}

// followUps returns the least and the most follow-up that any individual's figures rest on.
func (p survivalPage) followUps() (shortest, longest float64) {
	years := make([]float64, len(p.cases))
	for i, c := range p.cases {
		years[i] = p.followUp(c)
	}
	return slices.Min(years), slices.Max(years)
}

// followUp returns the last time that was observed in the groups of a case, as a sentence would round it.
func (p survivalPage) followUp(c *personCase) float64 {
	isJoint := slices.ContainsFunc(c.ratings, func(r rating) bool { return r.model.Group == "" })
	years := 0.0
	for _, g := range p.Groups {
		if len(g.Intervals) > 0 && (isJoint || g.Input.Name == c.model.Group) {
			years = max(years, g.Intervals[len(g.Intervals)-1].To)
		}
	}
	if years > 2 {
		return doc.Round(years, 3)
	}
	return years
}

// answer gives a life expectancy as a range over the models that fit.
func (p survivalPage) answer(c *personCase) string {
	all, fitting := c.withYears(), c.quoted()
	usual := fmt.Sprintf("%s years for the general population of that age and sex (%s)",
		tenths(c.Baseline), c.tablesInWords())
	var text string
	switch {
	case len(all) == 0:
		return fmt.Sprintf("%s has no finite life expectancy under any model, against %s.", c.subject(), usual)
	case fitting[0].Rejected:
		text = fmt.Sprintf("%s cannot be given a safe life expectancy, since no model fits the study. "+
			"The figure would be %s, against %s.", c.subject(), yearsOf(all), usual)
	default:
		text = fmt.Sprintf("%s has a life expectancy of %s %s, against %s.%s%s%s", c.subject(), yearsOf(fitting),
			p.basis(fitting), usual, p.reach(fitting), doubted(fitting), leftOut(len(all)-len(fitting)))
	}
	if slices.ContainsFunc(all, func(r rating) bool { return r.Outside }) {
		text += " This person is far outside the study's cohort, so the figure is unsafe."
	}
	if i := slices.IndexFunc(fitting, func(r rating) bool { return r.Implausible }); i >= 0 {
		text += fmt.Sprintf(" The model \"%s\" gives this person lower death rates than the study supports, "+
			"so its figure is unsafe.", modelInWords(*fitting[i].model))
	}
	return text
}

// yearsOf writes the range of some life expectancies.
func yearsOf(ratings []rating) string {
	least, most := *ratings[0].Years, *ratings[0].Years
	for _, r := range ratings {
		least, most = min(least, *r.Years), max(most, *r.Years)
	}
	return fromTo(tenths(least), tenths(most)) + " more years"
}

// basis says which models a range is over. It claims a fit only where the study could have shown a lack of one.
func (p survivalPage) basis(ratings []rating) string {
	some := func(test func(engine.ModelResult) bool) bool {
		return slices.ContainsFunc(ratings, func(r rating) bool { return test(*r.model) })
	}
	switch count := len(ratings); {
	case count == 1:
		return fmt.Sprintf("under the model \"%s\"", modelInWords(*ratings[0].model))
	case !some(func(m engine.ModelResult) bool { return !p.isTested(m) }):
		return fmt.Sprintf("over the %d models that fit the study", count)
	case some(isFitted) && !some(p.isTested):
		return fmt.Sprintf("over %d models that the study cannot choose between", count)
	default:
		return fmt.Sprintf("over %d models", count)
	}
}

// reach gives the outermost limits of the models, if all have them.
func (p survivalPage) reach(ratings []rating) string {
	if slices.ContainsFunc(ratings, func(r rating) bool { return r.Limits == nil }) {
		return ""
	}
	outer := *ratings[0].Limits
	for _, r := range ratings {
		outer = engine.Limits{Low: min(outer.Low, r.Limits.Low), High: max(outer.High, r.Limits.High)}
	}
	if len(ratings) == 1 {
		return fmt.Sprintf(" Its %s limits for chance are %s.", p.level, between(&outer, tenths))
	}
	return fmt.Sprintf(" With their %s limits for chance, the models span %s.", p.level, between(&outer, tenths))
}

// doubted says so if a figure rests only on models that barely fit.
func doubted(ratings []rating) string {
	switch {
	case slices.ContainsFunc(ratings, func(r rating) bool { return !r.isDoubtful }):
		return ""
	case len(ratings) == 1:
		return fmt.Sprintf(" That model's fit is doubtful (p = %.2g).", ratings[0].model.Test.P)
	}
	return " The fit of each is doubtful."
}

func leftOut(rejected int) string {
	switch rejected {
	case 0:
		return ""
	case 1:
		return " One model that does not fit is left out."
	}
	return fmt.Sprintf(" Another %d models do not fit, and are left out.", rejected)
}

// spelledOut adds to each warning about a built-in model what its name means.
func (p survivalPage) spelledOut() engine.Summary {
	s := p.Summary
	s.Warnings = slices.Clone(s.Warnings)
	for i, w := range s.Warnings {
		for _, b := range builtIns {
			if code := "model " + b.name + ":"; strings.Contains(w.Message, code) && p.usesBuiltIn(b) {
				s.Warnings[i].Message = strings.Replace(w.Message, code, "model "+b.name+" ("+b.words+"):", 1)
			}
		}
	}
	return s
}
