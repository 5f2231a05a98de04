package grid

import (
	"bufio"
	"bytes"
	"io"
	"iter"

	"github.com/exact-edr/edr/lifetables/internal/aligned"
)

// alignedRows reads text whose columns are parted by spaces. A row that fills its table keeps its blank last cells.
func alignedRows(r io.Reader) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		lines := newLines(r)
		for number, cells := range aligned.Rows(numbered(lines)) {
			if len(tidy(cells)) > 0 && !yield(Row{number, cells}, nil) {
				return
			}
		}
		if err := linesErr(lines); err != nil {
			yield(Row{}, err)
		}
	}
}

func numbered(lines *bufio.Scanner) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for number := 1; lines.Scan() && lines.Err() == nil; number++ {
			if !yield(number, repair(lines.Text())) {
				return
			}
		}
	}
}

// isAligned reports whether the start of a file shows that only the places of its words can part its columns.
func isAligned(head []byte) bool {
	has := func(gap string) bool { return bytes.Contains(head, []byte(gap)) }
	if !has("  ") && !has("\t\t") && !has("\t ") {
		return false
	}
	return aligned.Suits(headLines(head))
}

// headLines returns the whole lines at the start of a file.
func headLines(head []byte) (lines []string) {
	for _, text := range numbered(newLines(withLineFeeds(bytes.NewReader(head), head))) {
		lines = append(lines, text)
	}
	if len(head) == headSize && len(lines) > 0 {
		lines = lines[:len(lines)-1] // which is cut short
	}
	return lines
}
