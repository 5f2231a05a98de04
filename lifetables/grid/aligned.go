package grid

import (
	"io"
	"iter"
	"regexp"
	"strings"
)

// quotedOrBare matches a cell of aligned text. R puts quotes round a label that has spaces.
var quotedOrBare = regexp.MustCompile(`"[^"]*"|\S+`)

// alignedRows reads text whose columns are parted by spaces. Each row is held until the next shows its columns.
func alignedRows(r io.Reader) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		var held Row
		var heldLine string
		lines := newLines(r)
		for number := 1; lines.Scan() && lines.Err() == nil; number++ {
			line := repair(lines.Text())
			cells := alignedCells(line)
			if len(cells) == 0 {
				continue
			}
			if held.Cells != nil && !yield(asHeadings(held, heldLine, cells), nil) {
				return
			}
			held, heldLine = Row{number, cells}, line
		}
		if held.Cells != nil && !yield(held, nil) {
			return
		}
		if err := linesErr(lines); err != nil {
			yield(Row{}, err)
		}
	}
}

// leader matches the dots that lead the eye from a row's label to its figures. Fewer may be missing figures.
var leader = regexp.MustCompile(`(?: ?\.){6,}\s+`)

func alignedCells(line string) []string {
	if at := leader.FindStringIndex(line); at != nil && at[0] > 0 && at[1] < len(line) {
		return tidy(append([]string{line[:at[0]]}, strings.Fields(line[at[1]:])...))
	}
	cells := strings.Fields(line)
	if strings.Contains(line, `"`) {
		cells = quotedOrBare.FindAllString(line, -1)
	}
	for i, cell := range cells {
		cells[i] = strings.Trim(cell, `"`)
	}
	return tidy(cells)
}

var wideGap = regexp.MustCompile(`\s{2,}`)

// asHeadings keeps the words of each heading together, if wide gaps part a line into one for each figure below it.
func asHeadings(row Row, line string, below []string) Row {
	if len(row.Cells) <= len(below) || len(below) < 2 || isFigure(row.Cells[0]) || !IsNumber(below[len(below)-1]) {
		return row
	}
	if headings := tidy(wideGap.Split(strings.TrimSpace(line), -1)); len(headings) == len(below) {
		row.Cells = headings
	}
	return row
}
