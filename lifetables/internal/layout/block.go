package layout

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
)

// A block says what each column holds in a run of rows under one header.
type block struct {
	header
	ages                     []int // one for each table that stands side by side
	year, sex, measure, unit int   // columns, or −1
	values                   []valueColumn
	others                   []int // columns that may tell populations apart
	regions                  []int // those of them that are headed as a place or a people
	names                    []string
	popmort                  bool
}

var errNoAges = errors.New("no column of ages was found; head it `age`, or name it with `columns: {age: NAME}`")

// newBlock works out the columns from their header and a sample of the rows below it.
func newBlock(h header, sample []grid.Row, named map[string]string) (*block, error) {
	b := &block{header: h, year: -1, sex: -1, measure: -1, unit: -1, popmort: h.isPopmort()}
	width := h.width()
	if width == 0 {
		width = len(sample[0].Cells)
	}
	for c := range width {
		b.names = append(b.names, append(h.own(c), fmt.Sprintf("column %d", c+1))[0])
	}
	if err := b.assign(named); err != nil {
		return nil, err
	}
	across := len(h.rows) > 0 && runsAcross(h.rows[len(h.rows)-1])
	if len(b.ages) == 0 && !across {
		if b.findAges(sample); len(b.ages) == 0 {
			return nil, errNoAges
		}
	}
	b.findLabels(sample)
	if len(b.values) == 0 {
		b.findValues(sample, across)
	}
	for c := range width {
		if !b.isTaken(c) && (describe(b.names[c], false).measure == Unnamed || !mostly(sample, c, grid.IsNumber)) {
			b.others = append(b.others, c)
			if isRegionHeading(b.names[c]) && !isCode(b.names[c]) {
				b.regions = append(b.regions, c)
			}
		}
	}
	return b, b.bindAges(across)
}

func (b *block) isTaken(c int) bool {
	return c == b.year || c == b.sex || c == b.measure || c == b.unit || slices.Contains(b.ages, c) ||
		slices.ContainsFunc(b.values, func(v valueColumn) bool { return v.index == c })
}

// column finds a column by any of its labels, all of them together, or its number.
func (b *block) column(name string) (int, error) {
	want := strings.Join(grid.Words(name), " ")
	for _, exact := range []bool{true, false} {
		var found []int
		for c := range b.names {
			texts := append(b.own(c), b.spanning(c)...)
			whole := slices.Clone(texts)
			slices.Reverse(whole)
			if slices.Contains(b.own(c), name) || !exact && want != "" &&
				slices.ContainsFunc(append(b.own(c), strings.Join(whole, " ")), func(text string) bool {
					return isOneOf(text, want) || isOneOf(strings.Split(text, `\`)[0], want)
				}) {
				found = append(found, c)
			}
		}
		if len(found) > 1 {
			return 0, fmt.Errorf("columns %d and %d are both headed %q; give the column's number instead", found[0]+1, found[1]+1, name)
		} else if len(found) == 1 {
			return found[0], nil
		}
	}
	if number, err := strconv.Atoi(name); err == nil && number >= 1 && number <= len(b.names) {
		return number - 1, nil
	}
	return 0, fmt.Errorf("there is no column %q; the columns are: %s", name, List(b.names))
}

// assign applies the user's `columns`.
func (b *block) assign(named map[string]string) error {
	for _, role := range slices.Sorted(maps.Keys(named)) {
		c, err := b.column(named[role])
		if err != nil {
			return err
		}
		switch role {
		case "age":
			b.ages = []int{c}
		case "year":
			b.year = c
		case "sex":
			b.sex = c
		default:
			v := b.describeColumn(c)
			if v.label = describe(role, false).or(v.label); v.measure == Unnamed && role != "value" {
				v.rest = false
			}
			v.spannedSex = false
			b.values = append(b.values, v)
		}
	}
	return nil
}

// findAges takes the columns headed as ages, or else the first that reads as ages.
func (b *block) findAges(sample []grid.Row) {
	for c, name := range b.names {
		if slices.ContainsFunc(b.own(c), isAgeHeading) && mostly(sample, c, isAge) && (!isCode(name) || len(b.ages) == 0) {
			// A second column beside the first describes the same ages: a code, a start or an end.
			if len(b.ages) == 0 || name == b.names[b.ages[0]] {
				b.ages = append(b.ages, c)
			} else if isCode(b.names[b.ages[0]]) {
				b.ages[0] = c
			}
		}
	}
	for c, name := range b.names {
		unnamed := len(b.own(c)) == 0 || mostly(sample, c, func(cell string) bool { return !grid.IsNumber(cell) })
		if len(b.ages) == 0 && unnamed && !isSexHeading(name) && mostly(sample, c, isSpecificAge) && !isRowCount(sample, c) {
			b.ages = []int{c}
		}
	}
}

// isRowCount spots the unheaded index that R and pandas write before a column of ages.
func isRowCount(sample []grid.Row, c int) bool {
	return len(sample[0].Cells) > 2 && mostly(sample, c, grid.IsNumber) && mostly(sample, c+1, isSpecificAge)
}

// findLabels finds the columns that give each row its year, sex, measure and unit.
func (b *block) findLabels(sample []grid.Row) {
	claim := func(slot *int, fits func(c int) bool) {
		for c := range b.names {
			if *slot < 0 && !b.isTaken(c) && fits(c) {
				*slot = c
			}
		}
	}
	isWordy := func(c int) bool { return mostly(sample, c, func(cell string) bool { return !grid.IsNumber(cell) }) }
	isSex := func(cell string) bool { _, ok := grid.ParseSex(cell); return ok }
	isOneSex := func(cell string) bool { sex, _ := grid.ParseSex(cell); return sex != grid.Both && len(cell) > 1 }
	isYear := func(cell string) bool { _, ok := ParseYear(cell); return ok }
	claim(&b.year, func(c int) bool {
		// "Years" is also the unit of life expectancy.
		return isYearHeading(b.names[c]) && (!isOneOf(b.names[c], "years") || mostly(sample, c, isYear))
	})
	claim(&b.sex, func(c int) bool { return isSexHeading(b.names[c]) && isWordy(c) })
	claim(&b.sex, func(c int) bool {
		return mostly(sample, c, isSex) && slices.ContainsFunc(sample, func(row grid.Row) bool { return isOneSex(row.Cell(c)) })
	})
	claim(&b.sex, func(c int) bool {
		return isSexHeading(b.names[c]) || isOneOf(b.names[c], "sexid", "sex id", "sex code", "gender code")
	})
	claim(&b.unit, func(c int) bool { return isOneOf(b.names[c], "unit", "units", "uom") })
	claim(&b.measure, func(c int) bool { return isMeasureHeading(b.names[c]) && isWordy(c) })
	claim(&b.measure, func(c int) bool {
		return mostly(sample, c, func(cell string) bool {
			measure := describe(cell, false).measure
			return len(cell) > 1 && (measure >= Probability && measure <= Survivors || measure == Expectancy)
		})
	})
}

// List joins choices for a message, and cuts a long list short.
func List(choices []string) string {
	const most = 60
	var shown []string
	for _, choice := range choices[:min(len(choices), most)] {
		shown = append(shown, fmt.Sprintf("%.60s", choice))
	}
	if len(choices) > most {
		shown = append(shown, "and more")
	}
	return strings.Join(shown, ", ")
}
