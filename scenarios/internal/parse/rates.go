package parse

import (
	"cmp"
	"math"

	"github.com/exact-edr/edr/engine/rates"
	"github.com/exact-edr/edr/lifetables"
	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/scenarios/internal/counts"
	"github.com/exact-edr/edr/scenarios/internal/yamlnode"
)

type ratesParser struct {
	*parser
	per  float64   // the unit of bare rates; 0 if none was given
	ages *grid.Age // that the standard is cut to, or nil

	hasTable, hasStandardRates bool
	standardEvent              string // what the standard's rates count, if not death from any cause
}

func (p *parser) rates(root *node) {
	f, known := root.Fields(append([]string{"populations", "standard", "per"}, commonKeys...)...)
	r, study := ratesParser{parser: p}, &rates.Study{}
	study.About, study.Confidence = p.common(f)
	if r.per, _ = f.Get("per").Positive(f.Get("per").Count()); r.per == 0 && f.Get("per") != nil {
		r.per = 1000 // it has its own fault, so rates are not faulted as well
	}
	study.Per = cmp.Or(r.per, 1000)
	referencesValid := p.clean(func() {
		r.ages = ageBand(f.Get("standard").Has("ages"))
		study.Standard = r.standard(f.Get("standard"))
		study.Baseline = p.baseline(f.Get("baseline"))
		for _, part := range study.Baseline {
			if part.Year == 0 && len(part.Table.Years()) > 1 {
				_, err := part.Schedule(lifetables.Male)
				f.Get("baseline").Fail("%v", err)
			}
		}
	})
	r.hasTable = study.Baseline != nil
	if study.Standard != nil {
		sum := sumOf(study.Standard.Strata)
		r.hasStandardRates = sum.counted+sum.rated > 0
	}
	seen := map[string]bool{}
	items := f.Get("populations").Items(maxGroups)
	if len(items) == 0 && known && p.doc.Failures == 0 {
		cmp.Or(f.Get("populations"), root).Fail("there are no populations; " +
			"add one, such as `populations: [{name: Town, population: 15000, deaths: 180}]`")
	}
	for _, item := range items {
		var population rates.Population
		origin := Origin{Position: item.Position}
		if p.clean(func() {
			population, origin.Strata = r.population(item, seen)
			if study.Standard != nil {
				p.countRows(root, len(study.Standard.Strata)/10)
			}
			p.countRows(root, len(population.Strata)*len(study.Baseline))
		}) {
			study.Populations, p.Populations = append(study.Populations, population), append(p.Populations, origin)
		}
	}
	if referencesValid && len(study.Populations) > 0 && p.rows <= maxRows {
		p.Rates = study
	}
}

func (p ratesParser) population(item *node, seen map[string]bool) (rates.Population, []yamlnode.Position) {
	var f fields
	var r rates.Population
	var s strata
	var period *float64
	if !p.clean(func() {
		f, _ = item.Fields("name", "population", "deaths", "strata", "average_population", "person_years",
			"days", "months", "years", "expected", "live_births", "infant_deaths", "maternal_deaths", "causes")
		r.Name = uniqueName(item, f, "population", seen)
		period = periodOf(f)
		r.PersonYears = personTime(f, period)
		r.Deaths = yamlnode.Optional(f.Get("deaths").Count())
		expected := f.Get("expected")
		r.Expected = yamlnode.Optional(expected.Positive(expected.Amount()))
		s = p.strata(f.Get("strata"), counts.Options{Period: period})
		births(&r, f)
	}) {
		return r, nil
	}
	if f.Get("strata") != nil && p.clean(func() { p.reconcile(&r, f, s) }) {
		s.at = p.cut(&r, f, s)
		p.takeExpected(&r, f, s)
		p.warnOfEvent(r, s)
	}
	known := r.Deaths != nil || len(r.Strata) > 0 && (r.Strata[0].Deaths != nil || r.Strata[0].Rate != nil)
	switch {
	case r.InfantDeaths != nil || r.MaternalDeaths != nil || f.Get("causes") != nil || len(r.Strata) > 0:
	case !known:
		item.Fail("this population has no deaths; add `deaths`, or `strata` with deaths or rates")
	case r.PersonYears == nil && r.Expected == nil:
		item.Fail("deaths need something to be set against; add population, average_population, person_years, live_births or expected")
	}
	if n := f.Get("population"); n != nil && r.Deaths != nil {
		if people, _ := n.Amount(); *r.Deaths > people {
			p.warn("deaths-exceed-people", "%s has more deaths than people, which is possible only if its people were replaced during the period", r.Name)
		}
	}
	r.Causes = causes(f.Get("causes"), r.Deaths)
	return r, s.at
}

// periodOf returns the years of `days`, `months` or `years`, if one is given.
func periodOf(f fields) *float64 {
	n := f.OneOf("days", "months", "years")
	if n == nil {
		return nil
	}
	unit := map[string]float64{"days": rates.DaysInYear, "months": 12, "years": 1}[n.Name]
	value, ok := n.Number(0.001, maxYears*unit)
	return yamlnode.Optional(value/unit, ok)
}

func personTime(f fields, period *float64) *float64 {
	n := f.OneOf("population", "average_population", "person_years")
	years := *cmp.Or(period, new(1.0))
	if n.IsList() && n.Name == "average_population" {
		items := n.List(maxYears * 366)
		personDays := 0.0
		for _, item := range items {
			count, _ := item.Amount()
			personDays += count
		}
		days, counted := years*rates.DaysInYear, float64(len(items))
		if period != nil && math.Abs(days-counted) > 1 || f.Get("days") != nil && math.Round(days) != counted {
			n.Fail("there are %d daily counts for a period of %.4g days; give one for each day, or their average",
				len(items), days)
		}
		return yamlnode.Optional(n.Positive(personDays/rates.DaysInYear, true))
	}
	size, ok := n.Positive(n.Amount())
	if ok && n.Name == "person_years" {
		years = 1
	}
	return yamlnode.Optional(size*years, ok)
}

// births reads infant and maternal deaths. With births and no other measure of
// people, plain `deaths` are those of infants.
func births(r *rates.Population, f fields) {
	n := f.Get("live_births")
	if n == nil {
		f.Refuse("needs live_births; add it", "infant_deaths", "maternal_deaths")
		return
	}
	r.LiveBirths = yamlnode.Optional(n.Positive(n.Count()))
	infants := f.Get("infant_deaths")
	if infants == nil && r.PersonYears == nil && f.Get("strata") == nil && f.Get("expected") == nil {
		infants = f.Get("deaths")
	}
	if infants == nil && f.Get("maternal_deaths") == nil {
		n.FailKey("live_births needs the deaths to set against them; add infant_deaths or maternal_deaths")
	}
	r.InfantDeaths = yamlnode.Optional(infants.Count())
	r.MaternalDeaths = yamlnode.Optional(f.Get("maternal_deaths").Count())
	for _, deaths := range []*node{infants, f.Get("maternal_deaths")} {
		if count, ok := deaths.Count(); ok && r.LiveBirths != nil && count > *r.LiveBirths {
			deaths.Fail("%s %s is more than the %s live_births; correct one of them", deaths.Name, deaths, n)
		}
	}
}

func causes(n *node, allDeaths *float64) []rates.Cause {
	var list []rates.Cause
	seen := map[string]bool{}
	for _, item := range n.Items(maxGroups) {
		f, known := item.Fields("name", "deaths", "cases")
		deaths, cases := f.Get("deaths"), f.Get("cases")
		cause := rates.Cause{Name: uniqueName(item, f, "cause", seen)}
		cause.Cases = yamlnode.Optional(cases.Positive(cases.Count()))
		cause.Deaths, _ = deaths.Count()
		switch {
		case known && deaths == nil:
			item.Fail("this cause has no deaths; add `deaths`")
		case allDeaths != nil && cause.Deaths > *allDeaths:
			deaths.Fail("%s deaths from one cause are more than the %.0f from all; correct one of them",
				deaths, *allDeaths)
		case cause.Cases != nil && cause.Deaths > *cause.Cases:
			deaths.Fail("%s deaths are more than the %s cases; correct one of them", deaths, cases)
		}
		list = append(list, cause)
	}
	return list
}
