package lifetables

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/internal/layout"
	"github.com/exact-edr/edr/lifetables/internal/soa"
)

// fromSOA builds a table from a Society of Actuaries export, whose figures are q.
func (b *builder) fromSOA(file *soa.File, err error) (*Table, error) {
	if err != nil {
		return nil, err
	}
	if b.Sheet != "" || b.Region != "" || len(b.Where)+len(b.Columns) > 0 {
		return nil, errors.New("a Society of Actuaries export holds one table; remove `sheet`, `region`, `where` and `columns`")
	}
	ultimate, selected, err := file.Split()
	if err != nil {
		return nil, err
	}
	for _, table := range file.Tables {
		if strings.Trim(table.Scaling, "0.") != "" && b.Per == 0 {
			return nil, fmt.Errorf("it declares the scaling factor %.20s; state the unit of its figures with `per`", table.Scaling)
		}
		for _, v := range table.Values {
			if b.numbers.Learn(v.Text); v.Age < 0 || v.Age >= grid.MaxAge {
				return nil, fmt.Errorf("it has an age of %d; only ages in years can be read", v.Age)
			}
		}
	}
	sex, stated := layout.SexOf(file.Name)
	if !stated {
		if sex, stated = layout.SexOf(file.Description); !stated {
			sex = Both
		}
	}
	b.table.Title = file.Name
	byYear := map[int]*layout.Series{}
	for _, v := range ultimate.Values {
		year := 0
		if len(ultimate.Axes) == 2 {
			year = v.Second
		}
		if byYear[year] == nil {
			byYear[year] = &layout.Series{Heading: "qx"}
		}
		byYear[year].Cells = append(byYear[year].Cells, cellOf(v))
	}
	if len(byYear) == 0 {
		return nil, layout.ErrNoTable
	}
	for _, year := range slices.Sorted(maps.Keys(byYear)) {
		s, err := b.choose(map[layout.Measure]*layout.Series{layout.Probability: byYear[year]})
		if err != nil {
			return nil, err
		}
		b.table.add(year, sex, func() (*Schedule, error) {
			schedule, err := b.schedule(s, period{year, sex})
			if err != nil || selected == nil {
				return schedule, err
			}
			return b.withSelect(schedule, selected.Values, s.per)
		})
	}
	if selected != nil {
		b.say("A select-and-ultimate table: entry to the study counts as selection, unless `select: false` keeps only the ultimate rates.")
	}
	if words := grid.Words(file.Name); slices.Contains(words, "alb") || strings.Contains(strings.ToLower(file.Description), "last birthday") {
		b.say("Its ages are ages last birthday, and are used as they stand.")
	}
	return b.table, nil
}

func cellOf(v soa.Value) layout.Cell {
	return layout.Cell{Row: v.Line, Age: grid.Age{From: v.Age, To: v.Age}, Text: v.Text}
}

// withSelect adds select rates, each age's running until a blank or a closing 1.
func (b *builder) withSelect(ultimate *Schedule, values []soa.Value, per float64) (*Schedule, error) {
	byAge := map[int][]soa.Value{}
	firstDuration := 1
	for _, v := range values {
		byAge[v.Age], firstDuration = append(byAge[v.Age], v), min(firstDuration, v.Second)
	}
	var selected [][]float64
	first := 0
	for _, age := range slices.Sorted(maps.Keys(byAge)) {
		row := slices.SortedFunc(slices.Values(byAge[age]), func(x, y soa.Value) int { return x.Second - y.Second })
		if grid.IsMissing(row[0].Text) && len(selected) == 0 {
			continue // tables by smoking status leave the childhood ages blank
		}
		if len(selected) == 0 {
			first = age
		}
		var rates []float64
		for i, v := range row {
			q, err := b.figure(v.Text, per)
			if i > 0 && age+i >= oldest && (errors.Is(err, errBlank) || q == 1) {
				break
			}
			if err != nil || q >= 1 || v.Second != firstDuration+i || age != first+len(selected) {
				return nil, fmt.Errorf("%s: %w", b.table.Name, band{Cell: cellOf(v)}.errorf(
					"the select rates need a probability for every age and duration in turn, but duration %d has %.20q; correct the file", v.Second, v.Text))
			}
			rates = append(rates, rateOf(q))
		}
		selected = append(selected, rates)
	}
	schedule := newSchedule(ultimate.Sex, ultimate.ultimate.first, ultimate.ultimate.rates, first, selected)
	schedule.Warnings = ultimate.Warnings
	return schedule, nil
}
