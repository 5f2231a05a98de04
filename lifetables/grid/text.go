package grid

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"golang.org/x/text/width"

	"github.com/exact-edr/edr/lifetables/internal/lazy"
)

// maxRow bounds memory when a quotation mark is never closed.
const maxRow = 1 << 20

var errLongRow = errors.New("a row is longer than 1 MB, the limit; look for a quotation mark that is never closed")

// findSeparator picks the separator under which most rows hold two figures.
// The comma comes late because it also marks decimals and thousands.
func findSeparator(head []byte) rune {
	if isRTable(head) {
		return oneSpace
	}
	if isAligned(head) {
		return ' '
	}
	best, bestScore := ',', 0
	for _, separator := range []rune{'\t', ';', '|', ',', ' '} {
		score, rows := 0, 0
		for row, err := range textRows(bytes.NewReader(head), head, separator) {
			if rows++; err != nil || rows > 200 {
				break
			}
			score += rowScore(row, separator)
		}
		if score > bestScore {
			best, bestScore = separator, score
		}
	}
	return best
}

// splitDecimal matches what is left of "0,50;0,97", "0,50; A; 0,97" or "0,5 0,9" when it is cut at its commas.
var splitDecimal = lazy.Compile(`^\d[^.]*[;\t][ -]*\d+$|^\d+ +\d+$`)

func rowScore(row Row, separator rune) int {
	figures, split := 0, 0
	for _, cell := range row.Cells {
		if isFigure(cell) || separator == ' ' && isFigure(firstWord(cell)) {
			figures++
		} else if separator == ',' && splitDecimal().MatchString(cell) {
			return 0
		} else if separator == ' ' && strings.ContainsAny(cell, ",;") {
			split++
		}
	}
	if separator == ' ' && splitsAtMargin(row) {
		split++
	}
	switch {
	case len(row.Cells) < 2 || separator == ' ' && (split > 0 || len(row.Cells)-figures > 3):
		return 0
	case figures >= 2:
		return 10
	case separator == ' ':
		return 0
	}
	return 1 + figures
}

func firstWord(cell string) string {
	word, _, _ := strings.Cut(cell, " ")
	return word
}

// splitsAtMargin recognises "1,90 ± 2" cut at its spaces, where "1,90" would pass for one figure.
func splitsAtMargin(row Row) bool {
	return strings.Contains(row.Cell(0), ",") && (row.Cell(1) == "±" || row.Cell(1) == "+/-")
}

// withLineFeeds mends a file whose lines end in carriage returns alone.
func withLineFeeds(r io.Reader, head []byte) io.Reader {
	if bytes.Count(head, []byte("\r")) > 2*bytes.Count(head, []byte("\n")) {
		return carriageReturns{r}
	}
	return r
}

func textRows(r io.Reader, head []byte, separator rune) iter.Seq2[Row, error] {
	r = withLineFeeds(r, head)
	if separator == oneSpace {
		return withRowNames(rTableRows(r))
	}
	rows := separatedRows(r, separator)
	if separator == ' ' {
		rows = alignedRows(r)
	}
	if unheadedRowNames().Match(head) {
		return withRowNames(rows)
	}
	return rows
}

func separatedRows(r io.Reader, separator rune) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		reader := &separated{lines: newLines(r), separator: string(separator)}
		packed := false
		for row, ok := reader.next(); ok; row, ok = reader.next() {
			// Eurostat's TSV packs its label columns into the first cell.
			if row.Number == 1 {
				packed = separator == '\t' && strings.Contains(strings.ToLower(row.Cells[0]), `\time`)
			}
			if packed {
				row.Cells = append(strings.Split(row.Cells[0], ","), row.Cells[1:]...)
			}
			if separator == ',' {
				row.Cells = withUnitsWhole(row.Cells)
			}
			row.Cells = tidy(row.Cells)
			if len(row.Cells) > 0 && !isSeparatorHint(row.Cells) && !yield(row, nil) {
				return
			}
		}
		if reader.err != nil {
			yield(Row{}, fmt.Errorf("after row %d: %w", reader.line, reader.err))
		}
	}
}

// cutUnit matches words that end in the start of a unit, such as "Deaths per 100".
var cutUnit = lazy.Compile(`(?i)(\b(per|in|x)|[/×]) ?10{0,2}(,000)*$`)

// withUnitsWhole joins what the comma has parted in an unquoted "per 1,000".
func withUnitsWhole(cells []string) []string {
	for i := len(cells) - 1; i > 0; i-- {
		if strings.HasPrefix(cells[i], "000") && cutUnit().MatchString(cells[i-1]) {
			cells = slices.Replace(cells, i-1, i+1, cells[i-1]+","+cells[i])
			i = min(i+1, len(cells))
		}
	}
	return cells
}

// isSeparatorHint recognises the line "sep=;" that some programs write for Excel.
func isSeparatorHint(cells []string) bool {
	return len(cells) == 1 && len(cells[0]) <= 5 && strings.HasPrefix(cells[0], "sep=")
}

// tidy trims each cell, narrows full-width letters, and drops the empty cells
// at the end of the row. The byte 0x1a is the end-of-file mark of DOS programs.
func tidy(cells []string) []string {
	used := 0
	for i, cell := range cells {
		if cell != "" && !isPlain(cell) {
			cell = strings.TrimSpace(strings.Trim(width.Fold.String(repair(cell)), "\x1a\ufeff\u200b"))
			cells[i] = cell
		}
		if cell != "" {
			used = i + 1
		}
	}
	return cells[:used]
}

// isPlain spares the usual cell, ASCII with no padding, any further work.
func isPlain(cell string) bool {
	for i := range len(cell) {
		if cell[i] >= 0x80 {
			return false
		}
	}
	return cell[0] > ' ' && cell[len(cell)-1] > ' '
}
