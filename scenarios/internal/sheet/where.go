package sheet

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
)

// mostListed is the number of values, rows or columns that a message lists.
const mostListed = 12

// Where keeps only the rows that have, in each named column, one of its values.
type Where map[string][]string

// WhereEach asks for one value in each column.
func WhereEach(values map[string]string) Where {
	where := Where{}
	for name, value := range values {
		where[name] = []string{value}
	}
	return where
}

// A filter keeps the rows that `where` asks for.
type filter struct {
	conditions []*condition
	isData     func(grid.Row) bool
	isStreamed bool
	filled     int // the cells in use in the row before, if that was kept; else 0
}

type condition struct {
	column  int
	name    string
	values  []string
	isFound []bool // by value
	seen    []string
}

func newFilter(s *Sheet, options Options) (*filter, error) {
	f := &filter{isData: options.IsData, isStreamed: options.Stream != nil}
	for _, name := range slices.Sorted(maps.Keys(options.Where)) {
		column, err := s.Column(name)
		if err != nil {
			return nil, err
		}
		c := &condition{column: column, name: name, values: options.Where[name]}
		c.isFound = make([]bool, len(c.values))
		f.conditions = append(f.conditions, c)
	}
	return f, nil
}

// admits reports whether a row is wanted. It refuses one that goes on from a wanted row with its label left blank,
// as in a table that prints each year once.
func (f *filter) admits(row grid.Row) (bool, error) {
	var blank []*condition
	differs := false
	for _, c := range f.conditions {
		cell := row.Cell(c.column)
		if cell == "" {
			blank = append(blank, c)
			continue
		}
		differs = !c.matches(cell) || differs
		if len(c.seen) <= mostListed && !slices.Contains(c.seen, cell) && f.isData(row) {
			c.seen = append(c.seen, strings.Clone(cell))
		}
	}
	filledBefore := f.filled
	f.filled = 0
	switch {
	case differs, f.isStreamed && len(blank) > 0:
		return false, nil
	case len(blank) == 0:
		f.filled = countFilled(row)
		return true, nil
	case countFilled(row)+len(blank) == filledBefore && f.isData(row) && !slices.ContainsFunc(row.Cells, IsTotal):
		return false, fmt.Errorf("row %d has no %.40s, so `where` cannot tell whether it is wanted; "+
			"fill that in on every row, or mark the row Total", row.Number, blank[0].name)
	}
	return false, nil
}

// matches reports whether a cell is one of the values, and notes which.
func (c *condition) matches(cell string) bool {
	isWanted := false
	for i, value := range c.values {
		if strings.EqualFold(cell, value) {
			c.isFound[i], isWanted = true, true
		}
	}
	return isWanted
}

// keepNeighbour notes the rows of figures either side of a run that is wanted.
func (b *builder) keepNeighbour(row grid.Row, isWanted bool) {
	if len(b.filter.conditions) == 0 || !b.options.SharesLabels || !b.options.IsData(row) {
		return
	}
	if !isWanted {
		b.last = grid.Row{Number: row.Number, Cells: slices.Clone(row.Cells)}
	}
	if isWanted != b.keptLast && b.last.Cells != nil && len(b.Neighbours) < sampled {
		b.Neighbours = append(b.Neighbours, b.last)
	}
	b.keptLast = isWanted
}

// IsFilteredBy reports whether `where` names a column.
func (s *Sheet) IsFilteredBy(column int) bool {
	return slices.ContainsFunc(s.filter.conditions, func(c *condition) bool { return c.column == column })
}

// Unmatched returns the values of `where` that no row has.
func (s *Sheet) Unmatched() []string {
	var values []string
	for _, c := range s.filter.conditions {
		for i, value := range c.values {
			if !c.isFound[i] {
				values = append(values, value)
			}
		}
	}
	return values
}

func countFilled(row grid.Row) int {
	count := 0
	for _, cell := range row.Cells {
		if cell != "" {
			count++
		}
	}
	return count
}

func (f *filter) noMatch() error {
	var found []string
	for _, c := range f.conditions {
		found = append(found, fmt.Sprintf("%.40s has %s", c.name, List(c.seen)))
	}
	return fmt.Errorf("no rows of figures match `where`; %.600s", strings.Join(found, "; "))
}

// Values returns the different texts in a column, in the order of the rows. Blanks are none.
func Values(rows []grid.Row, column int) []string {
	var values []string
	seen := map[string]bool{"": true}
	for _, row := range rows {
		if folded := strings.ToLower(row.Cell(column)); !seen[folded] {
			seen[folded] = true
			values = append(values, row.Cell(column))
		}
	}
	return values
}

// AskWhere is the error for a column whose values mark several curves or populations.
func (s *Sheet) AskWhere(column int, values []string, several string) error {
	return fmt.Errorf("%s has the values %s, so the file holds several %s; choose one with `where: {%s: %.40q}`",
		s.Name(column), List(values), several, s.Key(column), values[0])
}

// IsTotal reports whether a row's label marks a total, as "Total", "All ages" and "All workers" do.
func IsTotal(label string) bool {
	words := grid.Words(label)
	if len(words) > 3 || grid.HasWord(label, "other", "others") {
		return false
	}
	for i, word := range words {
		// "Not at all" is an answer, and no total.
		if age, ok := grid.ParseAge(word); ok && age.Kind == grid.AllAges && (i == 0 || word != "all") {
			return true
		}
	}
	return grid.HasWord(label, "subtotal", "sum")
}
