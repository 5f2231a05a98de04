package heading

import (
	"cmp"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/internal/lazy"
	"github.com/exact-edr/edr/lifetables/internal/lexicon"
)

// Read takes one heading apart.
func Read(text string) Heading { return read(text, nil) }

// ReadRow reads the headings of one row, each in the light of the others: M is
// a sex beside F, and otherwise a death rate.
func ReadRow(cells []string) []Heading {
	letters := sexLetters(cells)
	headings := make([]Heading, len(cells))
	for i, cell := range cells {
		headings[i] = read(cell, letters)
	}
	return headings
}

var stamps = lazy.Compile(`(?i)\b(last modified|last updated|release|published|downloaded|exported|generated|` +
	`retrieved|accessed|printed|created|stand:|copyright).*|©.*|\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4}`)

// ReadTitle reads a line of prose above a table. There a date of publication is
// no Year, "total" is no sex, and only a share, a rate, survivors or an
// improvement is a Quantity: "population" and "deaths" say what the table is about.
func ReadTitle(text string) Heading {
	undated := stamps().ReplaceAllString(text, "")
	h := Read(undated)
	h.Text = text
	h.Statistic = Estimate
	p := phrase(lexicon.Terms(undated))
	figures := []Quantity{Survival, Probability, DeathRate, CumulativeHazard, Alive, Improvement}
	if !slices.Contains(figures, h.Quantity) {
		h.Quantity = Unknown
	}
	if h.Sex == grid.Both && p.has("total") && !p.has("both") && len(p) > 1 {
		h.Sex, h.HasSex = 0, false
	}
	h.Axis = 0
	if p.isByBirth() {
		h.Axis = Birth
	}
	return h
}

// Under returns the heading as it reads under a wider one, such as "Observed"
// under "Deaths". What it states itself is kept.
func (h Heading) Under(outer Heading) Heading {
	text := strings.TrimSpace(outer.Text + " " + h.Text)
	if isUnfinished(outer.Text) {
		return Read(text)
	}
	quantity := h.Quantity
	isUnit := quantity == Time && outer.Quantity == Expectancy // "years"
	if isUnit || slices.Contains([]Quantity{Unknown, Value, Share, Rate, Mortality}, quantity) {
		// Only the two together may name it: "per 1000" under "Deaths".
		whole := Read(text)
		if whole.Quantity >= Survival || quantity == Unknown {
			quantity, h.Loose = whole.Quantity, whole.Loose
		}
		h.Event = cmp.Or(h.Event, whole.Event)
	}
	h.Text = text
	if h.Per == 0 && h.Times == 0 {
		h.Per, h.Times = outer.Per, outer.Times
	}
	if h.Period == 0 {
		h.Period, h.Span = outer.Period, outer.Span
	}
	if !h.HasSex || h.Sex == grid.Both && outer.HasSex {
		h.Sex, h.HasSex = outer.Sex, outer.HasSex
	}
	h.Statistic = cmp.Or(h.Statistic, outer.Statistic)
	h.Unit = cmp.Or(h.Unit, outer.Unit)
	h.Whose = cmp.Or(h.Whose, outer.Whose)
	h.Basis = cmp.Or(h.Basis, outer.Basis)
	h.Axis = cmp.Or(h.Axis, outer.Axis)
	h.Edge = cmp.Or(h.Edge, outer.Edge)
	h.Occasion = cmp.Or(h.Occasion, outer.Occasion)
	h.Event = cmp.Or(h.Event, outer.Event)
	h.Year = cmp.Or(h.Year, outer.Year)
	h.LastBirthday = h.LastBirthday || outer.LastBirthday
	h.NextBirthday = h.NextBirthday || outer.NextBirthday
	h.Initial = h.Initial || outer.Initial
	h.FollowUp = h.FollowUp || outer.FollowUp
	h.Average = h.Average || outer.Average
	h.Force = h.Force || outer.Force
	h.Rest = strings.TrimSpace(outer.Rest + " " + h.Rest)
	return h.As(quantity)
}

// isUnfinished reports whether a heading breaks off, to go on in the row below: "Probability of".
func isUnfinished(text string) bool {
	words := grid.Words(text)
	links := []string{"of", "per", "between", "de", "di", "du", "der", "van", "pour", "por", "pro", "je"}
	return len(words) > 1 && slices.Contains(links, words[len(words)-1])
}

// sampleSize matches "n = 1000", which is neither a scale nor a year.
var sampleSize = lazy.Compile(`(?i)\bn ?= ?\d[\d,.]+\d`)

func read(text string, letters map[string]grid.Sex) Heading {
	h := Heading{Text: text}
	if strings.Contains(text, "=") {
		text = sampleSize().ReplaceAllString(text, "")
	}
	h.Year, _ = lexicon.Year(text)
	p := phrase(lexicon.Terms(text)).withPersonTime(text)
	p = h.takeSex(p, letters)
	p = h.takeScale(p)
	p = h.takePeriod(p)
	h.Occasion = first(p, occasionTags) // it may be in an aside, as in "years since diagnosis"
	p = p.withoutAsides().settleLone()

	quantity := p.quantity()
	h.Statistic = p.statistic(quantity)
	h.Whose = first(p, whoseTags)
	h.Basis = p.basis(quantity)
	h.Edge = p.edge(quantity)
	h.LastBirthday = p.matches("lastbirthday -nearestbirthday")
	h.NextBirthday = p.matches("nextbirthday -lastbirthday|nearestbirthday")
	h.Midpoint = p.has("midpoint")
	h.Initial = p.has("initial")
	h.Symbol = p.matches("qx|px -lone")
	h.Counted = p.has("number")
	h.FollowUp = p.has("followup")
	h.Average = p.has("average") || p.isPerPerson()
	h.Force = p.matches("force -plus|midpoint|average")
	h.MayBeName = p.has("name") && !slices.ContainsFunc(p, isPlainlyOthers)
	if h.Period == 0 {
		h.Period = first(p, periodTags)
	}
	h.Loose = h.Period == 0 && p.isLoose(quantity)
	if quantity != Unknown && quantity < Survival || quantity == PersonYears {
		h.Unit = p.unit(quantity)
		h.Period, h.Span = 0, 0
	}
	if quantity == Age || quantity == Year || quantity == Date {
		h.Axis = p.axis(quantity)
	}
	if quantity == Group && p.has("cohort") {
		h.Axis = Birth
	}
	if h.Basis != CauseSpecific {
		h.Event = cmp.Or(p.event(quantity), p.codedCause(quantity, text))
	}
	h.Rest = p.rest(h.Event)
	return h.As(quantity)
}

// isPlainlyOthers reports whether a term can only mean that figures are not the study's own.
func isPlainlyOthers(t lexicon.Term) bool { return t.Is("expected", "standard") && !t.Is("name") }

// sexLetters says which single letters are sexes in a row of headings.
func sexLetters(cells []string) map[string]grid.Sex {
	var seen []string
	for _, cell := range cells {
		terms := lexicon.Terms(cell)
		for _, term := range terms {
			if len(terms) <= 3 || term.Is("age") {
				seen = append(seen, term.Text)
			}
		}
	}
	has := func(text string) bool { return slices.Contains(seen, text) }
	switch {
	case has("f") && has("n") && !has("m") && !has("h"): // férfi and nő are men and women
	case has("f") || has("w"):
		return map[string]grid.Sex{"m": grid.Male, "h": grid.Male, "f": grid.Female, "w": grid.Female}
	case !has("m"):
	case has("h"): // hombres and mujeres, homens and mulheres
		return map[string]grid.Sex{"h": grid.Male, "m": grid.Female}
	case has("k"): // mænd and kvinder, män and kvinnor
		return map[string]grid.Sex{"m": grid.Male, "k": grid.Female}
	case has("v") && (has("edad") || has("edades")): // varones and mujeres
		return map[string]grid.Sex{"v": grid.Male, "m": grid.Female}
	case has("v") && (has("leeftijd") || slices.Index(seen, "m") < slices.Index(seen, "v")): // mannen and vrouwen
		return map[string]grid.Sex{"m": grid.Male, "v": grid.Female}
	}
	return nil
}
