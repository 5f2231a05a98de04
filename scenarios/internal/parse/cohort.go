package parse

import (
	"cmp"
	"strings"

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
	f, known := n.Fields("size", "male", "age", "entry", "age_basis", "age_weights")
	c := cohort{at: n, sizeAt: f["size"], maleAt: f["male"], unsure: n != nil && !known}
	c.size = yamlnode.Optional(f["size"].Positive(f["size"].Count()))
	c.male = yamlnode.Optional(f["male"].Share())
	c.basis, _ = f["age_basis"].Choice("exact", "last-birthday")
	c.weights, _ = f["age_weights"].Choice("matched", "workbook")
	c.entry = entry(f["entry"])
	switch age := f["age"]; {
	case age == nil:
	case age.Has("male") != nil || age.Has("female") != nil:
		sexes, known := age.Fields("male", "female")
		c.ages = &sexAges{[2]engine.Ages{p.ages(sexes["male"]), p.ages(sexes["female"])}, [2]*node{sexes["male"], sexes["female"]}, age, true}
		c.unsure = c.unsure || !known
	default:
		form := p.ages(age)
		c.ages = &sexAges{[2]engine.Ages{form, form}, [2]*node{age, age}, age, false}
	}
	return c
}

func entry(n *node) *[2]int {
	if n == nil {
		return nil
	}
	if !n.IsList() {
		if strings.ContainsAny(n.String(), "-–/") {
			n.Fail("entry %q is not one year; write a year as 1995, or a range as [1990, 1999]", n)
		} else if first, ok := year(n); ok {
			return &[2]int{first, first}
		}
		return nil
	}
	first, last, ok := n.Pair(func(n *node) (float64, bool) { value, ok := year(n); return float64(value), ok })
	if !ok {
		return nil
	}
	return &[2]int{int(first), int(last)}
}

// over takes from top each key that c does not set.
func (c cohort) over(top cohort) cohort {
	if c.sizeAt == nil {
		c.size, c.sizeAt = top.size, top.sizeAt
	}
	if c.maleAt == nil {
		c.male, c.maleAt = top.male, top.maleAt
	}
	c.at, c.ages, c.entry = cmp.Or(c.at, top.at), cmp.Or(c.ages, top.ages), cmp.Or(c.entry, top.entry)
	c.basis, c.weights, c.unsure = cmp.Or(c.basis, top.basis), cmp.Or(c.weights, top.weights), c.unsure || top.unsure
	return c
}

func (c cohort) sizeFaulty() bool { return c.size == nil && (c.sizeAt != nil || c.unsure) }

// resolve returns a group's cohort, and whether it has all that it needs.
func (c cohort) resolve(group *node) (engine.Cohort, bool) {
	result := engine.Cohort{LastBirthday: c.basis == "last-birthday", Workbook: c.weights == "workbook"}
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
	case c.maleAt == nil:
		c.at.FailKey("the cohort has no male share; add one, such as `male: 60%%`")
	}
	if c.ages == nil {
		c.at.FailKey("the cohort has no age; add one, such as `age: {mean: 62, sd: 11}`")
	}
	if c.male == nil || c.ages == nil {
		return result, false
	}
	result.Male, result.MaleAges, result.FemaleAges, result.BySex = *c.male, c.ages.forms[0], c.ages.forms[1], c.ages.bySex
	complete := true
	for i, share := range []float64{result.Male, 1 - result.Male} {
		if share > 0 && c.ages.at[i] == nil {
			c.ages.whole.FailKey("%.4g%% of the cohort is %s, but age has no `%[2]s`; add it", 100*share, lifetables.Sex(i))
		}
		complete = complete && (share == 0 || c.ages.forms[i] != nil)
	}
	return result, complete
}
