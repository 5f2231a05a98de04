package parse

import (
	"cmp"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/lifetables"
)

const noBaseline = "there is no baseline; add one, such as `baseline: {table: us, year: 2019}` " +
	"(`edr tables` lists them)"

// settings are the keys that a group takes from the top level unless it sets them.
type settings struct {
	cohort   cohort
	baseline engine.Baseline
	horizons []float64
	cycles   bool
	observed *outcome
	records  *patients

	baselineAt, horizonsAt *node
	ownOutcome, ownSize    bool // the group sets them itself
	ownRecords             bool
	faulty                 bool
	misspelt               bool // some key is, so a missing one is not reported as well
}

func (p *parser) settings(f fields) settings {
	s := settings{baselineAt: f.Get("baseline"), horizonsAt: f.Get("horizons")}
	s.faulty = !p.clean(func() {
		s.cohort, s.baseline = p.cohort(f.Get("cohort")), p.baseline(f.Get("baseline"))
		s.horizons, s.cycles = p.horizons(f.Get("horizons"))
	})
	s.observed = p.observed(f.Get("observed"))
	s.records = p.records(f)
	return s
}

func (s settings) over(top settings) settings {
	s.ownOutcome = s.observed != nil
	s.ownRecords = s.records != nil
	s.records = cmp.Or(s.records, top.records)
	s.ownSize = s.cohort.sizeAt != nil
	s.cohort = s.cohort.over(top.cohort)
	s.observed = cmp.Or(s.observed, top.observed)
	s.faulty = s.faulty || top.faulty
	if s.baselineAt == nil {
		s.baseline, s.baselineAt = top.baseline, top.baselineAt
	}
	if s.horizonsAt == nil {
		s.horizons, s.cycles = top.horizons, top.cycles
	}
	return s
}

func (p *parser) survival(root *node) {
	keys := []string{
		"cohort", "observed", "records", "groups", "horizons", "models", "individuals", "life_years", "compare",
	}
	f, keysKnown := root.Fields(append(keys, commonKeys...)...)
	if !root.IsMap() {
		return
	}
	study := &engine.Study{}
	study.About, study.Confidence = p.common(f)
	p.Places[engine.Place{}] = root.Position
	top := p.settings(f)
	top.misspelt = !keysKnown
	var names []string
	whole := keysKnown
	if f.Get("groups") == nil && top.records != nil {
		names, whole = p.addRecords(study, "", root, top)
		whole = whole && keysKnown
	} else if f.Get("groups") == nil {
		names, whole = []string{"all"}, p.addGroup(study, "all", root, top) && whole
	} else {
		seen := map[string]bool{}
		whole = p.clean(func() {
			for _, item := range f.Get("groups").List(maxGroups) {
				own, known := item.Fields("name", "cohort", "baseline", "observed", "records", "horizons")
				names = append(names, uniqueName(item, own, "group", seen))
				s := p.settings(own).over(top)
				s.misspelt = top.misspelt || !known
				whole = p.addGroup(study, names[len(names)-1], item, s) && whole
			}
		}) && whole
		if whole && len(names) == 0 {
			f.Get("groups").Fail("groups is empty; add a group, or remove the key")
		}
	}
	keepShared(study.Groups)
	for _, item := range f.Get("compare").Items(maxBaselines) {
		if baseline := p.baseline(item); baseline != nil {
			p.Places[engine.Place{Part: engine.ComparedBaseline, Index: len(study.Compare)}] = item.Position
			study.Compare = append(study.Compare, baseline)
		}
	}
	modelsValid := p.clean(func() { study.Models, study.ByGroup = p.models(f.Get("models"), names) })
	if !whole {
		study.Models = nil // they are fitted to all groups together
	}
	if individuals := p.individuals(f.Get("individuals"), study, names); whole && modelsValid {
		study.Individuals = individuals
	}
	if rule := lifeYears(f.Get("life_years")); rule != nil && whole && modelsValid {
		study.LifeYears = rule
		if len(study.Individuals) == 0 { // then it is what needs a model
			p.Places[engine.Place{Part: engine.StudyIndividual}] = f.Get("life_years").Position
		}
	}
	if len(study.Groups) > 0 {
		p.Survival = study
	}
}

// addGroup adds a group to the study if all of its parts are valid.
func (p *parser) addGroup(study *engine.Study, name string, at *node, s settings) bool {
	if s.records != nil {
		_, whole := p.addRecords(study, name, at, s)
		return whole
	}
	g := engine.Group{Name: name, Baseline: s.baseline, Horizons: s.horizons, Cycles: s.cycles}
	complete := false
	if !p.clean(func() {
		if s.misspelt && s.cohort.ages == nil {
			return
		}
		if g.Cohort, complete = s.cohort.resolve(at); s.baselineAt == nil && !s.misspelt {
			at.Fail(noBaseline)
		}
		if s.observed != nil && !s.observed.faulty && !s.cohort.sizeFaulty() && p.countRows(at, s.observed.rows) {
			g.Observed = s.observed.resolve(&g.Cohort)
		}
	}) || !complete || s.faulty || s.baseline == nil || s.observed != nil && s.observed.faulty {
		return false
	}
	place := func(part engine.Part, n *node) {
		p.Places[engine.Place{Part: part, Index: len(study.Groups)}] = cmp.Or(n, at).Position
	}
	place(engine.MaleAges, s.cohort.ages.at[lifetables.Male])
	place(engine.FemaleAges, s.cohort.ages.at[lifetables.Female])
	place(engine.GroupBaseline, s.baselineAt)
	if s.observed != nil {
		place(engine.GroupOutcome, s.observed.at)
	}
	g.SharesOutcome = g.Observed != nil && !s.ownOutcome
	inheritsSize := !s.ownSize && s.cohort.size != nil && *s.cohort.size == g.Cohort.Size
	g.SharesSize = g.Observed != nil && s.ownOutcome && inheritsSize
	study.Groups = append(study.Groups, g)
	return true
}

// keepShared unmarks a group that is the only one to inherit an outcome or a size.
func keepShared(groups []engine.Group) {
	for _, mark := range []func(*engine.Group) *bool{
		func(g *engine.Group) *bool { return &g.SharesOutcome },
		func(g *engine.Group) *bool { return &g.SharesSize },
	} {
		var marks []*bool
		for i := range groups {
			if *mark(&groups[i]) {
				marks = append(marks, mark(&groups[i]))
			}
		}
		if len(marks) == 1 {
			*marks[0] = false
		}
	}
}
