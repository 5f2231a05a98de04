package parse

import (
	"cmp"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/lifetables"
	"github.com/exact-edr/edr/scenarios/internal/yamlnode"
)

// A cohort holds the keys that one level sets. Nil and "" are not set.
type cohort struct {
	at             *node
	size, male     *float64
	sizeAt, maleAt *node
	ages           *sexAges
	entry          *[2]int
	basis, weights string
	delayed        *bool
	unsure         bool // a key was misspelt, so a missing one is not reported as well
}

// sexAges are the ages of males and of females, with where each was written.
type sexAges struct {
	forms [2]engine.Ages
	at    [2]*node
	whole *node
	bySex bool
}

func (p *parser) cohort(n *node) cohort {
	f, known := n.Fields("size", "male", "female", "age", "entry", "age_basis", "age_weights", "delayed_entry")
	male, female := f.Get("male"), f.Get("female")
	c := cohort{at: n, sizeAt: f.Get("size"), maleAt: cmp.Or(male, female), unsure: n != nil && !known}
	size, hasSize := c.sizeAt.Positive(c.sizeAt.Count())
	c.size = yamlnode.Optional(size, hasSize)
	c.male = p.sexes(male, female, size)
	p.checkDenominator(c.maleAt, size)
	c.basis, _ = f.Get("age_basis").Choice("exact", "last-birthday")
	c.weights, _ = f.Get("age_weights").Choice("natural", "matched", "workbook")
	c.entry = entry(f.Get("entry"))
	if delayed, ok := f.Get("delayed_entry").Bool(); ok {
		c.delayed = &delayed
	}
	switch age := f.Get("age"); {
	case age == nil:
	case age.Has("male") != nil || age.Has("female") != nil:
		sexes, known := age.Fields("male", "female")
		men, women := sexes.Get("male"), sexes.Get("female")
		c.ages = &sexAges{[2]engine.Ages{p.ages(men), p.ages(women)}, [2]*node{men, women}, age, true}
		c.unsure = c.unsure || !known
	default:
		form := p.ages(age)
		c.ages = &sexAges{[2]engine.Ages{form, form}, [2]*node{age, age}, age, false}
		if form != nil && c.size != nil {
			p.warnOfBandsAgainstSize(age.Has("bands"), *c.size)
		}
	}
	return c
}

// over takes from top each key that c does not set.
func (c cohort) over(top cohort) cohort {
	if c.sizeAt == nil {
		c.size, c.sizeAt = top.size, top.sizeAt
	}
	if c.maleAt == nil {
		c.male, c.maleAt = top.male, top.maleAt
	}
	c.at = cmp.Or(c.at, top.at)
	c.ages = cmp.Or(c.ages, top.ages)
	c.entry = cmp.Or(c.entry, top.entry)
	c.basis = cmp.Or(c.basis, top.basis)
	c.weights = cmp.Or(c.weights, top.weights)
	c.delayed = cmp.Or(c.delayed, top.delayed)
	c.unsure = c.unsure || top.unsure
	return c
}

func (c cohort) sizeFaulty() bool { return c.size == nil && (c.sizeAt != nil || c.unsure) }

// resolve returns a group's cohort, and whether it has all that it needs.
func (c cohort) resolve(group *node) (engine.Cohort, bool) {
	result := engine.Cohort{
		LastBirthday: c.basis == "last-birthday",
		ExactBasis:   c.basis == "exact",
		Workbook:     c.weights == "workbook",
		Natural:      c.weights == "natural",
		SexAssumed:   c.maleAt == nil,
		DelayedEntry: c.delayed != nil && *c.delayed,
	}
	if result.SexAssumed {
		c.male = new(0.5)
	}
	if c.size != nil {
		result.Size = *c.size
	}
	if c.entry != nil {
		result.FirstEntry, result.LastEntry = c.entry[0], c.entry[1]
	}
	switch {
	case c.unsure:
		return result, false
	case c.at == nil:
		group.Fail("there is no cohort; add one, such as `cohort: {male: 60%%, age: {mean: 62, sd: 11}}`")
		return result, false
	}
	if c.ages == nil {
		c.at.FailKey("the cohort has no age; add one, such as `age: {mean: 62, sd: 11}`")
	}
	if c.male == nil || c.ages == nil {
		return result, false
	}
	result.Male = *c.male
	result.MaleAges, result.FemaleAges = c.ages.forms[0], c.ages.forms[1]
	result.BySex = c.ages.bySex
	complete := true
	for i, share := range []float64{result.Male, 1 - result.Male} {
		if share > 0 && c.ages.at[i] == nil {
			c.ages.whole.FailKey("%.4g%% of the cohort is %s, but age has no `%[2]s`; add it",
				100*share, lifetables.Sex(i))
		}
		complete = complete && (share == 0 || c.ages.forms[i] != nil)
	}
	return result, complete
}
