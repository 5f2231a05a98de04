// Package lifetables holds death rates by calendar year, sex and age: the
// built-in national tables, and any table read from a publisher's download.
package lifetables

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/exact-edr/edr/lifetables/grid"
)

// Sex is male, female, or both together.
type Sex = grid.Sex

// The sexes.
const (
	Male   = grid.Male
	Female = grid.Female
	Both   = grid.Both
)

// A Warning is something about a table that its user should know.
type Warning struct {
	Code, Message string
}

// A Table is one population's schedules by year and sex. It is safe for
// concurrent use.
type Table struct {
	Name    string   // a built-in's name, or a file's name without its folder
	Choice  string   // the region, or else the sheet, that was chosen from a file
	Title   string   // what the table is, in a line
	Source  string   // a built-in's publisher, credit and terms
	Caveats []string // a built-in's caveats, or how a file was read
	Sheets  []string // the sheets that a workbook's years or sexes came from

	// A fault in one year or sex of a file must not block the others, so each
	// schedule is built when first used.
	schedules map[period]func() (*Schedule, error)
	years     []int
}

type period struct {
	year int
	sex  Sex
}

func (t *Table) add(year int, sex Sex, build func() (*Schedule, error)) {
	if t.schedules == nil {
		t.schedules = map[period]func() (*Schedule, error){}
	}
	t.schedules[period{year, sex}] = sync.OnceValues(build)
	if i, found := slices.BinarySearch(t.years, year); !found {
		t.years = slices.Insert(t.years, i, year)
	}
}

// Years lists the calendar years in order. A table that states no year has the
// single year 0. A period of several years counts as its middle one.
func (t *Table) Years() []int { return slices.Clone(t.years) }

// OnlyYear returns the year of a table that has just one, without the copy that Years makes.
func (t *Table) OnlyYear() (year int, ok bool) {
	if len(t.years) != 1 {
		return 0, false
	}
	return t.years[0], true
}

// Sexes lists the sexes that the table has in a year.
func (t *Table) Sexes(year int) []Sex {
	return slices.DeleteFunc([]Sex{Male, Female, Both}, func(sex Sex) bool { return t.schedules[period{year, sex}] == nil })
}

// Schedule returns the rates of one year and sex. A table for both sexes
// together serves either, which the schedule's Sex shows.
func (t *Table) Schedule(year int, sex Sex) (*Schedule, error) {
	if _, found := slices.BinarySearch(t.years, year); !found {
		return nil, fmt.Errorf("%s has no year %d; set `year` to one of %s", t.Name, year, t.Span())
	}
	for _, sex := range []Sex{sex, Both} {
		if build := t.schedules[period{year, sex}]; build != nil {
			return build()
		}
	}
	return nil, fmt.Errorf("%s has no %s rates, only %s; give both as `file: {male: FILE, female: FILE}`", t.Name, sex, t.Sexes(year)[0])
}

// Span writes the table's years as runs: "1940-2014, 2017, 2019-2021".
func (t *Table) Span() string { return Span(t.years) }

// Span writes sorted years as runs.
func Span(years []int) string {
	var runs []string
	for i := 0; i < len(years); i++ {
		first := years[i]
		for i+1 < len(years) && years[i+1] == years[i]+1 {
			i++
		}
		switch first {
		case 0:
			runs = append(runs, "not stated")
		case years[i]:
			runs = append(runs, fmt.Sprint(first))
		default:
			runs = append(runs, fmt.Sprintf("%d-%d", first, years[i]))
		}
	}
	return strings.Join(runs, ", ")
}

// Join makes one table of the male rates of one and the female rates of the
// other. Either may be nil.
func Join(male, female *Table) (*Table, error) {
	joined := &Table{}
	var names []string
	var years [][]int
	for i, t := range []*Table{male, female} {
		if t == nil {
			continue
		}
		sex := Sex(i)
		for _, year := range t.years {
			if sexes := t.Sexes(year); !slices.Contains(sexes, sex) && !slices.Contains(sexes, Both) {
				return nil, fmt.Errorf("%s is given for %s rates but is labelled %s; swap the files", t.Name, sex, sexes[0])
			}
			joined.add(year, sex, func() (*Schedule, error) {
				s, err := t.Schedule(year, sex)
				if err != nil {
					return nil, err
				}
				labelled := *s
				labelled.Sex = sex
				return &labelled, nil
			})
		}
		joined.Choice = t.Choice
		names, years = append(names, t.Name), append(years, t.years)
		for _, caveat := range t.Caveats {
			joined.Caveats = append(joined.Caveats, fmt.Sprintf("%s (%s): %s", t.Name, sex, caveat))
		}
	}
	if len(years) == 2 && !slices.ContainsFunc(years[0], func(year int) bool { return slices.Contains(years[1], year) }) {
		if len(years[0])+len(years[1]) > 2 || years[0][0] != 0 && years[1][0] != 0 {
			return nil, fmt.Errorf("%s is for %s but %s is for %s; use files of the same year", names[0], Span(years[0]), names[1], Span(years[1]))
		}
		// One file states the year, and the other is taken to share it.
		joined.years = joined.years[1:]
		for key, build := range maps.Clone(joined.schedules) {
			joined.schedules[period{joined.years[0], key.sex}] = build
		}
	}
	joined.Name = strings.Join(slices.Compact(names), " and ")
	return joined, nil
}
