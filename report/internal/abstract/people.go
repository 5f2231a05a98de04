package abstract

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/lifetables"
)

// A rating is one individual under one entry of a model.
type rating struct {
	engine.LifeExpectancy
	model      *engine.ModelResult
	look       int
	isDoubtful bool // its model fits, but only just
	lifeTable  func() []engine.LifeTableYear
}

// A personCase is an individual under the models of one group, or of all together.
// Someone who names no group has a case for each group that a model was fitted to.
type personCase struct {
	rating  // the first, for what all have in common
	ratings []rating
	group   string // "" for all together
	label   string // "Claimant" or "Woman, 60", with what tells it from others
}

// personCases returns the cases in the order of their individuals.
func (p survivalPage) personCases() []*personCase {
	type key struct {
		index int
		group string
	}
	var cases []*personCase
	byKey := map[key]*personCase{}
	names := p.ModelNames()
	for i, m := range p.Models {
		for _, e := range m.Individuals {
			look := modelLook(slices.Index(names, m.Name))
			r := rating{e, &p.Models[i], look, p.isDoubtful(m), sync.OnceValue(e.LifeTable)}
			k := key{e.Index, m.Group}
			if e.InGroup {
				k.group = p.name(e.Group)
			}
			if byKey[k] == nil {
				byKey[k] = &personCase{rating: r, group: k.group}
				cases = append(cases, byKey[k])
			}
			byKey[k].ratings = append(byKey[k].ratings, r)
		}
	}
	slices.SortStableFunc(cases, func(a, b *personCase) int { return a.Index - b.Index })
	labelCases(cases)
	return cases
}

// labelCases numbers those that would otherwise have the same label, by their place in the scenario.
func labelCases(cases []*personCase) {
	counts := map[string]int{}
	for _, c := range cases {
		c.label = cmp.Or(c.Name, capital(person(c.Sex, c.Age))+", "+plain(c.Age))
		if c.group != "" {
			c.label += ": " + c.group
		}
		counts[c.label]++
	}
	for _, c := range cases {
		if counts[c.label] > 1 {
			c.label += fmt.Sprintf(" (no. %d)", c.Index+1)
		}
	}
}

func person(sex lifetables.Sex, age float64) string {
	if age < 18 {
		return [...]string{"boy", "girl"}[sex]
	}
	return [...]string{"man", "woman"}[sex]
}

// subject opens a sentence: "Claimant, a man aged 65 who has survived 5 years since entry,".
func (c personCase) subject() string {
	text := fmt.Sprintf("a %s aged %s", person(c.Sex, c.Age), plain(c.Age))
	switch {
	case c.group != "" && c.InGroup:
		text += fmt.Sprintf(" in the group \"%s\"", c.group)
	case c.group != "":
		text += fmt.Sprintf(" like the group \"%s\"", c.group)
	}
	if c.Since > 0 {
		text += " who has survived " + span(c.Since) + " since entry"
	}
	if c.Name == "" {
		return capital(text)
	}
	return c.Name + ", " + text + ","
}

func (c personCase) tablesInWords() string { return blendInWords(c.Tables(), yearsOnward) }

// withYears returns the ratings that have a life expectancy.
func (c personCase) withYears() []rating {
	return slices.DeleteFunc(slices.Clone(c.ratings), func(r rating) bool { return r.Years == nil })
}

// quoted returns the ratings that a finding rests on: those of the models that fit, or all if none does.
func (c personCase) quoted() []rating {
	if fitting := slices.DeleteFunc(c.withYears(), func(r rating) bool { return r.Rejected }); len(fitting) > 0 {
		return fitting
	}
	return c.withYears()
}

// caution says why a life expectancy is unsafe, or is empty.
func (r rating) caution() string {
	switch {
	case r.Years == nil:
		return "no finite value"
	case r.Rejected && r.Outside:
		return doesNotFit + "; outside the cohort"
	case r.Rejected:
		return doesNotFit
	case r.Outside:
		return "outside the cohort"
	case r.Implausible:
		return "implausible"
	case r.isDoubtful:
		return doubtfulFit
	}
	return ""
}

// name is that of the model, with any caution.
func (r rating) name() string {
	if caution := r.caution(); caution != "" {
		return modelLabel(*r.model) + " (" + caution + ")"
	}
	return modelLabel(*r.model)
}

// ruleInWords says how life-years are counted.
func ruleInWords(rule engine.LifeYearsRule) string {
	text := "counted over the rest of life"
	if rule.Within > 0 {
		text = "counted over the next " + span(rule.Within)
	}
	if rule.Discount == 0 {
		return text + ", with no discount"
	}
	return text + " and discounted at " + plain(100*rule.Discount) + "% a year"
}
