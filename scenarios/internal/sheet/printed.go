package sheet

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
)

// checkAligned refuses a row that shows that aligned text cannot be read safely.
func (b *builder) checkAligned(row grid.Row) error {
	switch {
	case !b.isAligned:
		return nil
	case b.options.IsData(row):
		return cmp.Or(b.checkRowName(row), b.checkWidth(row))
	}
	return checkWhole(row)
}

// checkRowName refuses a jump in the "5:" that opens each row of a data.table.
// Only a rule marks the rows that it leaves out.
func (b *builder) checkRowName(row grid.Row) error {
	name, rest, isNamed := strings.Cut(row.Cell(0), ":")
	number, _ := strconv.Atoi(name) // 0 for any other text
	if !isNamed || number == 0 || rest != "" && rest[0] != ' ' {
		return nil
	}
	before := b.lastName
	b.lastName = number
	if before > 0 && number > before+1 {
		return errLeftOut(row)
	}
	return nil
}

// checkWidth refuses a row whose figures may stand under the wrong headings.
func (b *builder) checkWidth(row grid.Row) error {
	width := b.HeaderWidth()
	if width == 0 || len(row.Cells) == width {
		return nil
	}
	isSpared := b.options.MayStartShort && row.Cells[0] == "0"
	if len(row.Cells) < width && !isSpared {
		return fmt.Errorf("row %d has fewer cells than there are headings, and its spaces do not show which is missing; "+
			"put a dash in the gap", row.Number)
	}
	for i := 1; i < len(row.Cells) && len(row.Cells) > width; i++ {
		if both := row.Cells[i-1] + " " + row.Cells[i]; grid.IsNumber(both) && grid.IsNumber(row.Cells[i]) {
			return fmt.Errorf("row %d has more figures than there are headings, and %q may be one figure or two; "+
				"take the spaces out of the thousands, or save the table as CSV", row.Number, both)
		}
	}
	return nil
}

// rowsLeftOut matches what R, its tibbles and pandas print in place of most of a long table.
var rowsLeftOut = lazy.Compile(`omitted \d+ rows|\d more rows|^\.{2,3}( \.{3}){2,}$`)

// checkWhole refuses a table that was printed only in part.
func checkWhole(row grid.Row) error {
	if rowsLeftOut().MatchString(strings.Join(row.Cells, " ")) {
		return errLeftOut(row)
	}
	return nil
}

func errLeftOut(row grid.Row) error {
	return fmt.Errorf("row %d shows that rows were left out in printing; save the whole table as CSV", row.Number)
}
