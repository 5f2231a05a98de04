package parse

import (
	"slices"
	"strings"
	"unicode"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/lifetables"
	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
	"github.com/exact-edr/edr/scenarios/internal/yamlnode"
)

func (p *parser) individuals(n *node, study *engine.Study, groups []string) []engine.Individual {
	// Without a group, an individual needs all groups to agree on what applies to them.
	needsGroup := false
	for _, g := range study.Groups[min(1, len(study.Groups)):] {
		needsGroup = needsGroup || !slices.Equal(g.Baseline, study.Groups[0].Baseline)
	}
	for _, m := range study.Models {
		needsGroup = needsGroup || m.Uses("group") && len(groups) > 1
	}
	var individuals []engine.Individual
	for _, item := range n.Items(maxIndividuals) {
		var person engine.Individual
		if !p.clean(func() { person = p.individual(item, groups, needsGroup) }) {
			continue
		}
		p.Places[engine.Place{Part: engine.StudyIndividual, Index: len(individuals)}] = item.Position
		individuals = append(individuals, person)
	}
	return individuals
}

func (p *parser) individual(item *node, groups []string, needsGroup bool) engine.Individual {
	f, known := item.Fields("name", "age", "sex", "since", "year", "calendar", "group", "baseline")
	if known && (f.Get("age") == nil || f.Get("sex") == nil) {
		item.Fail("an individual needs an age and a sex, as in {age: 50, sex: male}")
	}
	var person engine.Individual
	var hasAge bool
	person.Name, _ = f.Get("name").Text(maxName)
	person.Age, hasAge = ownAge(f.Get("age"))
	person.Sex, _ = sex(f.Get("sex"))
	person.Year, _ = year(f.Get("year"))
	person.Calendar, _ = f.Get("calendar").Bool()
	person.Since = since(f.Get("since"))
	if own := p.baseline(f.Get("baseline")); own != nil {
		person.Own = &own
	}
	if hasAge && person.Since > person.Age {
		f.Get("since").Fail("since is %.4g years, which is more than the age of %.4g; "+
			"give the time survived since entry, such as 5 or 18 months, and as `age` the age now",
			person.Since, person.Age)
	}
	name, inGroup := f.Get("group").Text(maxName)
	person.InGroup = inGroup
	switch {
	case inGroup && slices.Contains(groups, name):
		person.Group = slices.Index(groups, name)
	case inGroup:
		f.Get("group").Fail("there is no group %q%.200s", f.Get("group"), yamlnode.Suggest(name, groups))
	case needsGroup && known:
		item.Fail("the groups differ in their baseline or in a model's formula; "+
			"say which applies, as in `group: %.40s`", groups[0])
	}
	return person
}

// ownAge reads one person's age, which may have units: 6 months, or 52 years 4 months.
func ownAge(n *node) (float64, bool) {
	if _, rest := n.Split(); strings.ContainsFunc(rest, unicode.IsLetter) {
		return duration(n)
	}
	return age(n)
}

// calendarYear matches what someone means who writes `since: 2019`.
var calendarYear = lazy.Compile(`^(19|20)\d\d(-\d\d?){0,2}$`)

// since reads the time already survived.
func since(n *node) float64 {
	if n != nil && calendarYear().MatchString(n.String()) {
		n.Fail("since %s looks like a date; give the time survived since then, such as 5 or 18 months", n)
		return 0
	}
	years, _ := duration(n)
	return years
}

// lifeYears reads how life-years are to be counted, or nil if they are not.
func lifeYears(n *node) *engine.LifeYearsRule {
	if n == nil {
		return nil
	}
	f, known := n.Fields("discount", "within")
	if known && len(f) == 0 {
		n.Fail("life_years needs `discount`, `within` or both, as in {discount: 3.5%%, within: 40}")
	}
	within, _ := f.Get("within").Positive(duration(f.Get("within")))
	return &engine.LifeYearsRule{Discount: discount(f.Get("discount")), Within: within}
}

// discount reads a yearly rate. It may be a little below zero, as courts in the UK have set it.
func discount(n *node) float64 {
	const least, most = -0.03, 0.5
	const mostBare = 0.2 // so that a bare 0.25, meant as a percent, is caught
	rate, _ := n.SignedProportion()
	switch {
	case (rate < least || rate > most) && n.IsProportion():
		n.Fail("discount %s is outside -3%% to 50%% a year; check it", n)
	case (rate < least || rate > mostBare) && !n.IsProportion():
		n.Fail("discount %s would be %.6g%% a year; write %[1]s%% or %.6[3]g", n, 100*rate, rate/100)
	default:
		return rate
	}
	return 0
}

func sex(n *node) (lifetables.Sex, bool) {
	text, ok := n.Text(maxName)
	if !ok {
		return lifetables.Both, false
	}
	value, _ := grid.ParseSex(text)
	if value == lifetables.Both {
		n.Fail("sex %q is not understood; write male or female", n)
	}
	return value, value != lifetables.Both
}
