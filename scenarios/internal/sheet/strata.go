package sheet

import (
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
)

// strata turn the lines that R and SAS print above each group's table, such as "sex=1, rx=Obs", into columns.
type strata struct {
	column        int // the first of them
	names, values []string
}

var (
	stratumNumber = lazy.Compile(`^Stratum \d+: `)
	// A variable may be one of R's expressions: I(age > 70), cut(age, c(0, 60)), age > 70.
	stratumPart = lazy.Compile(`(?:^|,? )([\pL.][\pL\d._]*(?:\((?:[^()]|\([^()]*\))*\)|(?: [<>=!]=? [^ =]+))?) ?= ?`)
)

// readStratum returns the variables that a line sets, if it does nothing else.
func readStratum(line string) (names, values []string) {
	line = stratumNumber().ReplaceAllString(line, "")
	parts := stratumPart().FindAllStringSubmatch(line, -1)
	texts := stratumPart().Split(line, -1)
	if len(parts) == 0 || len(texts) != len(parts)+1 || texts[0] != "" {
		return nil, nil
	}
	for _, part := range parts {
		names = append(names, part[1])
	}
	return names, texts[1:]
}

// findStrata gives a heading to each variable of the first stratum, if one stands above the table.
func (b *builder) findStrata() {
	if !b.options.HasStrata || len(b.Titles) == 0 || len(b.Headings) < 3 {
		return
	}
	last := len(b.Titles) - 1
	names, values := readStratum(b.Titles[last])
	if len(names) == 0 || strings.EqualFold(names[0], "n") {
		return
	}
	b.Titles = b.Titles[:last]
	b.strata = strata{column: len(b.Headings), names: names, values: values}
	for _, name := range names {
		b.Headings = append(b.Headings, heading.Heading{Text: name, Quantity: heading.Group})
	}
}

// addStratum adds its stratum to a row of figures. It reports false for the line that opens another.
func (b *builder) addStratum(row grid.Row) (grid.Row, bool) {
	s := &b.strata
	if len(s.names) == 0 {
		return row, true
	}
	if names, values := readStratum(rejoin(row.Cells)); slices.Equal(names, s.names) {
		s.values = values
		return row, false
	}
	if b.options.IsData(row) {
		row = withCells(row, s.column, s.values...)
	}
	return row, true
}

// withCells returns a copy of a row that is at least as wide as a column, with more cells put in there.
func withCells(row grid.Row, column int, more ...string) grid.Row {
	cells := make([]string, max(len(row.Cells), column))
	copy(cells, row.Cells)
	row.Cells = slices.Insert(cells, column, more...)
	return row
}
