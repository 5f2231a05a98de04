package counts

import (
	"math"
	"slices"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// values returns the numbers in a column, without its scale.
func (f *reader) values(column int) (values []float64) {
	for _, row := range f.Sheet.Rows {
		if value, err := f.Numbers.Count(row.Cell(column)); err == nil {
			values = append(values, value)
		}
	}
	return values
}

func (f *reader) holdsFigures(column int) bool {
	return slices.ContainsFunc(f.Sheet.Rows, func(row grid.Row) bool { return sheet.StartsAsFigure(row.Cell(column)) })
}

func (f *reader) holdsWholeNumbers(column int) bool {
	values := f.values(column)
	return len(values) > 0 && !slices.ContainsFunc(values, func(value float64) bool { return value != math.Trunc(value) })
}

// unused returns the columns of figures that have no role, and that `where` does not name.
func (f *reader) unused() (found []int) {
	for column := range f.Headings {
		isUsed := slices.ContainsFunc(f.sets, func(set columns) bool { return set.uses(column) })
		for name := range f.options.Where {
			c, err := f.Column(name)
			isUsed = isUsed || err == nil && c == column
		}
		if !isUsed && f.holdsFigures(column) {
			found = append(found, column)
		}
	}
	return found
}

var (
	// countWithShare matches a cell as papers print it under "n (%)".
	countWithShare = lazy.Compile(`^(\d+|\d{1,3}(?:[,. \x{a0}\x{202f}]\d{3})+) ?` +
		`[(\[]<?(\d{1,3}(?:[.,·]\d+)?) ?(%?)[)\]]$`)
	percentWords = lazy.Compile(`(?i)%[^)\]]*|per ?cent\w*`)
	shareFirst   = lazy.Compile(`% ?[(\[]`)
)

// dropShares keeps only the count of each cell such as "14 (2.0)", where its heading or the cell says that the rest
// is a percent.
func (f *reader) dropShares() {
	for column, h := range f.Headings {
		found := false
		for _, row := range f.Sheet.Rows {
			match := countWithShare().FindStringSubmatch(row.Cell(column))
			if match != nil && (h.Per == 100 || match[3] != "") && !shareFirst().MatchString(h.Text) {
				row.Cells[column], found = match[1], true
				f.Numbers.Learn(match[2])
			}
		}
		if found {
			count := heading.Read(percentWords().ReplaceAllString(h.Text, ""))
			count.Text, count.Sex, count.HasSex = h.Text, h.Sex, h.HasSex
			f.Headings[column] = count
		}
	}
}
