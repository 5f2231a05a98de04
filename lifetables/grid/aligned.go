package grid

import (
	"io"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// alignedRows reads text whose columns are parted by spaces. Each row is held until the next shows its columns.
func alignedRows(r io.Reader) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		var held Row
		var heldLine string
		var known columns
		lines := newLines(r)
		for number := 1; lines.Scan() && lines.Err() == nil; number++ {
			line := repair(lines.Text())
			cells := alignedCells(line)
			if len(cells) == 0 {
				continue
			}
			cells = known.fit(cells, line)
			if held.Cells != nil && !yield(asHeadings(held, heldLine, cells, line), nil) {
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

var (
	// quotedOrBare matches a cell of aligned text. R puts quotes round a label that has spaces.
	quotedOrBare = regexp.MustCompile(`"[^"]*"|\S+`)
	// spacedWords matches a cell that only a wide gap ends.
	spacedWords = regexp.MustCompile(`\S+(?: \S+)*`)
	// leader matches the dots that lead the eye to a figure. Fewer may mark missing figures.
	leader = regexp.MustCompile(`\s*(?:\.{4,}|(?:\. ){4,}\.)\s*`)
)

func alignedCells(line string) []string {
	if strings.Contains(line, "....") || strings.Contains(line, ". . .") {
		if parts := leader.Split(line, -1); len(parts) > 1 && parts[0] != "" && parts[1] != "" {
			return tidy(append(parts[:1], strings.Fields(strings.Join(parts[1:], " "))...))
		}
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

// An extent is where a cell stands in its line, in characters.
type extent struct{ from, to int }

func extents(line string, cell *regexp.Regexp) (found []extent) {
	for _, at := range cell.FindAllStringIndex(line, -1) {
		from := utf8.RuneCountInString(line[:at[0]])
		found = append(found, extent{from, from + utf8.RuneCountInString(line[at[0]:at[1]])})
	}
	return found
}

func (e extent) overlaps(other extent) bool { return e.from < other.to && other.from < e.to }

// columns are those of the table being read, as its headings or its last full row show them.
type columns struct {
	count int
	line  string
	cell  *regexp.Regexp // that finds them in the line
}

// fit returns a line's cells as the table's columns have them: a figure with a space for thousands
// is joined, and a gap is an empty cell. A short row stays short if its figures' places say nothing.
func (c *columns) fit(cells []string, line string) []string {
	if len(cells) < 2 {
		return cells
	}
	if !IsNumber(cells[len(cells)-1]) || !isFigure(cells[0]) {
		*c = columns{len(spacedWords.FindAllStringIndex(line, -1)), line, spacedWords}
		return cells
	}
	// With a word of heading for each, single spaces part columns too.
	if len(cells) > c.count && c.count > 1 && len(cells) != len(strings.Fields(c.line)) {
		if joined := spacedWords.FindAllString(line, -1); len(joined) == c.count && areFigures(joined) {
			return joined
		}
	}
	if len(cells) < c.count {
		return c.place(cells, line)
	}
	*c = columns{len(cells), line, quotedOrBare}
	return cells
}

func areFigures(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return !isFigure(cell) })
}

// place puts each cell of a short row in the one column that it stands under.
func (c *columns) place(cells []string, line string) []string {
	above, own := extents(c.line, c.cell), extents(line, quotedOrBare)
	both := strings.TrimSpace(c.line) + "\n" + strings.TrimSpace(line)
	if !strings.Contains(both, "  ") || strings.Contains(both, "\t") || len(above) != c.count || len(own) != len(cells) {
		return cells
	}
	placed := make([]string, c.count)
	for i, e := range own {
		column := slices.IndexFunc(above, e.overlaps)
		if column < 0 || placed[column] != "" || slices.ContainsFunc(above[column+1:], e.overlaps) {
			return cells
		}
		placed[column] = cells[i]
	}
	return placed
}

// asHeadings lines a row of words up with the figures below it. Wide gaps may part it into one heading for
// each, and R prints no heading over its row numbers.
func asHeadings(row Row, line string, below []string, belowLine string) Row {
	if len(below) < 2 || isFigure(row.Cells[0]) || !IsNumber(below[len(below)-1]) {
		return row
	}
	switch headings := tidy(spacedWords.FindAllString(line, -1)); {
	case len(row.Cells) > len(below) && len(headings) == len(below):
		row.Cells = headings
	case len(row.Cells) == len(below)-1 && extents(belowLine, quotedOrBare)[0].to <= extents(line, quotedOrBare)[0].from:
		row.Cells = slices.Insert(row.Cells, 0, "")
	}
	return row
}
