package pdf

import (
	"image/color"
	"slices"
	"strings"

	"github.com/exact-edr/edr/report/internal/doc"
)

const (
	cellSize    = 8.0
	cellLeading = 10.0
	cellGap     = 9.0
	// cellPadding is above and below a row. A table of more than denseRows has a third of it.
	cellPadding    = 1.8
	denseRows      = 25
	narrowestWords = 55.0
	// headerLines bounds a header, which is repeated on every page.
	headerLines = 8
	// rowLines is as much of a row as must stay on one page.
	rowLines = 20
)

// A grid is a table with its columns measured.
type grid struct {
	doc.Table
	w       *writer
	widths  []float64
	lefts   []float64
	rules   []float64 // between the parts
	length  float64
	padding float64
}

// columnWidths gives each column the width of its content. If that is too much it
// narrows first the headings, and then the widest columns.
func (w *writer) columnWidths(t doc.Table) []float64 {
	room := w.textWidth() - cellGap*float64(len(t.Header)-1)
	tight, loose := make([]float64, len(t.Header)), make([]float64, len(t.Header))
	for c, heading := range t.Header {
		heading = w.drawable(heading)
		for word := range strings.FieldsSeq(heading) {
			tight[c] = max(tight[c], min(w.width(word, cellSize), 70))
		}
		for _, row := range t.Rows {
			for line := range strings.SplitSeq(w.drawable(row[c]), "\n") {
				tight[c] = max(tight[c], w.width(line, cellSize))
			}
		}
		loose[c] = max(tight[c], w.width(heading, cellSize))
	}
	if sum(tight) > room {
		// Words wrap better than figures, so they give way first.
		words := tight[:t.TextColumns]
		if left := room - sum(tight[t.TextColumns:]); len(words) > 0 && left >= narrowestWords*float64(len(words)) {
			narrow(words, left)
		} else {
			narrow(tight, room)
		}
		return tight
	}
	share := min(1, (room-sum(tight))/max(sum(loose)-sum(tight), 1e-9))
	spare := min(max(0, room-sum(loose))/float64(len(tight)), 60)
	for c := range tight {
		tight[c] += share*(loose[c]-tight[c]) + spare
	}
	return tight
}

// narrow cuts the widest columns to one width, at which all fit.
func narrow(widths []float64, room float64) {
	for i, width := range slices.Sorted(slices.Values(widths)) {
		if even := room / float64(len(widths)-i); width > even {
			for c := range widths {
				widths[c] = min(widths[c], even)
			}
			break
		}
		room -= width
	}
}

// sum adds in order on every processor, which floats.Sum does not.
func sum(values []float64) float64 {
	total := 0.0
	for _, value := range values {
		total += value
	}
	return total
}

// table returns the header and rows. A short table stays whole, and a long one keeps a few rows at each end.
func (w *writer) table(t doc.Table) []piece {
	g := &grid{Table: t, w: w, widths: w.columnWidths(t), padding: cellPadding, length: -cellGap}
	g.lefts = make([]float64, len(g.widths))
	for c, width := range g.widths {
		g.lefts[c] = margin + g.length + cellGap
		if t.IsDivided(c) {
			g.rules = append(g.rules, g.lefts[c]-cellGap/2)
		}
		g.length += width + cellGap
	}
	header := g.header()
	if len(t.Rows) > denseRows {
		g.padding /= 3
	}
	pieces := append(make([]piece, 0, len(t.Rows)+1), header)
	labels := make([]string, t.TextColumns)
	for i, row := range t.Rows {
		blank := leadingBlanks(row[:t.TextColumns])
		pieces = g.appendRow(pieces, i, g.resumed(&header, labels[:blank]))
		copy(labels[blank:], row[blank:])
	}
	together := 5
	if t.Whole {
		together = len(pieces)
	}
	return spaced(keepEnds(pieces, together), 6)
}

// leadingBlanks counts the labels that a row leaves to those above it, as it does its group's name.
func leadingBlanks(labels []string) int {
	count := 0
	for count < len(labels) && labels[count] == "" {
		count++
	}
	return count
}

// resumed returns the header of a page that opens with a row, and writes in that row the labels which it left blank.
func (g *grid) resumed(header *piece, labels []string) *piece {
	if len(labels) == 0 {
		return header
	}
	labels = slices.Clone(labels)
	return &piece{height: header.height, draw: func(top float64) {
		header.draw(top)
		cells := make([][]string, len(labels))
		for c, label := range labels {
			if label != "" {
				cells[c] = []string{g.w.clip(label, cellSize, g.widths[c]+cellGap)}
			}
		}
		g.cells(cells, 0, 1, top+header.height+g.padding, ink)
	}}
}

// wrapRow returns the lines of each cell, and the most that any has.
func (g *grid) wrapRow(row []string) (cells [][]string, lines int) {
	cells = make([][]string, len(row))
	firstLines := make([]string, len(row)) // most cells have no other
	for c, cell := range row {
		cells[c] = g.w.appendWrapped(firstLines[c:c:c+1], cell, cellSize, g.widths[c])
		lines = max(lines, len(cells[c]))
	}
	return cells, lines
}

// header sets each column's heading on the last line, below the titles of any parts.
func (g *grid) header() piece {
	cells, lines := g.wrapRow(g.Header)
	lines = min(lines, headerLines)
	for c, cell := range cells {
		if len(cell) < lines {
			cells[c] = append(make([]string, lines-len(cell), lines), cell...)
		}
	}
	titles := g.titles()
	height := titles.height + cellLeading*float64(lines) + 2*cellPadding
	return piece{height: height, draw: func(top float64) {
		titles.draw(top)
		g.cells(cells, 0, lines, top+titles.height+cellPadding, accent)
		g.divide(top, height)
		g.w.horizontal(top+height, accent, 0.7, g.length)
	}}
}

// titles centres that of each part over its columns.
func (g *grid) titles() piece {
	if !g.HasTitles() {
		return piece{draw: func(float64) {}}
	}
	var wrapped [][]string
	var centres []float64
	lines, first := 0, 0
	for _, part := range g.Parts {
		last := first + part.Columns - 1
		width := g.lefts[last] + g.widths[last] - g.lefts[first]
		title := g.w.wrapWithin(part.Title, cellSize, width, 4)
		wrapped = append(wrapped, title)
		centres = append(centres, g.lefts[first]+width/2)
		lines = max(lines, len(title))
		first = last + 1
	}
	return piece{height: cellLeading*float64(lines) + 1, draw: func(top float64) {
		for i, title := range wrapped {
			for n, line := range title {
				y := top + cellSize + 1 + cellLeading*float64(lines-len(title)+n)
				g.w.text(centres[i]-g.w.width(line, cellSize)/2, y, line, style{cellSize, accent, true})
			}
		}
	}}
}

// appendRow adds a row as one piece, or as several if it is very tall.
func (g *grid) appendRow(pieces []piece, row int, header *piece) []piece {
	cells, lines := g.wrapRow(g.Rows[row])
	for from := 0; from < lines; from += rowLines {
		to := min(from+rowLines, lines)
		height := cellLeading*float64(to-from) + 2*g.padding
		pieces = append(pieces, piece{height: height, heading: header, draw: func(top float64) {
			if row < len(g.Links) {
				g.w.pdf.Link(margin, top, g.length, height, g.w.links[g.Links[row]])
			}
			g.cells(cells, from, to, top+g.padding, ink)
			g.divide(top, height)
			if to == lines {
				g.w.horizontal(top+height, rule, 0.4, g.length)
			}
		}})
	}
	return pieces
}

// cells draws some lines of a row.
func (g *grid) cells(row [][]string, from, to int, top float64, colour color.RGBA) {
	for c, lines := range row {
		for n := from; n < min(to, len(lines)); n++ {
			x := g.lefts[c]
			if c >= g.TextColumns {
				x += g.widths[c] - g.w.width(lines[n], cellSize)
			}
			g.w.text(x, top+cellSize+cellLeading*float64(n-from), lines[n], style{size: cellSize, color: colour})
		}
	}
}

// divide rules a row between the parts.
func (g *grid) divide(top, height float64) {
	for _, x := range g.rules {
		g.w.line(x, top, x, top+height, faint, 0.4)
	}
}
