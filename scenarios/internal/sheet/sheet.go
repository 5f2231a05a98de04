// Package sheet reads a small table of a user's own whole, for the readers of
// curves and of counts.
package sheet

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
)

const maxCells = 1_000_000

// A Sheet is a header and the rows from the first that has figures.
type Sheet struct {
	Header, Rows []grid.Row
	Numbers      *grid.Numbers
}

// Read reads the named sheet, or the only one with figures. The header ends at
// the first row that isData accepts. Where keeps only the rows with a given value in a column.
func Read(r io.Reader, name string, where map[string]string, isData func(grid.Row) bool) (*Sheet, error) {
	file, err := grid.Open(r)
	if err != nil {
		return nil, err
	}
	names := file.Sheets()
	if name != "" {
		if name, err = file.Sheet(name); err != nil {
			return nil, err
		}
		names = []string{name}
	}
	var found *Sheet
	for _, name := range names {
		s := &Sheet{Numbers: file.Numbers()}
		if err := s.read(file, name, where, isData); err != nil {
			return nil, err
		}
		if len(s.Rows) > 0 && found != nil {
			return nil, fmt.Errorf("it has several sheets; set `sheet` to one of: %s", strings.Join(names, ", "))
		} else if len(s.Rows) > 0 {
			found = s
		}
	}
	if found == nil {
		return nil, errors.New("no rows of figures were found; check the file, and any `where`")
	}
	return found, nil
}

func (s *Sheet) read(file *grid.File, name string, where map[string]string, isData func(grid.Row) bool) error {
	var wanted map[int]string // nil until the header has ended
	cells := 0
rows:
	for row, err := range file.Rows(name) {
		if err != nil {
			return err
		}
		if wanted == nil && isData(row) {
			wanted = map[int]string{}
			for _, heading := range slices.Sorted(maps.Keys(where)) {
				c, err := s.Column(heading)
				if err != nil {
					return err
				}
				wanted[c] = where[heading]
			}
		}
		for c, value := range wanted {
			if !strings.EqualFold(row.Cell(c), value) {
				continue rows
			}
		}
		if cells += len(row.Cells); cells > maxCells || len(row.Cells) > 1000 {
			return fmt.Errorf("it has more than %d cells or 1000 columns, the limit; keep only those that you need", maxCells)
		}
		if row.Cells = slices.Clone(row.Cells); wanted == nil {
			s.Header = append(s.Header[max(0, len(s.Header)-20):], row)
			continue
		}
		for _, cell := range row.Cells {
			s.Numbers.Learn(cell)
		}
		s.Rows = append(s.Rows, row)
	}
	return nil
}

// Labels returns the rows of the header that label columns, leaving out titles.
func (s *Sheet) Labels() []grid.Row {
	return slices.DeleteFunc(slices.Clone(s.Header), func(row grid.Row) bool { return len(row.Cells) < 2 })
}

// Column finds a column by its heading or its number.
func (s *Sheet) Column(name string) (int, error) {
	var headings []string
	for _, row := range slices.Backward(s.Labels()) {
		for c, cell := range row.Cells {
			if cell != "" && slices.Equal(grid.Words(cell), grid.Words(name)) {
				return c, nil
			}
			headings = append(headings, cell)
		}
	}
	if number, err := strconv.Atoi(name); err == nil && number >= 1 && number <= 1000 {
		return number - 1, nil
	}
	return 0, fmt.Errorf("there is no column %.40q; use a column's number, or one of: %.300s", name, strings.Join(headings, ", "))
}
