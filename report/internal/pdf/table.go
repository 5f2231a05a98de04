package pdf

import (
	"slices"
	"strings"

	"github.com/exact-edr/edr/report/internal/doc"
)

const (
	cellSize    = 8.0
	cellLeading = 10.0
	cellPadding = 1.75 // above and below
	cellGap     = 9.0
	// headerLines bounds a header, which is repeated on every page.
	headerLines = 8
)

// A laidOut table has its columns measured and its cells wrapped.
type laidOut struct {
	doc.Table
	widths []float64
	header [][]string
	rows   [][][]string
}

// layOut gives each column the width of its content. If that is too much it
// narrows first the headings, and then the widest columns.
func (w *writer) layOut(t doc.Table) laidOut {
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
	l := laidOut{Table: t, widths: slices.Clone(tight)}
	if sum(tight) <= room {
		share := min(1, (room-sum(tight))/max(sum(loose)-sum(tight), 1e-9))
		spare := min(max(0, room-sum(loose))/float64(len(tight)), 45)
		for c := range l.widths {
			l.widths[c] += share*(loose[c]-tight[c]) + spare
		}
	} else {
		left := room
		for i, width := range slices.Sorted(slices.Values(tight)) {
			if even := left / float64(len(tight)-i); width > even {
				for c := range l.widths {
					l.widths[c] = min(tight[c], even)
				}
				break
			}
			left -= width
		}
	}
	wrapRow := func(row []string) [][]string {
		cells := make([][]string, len(row))
		for c, cell := range row {
			cells[c] = w.wrap(cell, cellSize, l.widths[c])
		}
		return cells
	}
	l.header = wrapRow(t.Header)
	for c, lines := range l.header {
		l.header[c] = lines[:min(len(lines), headerLines)]
	}
	for _, row := range t.Rows {
		l.rows = append(l.rows, wrapRow(row))
	}
	return l
}

// sum adds in order on every processor, which floats.Sum does not.
func sum(values []float64) float64 {
	total := 0.0
	for _, value := range values {
		total += value
	}
	return total
}

func lineCount(cells [][]string) int {
	count := 0
	for _, lines := range cells {
		count = max(count, len(lines))
	}
	return count
}

func rowHeight(cells [][]string) float64 {
	return float64(lineCount(cells))*cellLeading + 2*cellPadding
}

// opening is the height that must stay together: all of a short table, or the start of a long one.
func (l laidOut) opening() float64 {
	height, rows := rowHeight(l.header), l.rows
	if len(rows) > 8 {
		rows = rows[:3]
	}
	for _, row := range rows {
		height += rowHeight(row)
	}
	return min(height, 250)
}

func (w *writer) table(t doc.Table, roomBelow float64) {
	l := w.layOut(t)
	length := sum(l.widths) + cellGap*float64(len(l.widths)-1)
	header := func() {
		w.cells(l, l.header, 0, lineCount(l.header), style{cellSize, accent, false}, true)
		w.horizontal(w.y, accent, 0.7, length)
	}
	w.need(l.opening() + roomBelow)
	header()
	for i, row := range l.rows {
		height := min(rowHeight(row), 250)
		if i == len(l.rows)-1 {
			height += roomBelow
		}
		if w.need(height) {
			header()
		}
		if i < len(t.Links) {
			w.pdf.Link(margin, w.y, length, rowHeight(row), w.links[t.Links[i]])
		}
		for from := 0; from < lineCount(row); {
			if from > 0 { // a row taller than the rest of the page
				w.newPage()
				header()
			}
			to := min(lineCount(row), from+max(1, int((w.bottom()-w.y)/cellLeading)))
			w.cells(l, row, from, to, style{size: cellSize, color: ink}, false)
			from = to
		}
		w.horizontal(w.y, rule, 0.4, length)
	}
	w.y += 6
}

// cells draws some lines of a row. A header's cells stand on its last line.
func (w *writer) cells(l laidOut, row [][]string, from, to int, s style, toBottom bool) {
	for n := from; n < to; n++ {
		x := margin
		for c, lines := range row {
			i := n
			if toBottom {
				i -= to - len(lines)
			}
			if i >= 0 && i < len(lines) && lines[i] != "" {
				indent := 0.0
				if c >= l.TextColumns {
					indent = l.widths[c] - w.width(lines[i], s.size)
				}
				w.text(x+indent, w.y+cellPadding+s.size+float64(n-from)*cellLeading, lines[i], s)
			}
			x += l.widths[c] + cellGap
		}
	}
	w.y += float64(to-from)*cellLeading + 2*cellPadding
}
