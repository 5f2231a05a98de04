package grid

import (
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/internal/lazy"
)

// oneSpace stands for the separator of R's write.table. Unlike the spaces of aligned text, each one ends a cell.
const oneSpace rune = -1

var (
	quotedHeadings = lazy.Compile(`^"[^"\n]*"( "[^"\n]*")+\r?\n`)
	// unheadedRowNames matches the start of what write.table writes: quoted headings, then a quoted row number.
	unheadedRowNames = lazy.Compile(`^"[^\n]*"\r?\n"\d+"[ \t,;]`)
)

// isRTable reports whether a file starts as write.table writes by default: quoted headings, then rows that each have
// a cell for every heading, with or without a quoted name before them.
func isRTable(head []byte) bool {
	if !quotedHeadings().Match(head) {
		return false
	}
	lines := slices.DeleteFunc(headLines(head), func(line string) bool { return line == "" })
	if len(lines) < 2 {
		return false
	}
	headings, width := len(spacedCells(lines[0])), len(spacedCells(lines[1]))
	hasNames := width == headings+1
	isOdd := func(line string) bool { return len(spacedCells(line)) != width || hasNames && line[0] != '"' }
	return (hasNames || width == headings) && !slices.ContainsFunc(lines[1:], isOdd)
}

// rTableRows reads a file that isRTable accepts. A row keeps its blank last cells.
func rTableRows(r io.Reader) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		lines := newLines(r)
		width := 0
		for number, line := range numbered(lines) {
			cells := spacedCells(line)
			if len(tidy(cells)) == 0 {
				continue
			}
			if width == 0 && number > 1 {
				width = len(cells)
			}
			if width != 0 && len(cells) != width {
				yield(Row{}, fmt.Errorf("row %d has %d cells, and the rows above it have %d; "+
					"put quotes round a cell that holds a space, and NA in a gap", number, len(cells), width))
				return
			}
			if !yield(Row{number, cells}, nil) {
				return
			}
		}
		if err := linesErr(lines); err != nil {
			yield(Row{}, err)
		}
	}
}

// spacedCells parts a line at each space outside quotes. Inside them R writes a quotation mark as \".
func spacedCells(line string) (cells []string) {
	start, isQuoted := 0, false
	for i := 0; i < len(line); i++ {
		switch {
		case isQuoted && strings.HasPrefix(line[i:], `\"`):
			i++
		case line[i] == '"':
			isQuoted = !isQuoted
		case line[i] == ' ' && !isQuoted:
			cells = append(cells, unquoted(line[start:i]))
			start = i + 1
		}
	}
	return append(cells, unquoted(line[start:]))
}

func unquoted(cell string) string {
	if len(cell) < 2 || cell[0] != '"' || cell[len(cell)-1] != '"' {
		return cell
	}
	return strings.ReplaceAll(cell[1:len(cell)-1], `\"`, `"`)
}

// withRowNames gives a first row that is one cell short an empty heading for the rows' names.
func withRowNames(rows iter.Seq2[Row, error]) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		var header Row
		for row, err := range rows {
			if err == nil && row.Number == 1 {
				header = Row{row.Number, slices.Clone(row.Cells)}
				continue
			}
			if header.Cells != nil && len(row.Cells) == len(header.Cells)+1 {
				header.Cells = slices.Insert(header.Cells, 0, "")
			}
			if header.Cells != nil && !yield(header, nil) || !yield(row, err) {
				return
			}
			header = Row{}
		}
	}
}
