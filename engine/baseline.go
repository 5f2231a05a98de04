package engine

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables"
)

// A Baseline is a reference population: one table, or a blend of several.
type Baseline []BaselinePart

// A BaselinePart is one table's share of a baseline.
type BaselinePart struct {
	Table *lifetables.Table
	// Year picks one period table. With 0, a table of several years is
	// followed along the calendar from the cohort's entry, up to Through if set.
	Year, Through int
	Share         float64 // the shares add up to 1
	Scale         float64 // multiplies the rates; 1 leaves them as they are
	Ultimate      bool    // leave out a select table's select rates
}

// String names the baseline as a scenario would: "80% us-white 2000 + 20% us-black 2000".
func (b Baseline) String() string {
	var names []string
	for _, part := range b {
		name := part.Table.Name
		if len(b) > 1 {
			name = fmt.Sprintf("%.4g%% %s", 100*part.Share, name)
		}
		if part.Table.Choice != "" {
			name += " (" + part.Table.Choice + ")"
		}
		switch _, isPeriod := part.period(); {
		case part.Year != 0:
			name += fmt.Sprintf(" %d", part.Year)
		case !isPeriod && part.Through != 0:
			name += fmt.Sprintf(" by calendar year to %d", part.Through)
		case !isPeriod:
			name += " by calendar year"
		}
		if part.Ultimate {
			name += ", ultimate"
		}
		if part.Scale != 1 {
			name += fmt.Sprintf(" × %.4g%%", 100*part.Scale)
		}
		names = append(names, name)
	}
	return strings.Join(names, " + ")
}

// period returns the one year that serves all of follow-up, if there is one.
func (p BaselinePart) period() (int, bool) {
	years := p.Table.Years()
	if len(years) == 1 && (p.Year == 0 || years[0] == 0) {
		return years[0], true
	}
	return p.Year, p.Year != 0
}

// Schedule returns the rates of a part that is one period table.
func (p BaselinePart) Schedule(sex lifetables.Sex) (*lifetables.Schedule, error) {
	year, isPeriod := p.period()
	if !isPeriod {
		return nil, fmt.Errorf("%s has the years %s; choose one with `year`%s", p.Table.Name, p.Table.Span(), p.orSheet())
	}
	return p.schedule(year, sex)
}

func (p BaselinePart) orSheet() string {
	if len(p.Table.Sheets) < 2 {
		return ""
	}
	return " (or `sheet`: " + strings.Join(p.Table.Sheets, ", ") + ")"
}

func (p BaselinePart) schedule(year int, sex lifetables.Sex) (*lifetables.Schedule, error) {
	s, err := p.Table.Schedule(year, sex)
	if err != nil {
		return nil, err
	}
	if p.Ultimate {
		s = s.Ultimate()
	}
	return s.Scaled(p.Scale), nil
}

// A TableUse says which years of a table served a group.
type TableUse struct {
	BaselinePart
	Years  []int
	Moving bool // followed along the calendar, not one period
}

// A strand is the people of one sex, entry year and table, whatever their age.
type strand struct {
	sex       lifetables.Sex
	weight    float64                // its share of that sex
	schedules []*lifetables.Schedule // by follow-up year; the last goes on
}

func (s *strand) schedule(year int) *lifetables.Schedule {
	return s.schedules[min(year, len(s.schedules)-1)]
}

// rate returns (1 − f)·m[a+j] + f·m[a+j+1] for entry at age a + f and follow-up year j.
func (s *strand) rate(entryAge float64, year int) float64 {
	schedule, whole := s.schedule(year), int(entryAge)
	rate := schedule.Rate(whole, year)
	if f := entryAge - float64(whole); f > 0 {
		rate += f * (schedule.Rate(whole+1, year) - rate)
	}
	return rate
}

func (s *strand) lifeExpectancy(entryAge float64, year int) float64 {
	schedule, whole := s.schedule(year), int(entryAge)
	e := schedule.LifeExpectancy(whole, year)
	return e + (entryAge-float64(whole))*(schedule.LifeExpectancy(whole+1, year)-e)
}

// strands splits a sex by table and entry year, over the given years of follow-up.
func (p BaselinePart) strands(c Cohort, sex lifetables.Sex, years int, warn warner) ([]*strand, TableUse, error) {
	calendar, use, err := p.calendar(c, years, warn)
	if err != nil {
		return nil, use, err
	}
	byYear := map[int]*lifetables.Schedule{}
	endsEarly := false
	for _, year := range use.Years {
		s, err := p.schedule(year, sex)
		if err != nil {
			return nil, use, err
		}
		for _, w := range s.Warnings {
			if w.Code != "table-ends-early" || !endsEarly { // once, not for every year
				warn(w.Code, "%s", w.Message)
			}
			endsEarly = endsEarly || w.Code == "table-ends-early"
		}
		if byYear[year] = s; s.Sex == lifetables.Both {
			warn("table-both-sexes", "%s does not tell the sexes apart, so the same rates serve men and women", p.Table.Name)
		}
	}
	schedules := make([]*lifetables.Schedule, len(calendar))
	for i, year := range calendar {
		schedules[i] = byYear[year]
	}
	strands := make([]*strand, p.entries(c))
	for i := range strands {
		strands[i] = &strand{sex, p.Share / float64(len(strands)), schedules[i:]}
	}
	return strands, use, nil
}

// entries returns the number of entry years that have rates of their own.
func (p BaselinePart) entries(c Cohort) int {
	if _, isPeriod := p.period(); isPeriod {
		return 1
	}
	return c.LastEntry - c.FirstEntry + 1
}

// calendar returns the table's year for each calendar year from the first entry.
func (p BaselinePart) calendar(c Cohort, years int, warn warner) ([]int, TableUse, error) {
	name, has := p.Table.Name, p.Table.Years()
	if year, isPeriod := p.period(); isPeriod {
		if p.Year == 0 && year != 0 && c.FirstEntry != 0 {
			warn("table-one-year", "%s has only the year %d, which serves all of follow-up whatever the year of entry", name, year)
		} else if p.Year != 0 && year == 0 {
			warn("table-year-unstated", "%s states no year, so `year: %d` could not be checked", name, p.Year)
		}
		return []int{year}, TableUse{p, []int{year}, false}, nil
	}
	switch {
	case c.FirstEntry == 0:
		return nil, TableUse{}, fmt.Errorf("%s has the years %s; choose one with `year`%s, or follow the calendar by giving the cohort's `entry`",
			name, p.Table.Span(), p.orSheet())
	case c.FirstEntry < has[0]:
		return nil, TableUse{}, fmt.Errorf("entry in %d is before the first year of %s, which has %s; choose one with `year`", c.FirstEntry, name, p.Table.Span())
	case p.Through != 0 && p.Through < has[0]:
		return nil, TableUse{}, fmt.Errorf("through %d is before the first year of %s, which has %s; raise it", p.Through, name, p.Table.Span())
	}
	var calendar []int
	standsFor := map[int][]int{}
	for year := c.FirstEntry; year < c.LastEntry+years; year++ {
		wanted := year
		if p.Through != 0 {
			wanted = min(year, p.Through)
		}
		i, found := slices.BinarySearch(has, wanted)
		if !found {
			i--
		}
		if calendar = append(calendar, has[i]); has[i] != year {
			standsFor[has[i]] = append(standsFor[has[i]], year)
		}
	}
	var filled []string
	for _, year := range slices.Sorted(maps.Keys(standsFor)) {
		filled = append(filled, fmt.Sprintf("%d stands in for %s", year, lifetables.Span(standsFor[year])))
	}
	if len(filled) > 0 {
		warn("table-year-filled", "follow-up reaches years that %s lacks or that are past `through`: %s", name, strings.Join(filled, "; "))
	}
	return calendar, TableUse{p, slices.Compact(slices.Clone(calendar)), true}, nil
}
