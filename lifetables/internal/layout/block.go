package layout

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/lifetables/internal/lexicon"
)

// A block says what each column holds in a run of rows under one header.
type block struct {
	header
	ages                     []int // one for each table that stands side by side
	year, sex, measure, unit int   // columns, or −1
	values                   []valueColumn
	everyValue               []valueColumn // before `region` chose among them
	others                   []int         // columns that may tell populations apart
	regions                  []int         // those of them that are headed as a place or a people
	names                    []string
	headings                 []heading.Heading // each column's nearest label
	across                   int               // the row of the header that holds the ages, or −1
	cause                    int               // the column that gives each row's cause of death, or −1
	aside                    int               // the columns before this one are something else on the sheet
	fullRow                  int               // the number of cells in a row that lacks none
	ageWords                 string            // what follows each age, in a language that is not known
	Sense                                      // what the headings of the ages and years say about every figure
	popmort                  bool
}

// The errors of a block that may be something else on the sheet.
var (
	errNoAges    = errors.New("no column of ages was found; head it `age`, or name it with `columns: {age: NAME}`")
	errNoFigures = errors.New("no column of figures was found beside the ages; name it with `columns: {qx: NAME}`")
	errNoColumn  = errors.New("there is no column")
)

// newBlock works out the columns from their header and a sample of the rows below it.
func newBlock(h header, sample []grid.Row, named map[string]string) (*block, error) {
	b := &block{header: h, year: -1, sex: -1, measure: -1, unit: -1, cause: -1, popmort: h.isPopmort()}
	width := h.width()
	if width == 0 {
		width = len(sample[0].Cells)
	}
	for _, row := range sample {
		b.fullRow = max(b.fullRow, min(len(row.Cells), width))
	}
	for c := range width {
		nearest := append(h.own(c), heading.Heading{Text: fmt.Sprintf("column %d", c+1)})[0]
		b.headings = append(b.headings, nearest)
		b.names = append(b.names, nearest.Text)
	}
	if err := b.assign(named); err != nil {
		return nil, err
	}
	b.across = b.findAgesAcross(sample)
	if len(b.ages) == 0 && b.across < 0 {
		if err := b.findAges(sample); err != nil {
			return nil, err
		}
	}
	if err := b.describeAges(sample); err != nil {
		return nil, err
	}
	b.findLabels(sample)
	if len(b.values) == 0 {
		if err := b.findValues(sample); err != nil {
			return nil, err
		}
	}
	if err := b.findOwnAges(sample); err != nil {
		return nil, err
	}
	for c := range width {
		if !b.isTaken(c) && (measureOf(b.headings[c]) == Unnamed || !mostly(sample, c, grid.IsNumber)) {
			b.others = append(b.others, c)
			if isRegionHeading(b.names[c]) && !isCode(b.names[c]) {
				b.regions = append(b.regions, c)
			}
		}
	}
	if err := b.bindAges(); err != nil {
		return nil, err
	}
	b.everyValue = b.values
	return b, b.findDurations(len(named) > 0 && len(b.values) == 1)
}

func (b *block) isTaken(c int) bool {
	return c < b.aside || c == b.year || c == b.sex || c == b.measure || c == b.unit || slices.Contains(b.ages, c) ||
		slices.ContainsFunc(b.values, func(v valueColumn) bool { return v.index == c })
}

// column finds a column by any of its labels, all of them together, or its number.
func (b *block) column(name string) (int, error) {
	want := strings.Join(grid.Words(name), " ")
	for _, exact := range []bool{true, false} {
		var found []int
		for c := range b.names {
			own := textsOf(b.own(c))
			whole := slices.Concat(own, textsOf(b.spanning(c)))
			slices.Reverse(whole)
			if slices.Contains(own, name) || !exact && want != "" &&
				slices.ContainsFunc(append(own, strings.Join(whole, " ")), func(text string) bool {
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
	return 0, fmt.Errorf("%w %q; the columns are: %s", errNoColumn, name, List(b.names))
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
			b.values = append(b.values, b.namedColumn(c, role))
		}
	}
	return nil
}

// findLabels finds the columns that give each row its year, sex, measure, unit and cause.
func (b *block) findLabels(sample []grid.Row) {
	claim := func(slot *int, fits func(c int, h heading.Heading) bool) {
		for c, h := range b.headings {
			if *slot < 0 && !b.isTaken(c) && fits(c, h) {
				*slot = c
			}
		}
	}
	isWordy := func(c int) bool { return mostly(sample, c, func(cell string) bool { return !grid.IsNumber(cell) }) }
	isSex := func(cell string) bool { _, ok := grid.ParseSex(cell); return ok }
	isOneSex := func(cell string) bool { sex, _ := grid.ParseSex(cell); return sex != grid.Both && len(cell) > 1 }
	isYear := func(cell string) bool { _, ok := lexicon.Year(cell); return ok }
	is := func(h heading.Heading, q heading.Quantity) bool { return h.Quantity == q && h.Rest == "" }

	claim(&b.year, func(c int, h heading.Heading) bool {
		return (is(h, heading.Year) || is(h, heading.Time)) && h.Axis != heading.Birth && mostly(sample, c, isYear)
	})
	claim(&b.year, func(c int, h heading.Heading) bool { return h.Axis == heading.Birth && mostly(sample, c, isYear) })
	claim(&b.year, func(_ int, h heading.Heading) bool {
		return is(h, heading.Year) && h.Year == 0 && h.Statistic == heading.Estimate
	})
	claim(&b.sex, func(c int, h heading.Heading) bool {
		return is(h, heading.Sex) && h.Statistic != heading.Code && isWordy(c)
	})
	claim(&b.sex, func(c int, _ heading.Heading) bool {
		return mostly(sample, c, isSex) && slices.ContainsFunc(sample, func(row grid.Row) bool { return isOneSex(row.Cell(c)) })
	})
	claim(&b.sex, func(_ int, h heading.Heading) bool { return is(h, heading.Sex) })
	claim(&b.unit, func(_ int, h heading.Heading) bool { return is(h, heading.Units) })
	claim(&b.cause, func(c int, h heading.Heading) bool { return h.Quantity == heading.Cause && isWordy(c) })
	claim(&b.measure, func(c int, h heading.Heading) bool {
		return is(h, heading.Measure) && h.Statistic != heading.Code && isWordy(c)
	})
	claim(&b.measure, func(c int, _ heading.Heading) bool {
		return isWordy(c) && mostly(sample, c, func(cell string) bool {
			measure := describe(cell).measure
			return len(cell) > 1 && (measure.IsMortality() || measure == Expectancy)
		})
	})
	if b.year >= 0 {
		b.ByBirth = b.headings[b.year].Axis == heading.Birth
	}
}

// isByCalendar reports whether the years are headed as calendar years, whatever the title says.
func (b *block) isByCalendar() bool {
	return b.year >= 0 && !b.ByBirth && hasTag(b.names[b.year], "calendar")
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
