package parse

import (
	"fmt"
	"slices"

	"github.com/exact-edr/edr/engine/rates"
	"github.com/exact-edr/edr/lifetables"
	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/scenarios/internal/counts"
	"github.com/exact-edr/edr/scenarios/internal/yamlnode"
)

// standard reads a built-in standard's name, or a mapping with a name or strata.
func (p *ratesParser) standard(n *node) *rates.Standard {
	if n == nil {
		return nil
	}
	f := fields{{Key: "name", Value: n}}
	var standard *rates.Standard
	if !p.clean(func() {
		if n.IsMap() {
			f, _ = n.Fields("name", "strata", "ages")
		}
		if f.Get("strata") != nil {
			s := p.strata(f.Get("strata"), counts.Options{IsStandard: true})
			p.standardEvent = s.event
			standard = &rates.Standard{Strata: s.list, Sized: s.sized}
			standard.Name, _ = f.Get("name").Text(maxName)
		} else if f.Get("name") != nil {
			standard = builtinStandard(f.Get("name"))
		} else {
			n.Fail("the standard needs `strata`, or the `name` of a built-in one")
		}
	}) {
		return nil
	}
	if p.ages != nil {
		truncate(standard, *p.ages, f.Get("ages"))
	}
	return standard
}

func builtinStandard(n *node) *rates.Standard {
	builtins := lifetables.Standards()
	var names []string
	for _, s := range builtins {
		names = append(names, s.Name)
	}
	name, ok := n.Choice(names...)
	if !ok {
		return nil
	}
	s := builtins[slices.Index(names, name)]
	standard := &rates.Standard{Name: s.Name, Source: s.Source, Sized: true}
	for i := range s.Ages {
		standard.Strata = append(standard.Strata, rates.Stratum{Key: rates.Key{Age: &s.Ages[i]}, Size: s.People[i]})
	}
	return standard
}

// truncate keeps the standard's strata within a band of ages.
func truncate(standard *rates.Standard, band grid.Age, at *node) {
	var kept []rates.Stratum
	size := 0.0
	for _, s := range standard.Strata {
		switch {
		case s.Age == nil || isOutside(*s.Age, band):
		case s.Age.From < band.From || s.Age.To > band.To:
			at.Fail("ages %s straddles the standard's band %s; start and end on its edges", band, s.Age)
		default:
			kept, size = append(kept, s), size+s.Size
		}
	}
	if len(kept) == 0 || standard.Sized && size == 0 {
		at.Fail("the standard has nobody aged %s; correct `ages`", band)
		return
	}
	if standard.Strata = kept; standard.Name == "" {
		standard.Name = "own standard"
	}
	standard.Name += fmt.Sprintf(", ages %s", band)
}

func isOutside(ages, band grid.Age) bool { return ages.To < band.From || ages.From > band.To }

// cut leaves out a population's strata that lie outside the standard's ages, so that all of its figures are for
// the same people. It returns where the rest stand.
func (p ratesParser) cut(r *rates.Population, f fields, all strata) (keptAt []yamlnode.Position) {
	at := all.at
	if p.ages == nil || r.Strata[0].Age == nil {
		return at
	}
	var kept []rates.Stratum
	for i, s := range r.Strata {
		if !isOutside(*s.Age, *p.ages) {
			kept = append(kept, s)
			keptAt = append(keptAt, at[i])
		}
	}
	if len(kept) == len(r.Strata) && !all.isCut {
		return at
	}
	sum := sumOf(kept)
	if sum.size == 0 && sum.expected == 0 {
		f.Get("strata").FailKey("the strata have nobody aged %s, the standard's ages; correct `ages` under `standard`",
			p.ages)
		return at
	}
	forAllAges := []string{"expected", "causes"}
	if sum.counted+sum.rated == 0 {
		forAllAges = append(forAllAges, "deaths")
	}
	f.Refuse(fmt.Sprintf("is for all of the strata, but the standard is cut to ages %s; "+
		"give it for those ages alone, and remove the other strata", p.ages), forAllAges...)
	r.Strata, r.PersonYears, r.Deaths = kept, nil, nil
	if sum.counted == len(kept) {
		r.Deaths = &sum.deaths
	}
	p.warn("strata-outside-ages", "the standard is cut to ages %s, "+
		"so strata of other ages are left out of every figure, "+
		"the deaths and crude rate too", p.ages)
	return keptAt
}
