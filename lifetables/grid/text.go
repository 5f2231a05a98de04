package grid

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"
)

// maxRow bounds memory when a quotation mark is never closed.
const maxRow = 1 << 20

var errLongRow = errors.New("a row is longer than 1 MB, the limit; look for a quotation mark that is never closed")

// findSeparator picks the separator under which most rows hold two figures.
// The comma comes late because it also marks decimals and thousands.
func findSeparator(head []byte) rune {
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

func rowScore(row Row, separator rune) int {
	figures, split := 0, 0
	for _, cell := range row.Cells {
		if _, isAge := ParseAge(cell); isAge || IsNumber(cell) {
			figures++
		} else if separator == ' ' && strings.ContainsAny(cell, ",;") {
			split++
		}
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

func textRows(r io.Reader, head []byte, separator rune) iter.Seq2[Row, error] {
	if bytes.Count(head, []byte("\r")) > 2*bytes.Count(head, []byte("\n")) {
		r = carriageReturns{r}
	}
	if separator == ' ' {
		return alignedRows(r)
	}
	return func(yield func(Row, error) bool) {
		limit := &capped{r, maxRow, errLongRow}
		reader := csv.NewReader(bufio.NewReaderSize(limit, 16<<10))
		reader.Comma, reader.FieldsPerRecord = separator, -1
		reader.LazyQuotes, reader.ReuseRecord = true, true
		reader.TrimLeadingSpace = separator != '\t'
		packed, line := false, 0
		for first := true; ; first = false {
			limit.left = maxRow
			cells, err := reader.Read()
			if errors.Is(err, io.EOF) {
				return
			}
			if err != nil {
				yield(Row{}, fmt.Errorf("after row %d: %w", line, err))
				return
			}
			line, _ = reader.FieldPos(0)
			// Eurostat's TSV packs its label columns into the first cell.
			if first {
				packed = separator == '\t' && strings.Contains(strings.ToLower(cells[0]), `\time`)
			}
			if packed {
				cells = append(strings.Split(cells[0], ","), cells[1:]...)
			}
			if cells = tidy(cells); len(cells) > 0 && !isSeparatorHint(cells) && !yield(Row{line, cells}, nil) {
				return
			}
		}
	}
}

// isSeparatorHint recognises the line "sep=;" that some programs write for Excel.
func isSeparatorHint(cells []string) bool {
	return len(cells) == 1 && len(cells[0]) <= 5 && strings.HasPrefix(cells[0], "sep=")
}

func alignedRows(r io.Reader) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		lines := bufio.NewScanner(r)
		lines.Buffer(nil, maxRow)
		for number := 1; lines.Scan(); number++ {
			cells := strings.Fields(repair(lines.Text()))
			for i, cell := range cells {
				cells[i] = strings.Trim(cell, `"`)
			}
			if cells = tidy(cells); len(cells) > 0 && !yield(Row{number, cells}, nil) {
				return
			}
		}
		if err := lines.Err(); errors.Is(err, bufio.ErrTooLong) {
			yield(Row{}, errLongRow)
		} else if err != nil {
			yield(Row{}, err)
		}
	}
}

// tidy trims each cell, and drops the empty ones at the end of the row. The
// byte 0x1a is the end-of-file mark of DOS programs.
func tidy(cells []string) []string {
	used := 0
	for i, cell := range cells {
		if cell != "" && !isPlain(cell) {
			cell = strings.TrimSpace(strings.Trim(repair(cell), "\x1a\ufeff\u200b"))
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
