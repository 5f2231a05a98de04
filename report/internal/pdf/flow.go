package pdf

import "github.com/exact-edr/edr/report/internal/doc"

const leading = 1.35

var paragraphStyles = map[doc.Style]style{
	doc.Body:    {size: 9, color: ink},
	doc.Finding: {size: 10.5, color: ink},
	doc.Label:   {size: 8.5, color: ink, bold: true},
	doc.Note:    {size: 7.5, color: faint},
}

func (w *writer) flow(blocks []doc.Block) {
	for i, block := range blocks {
		switch b := block.(type) {
		case doc.Title:
			w.lines(string(b), style{17, accent, true}, 0)
			w.y += 4
		case doc.Heading:
			if w.need(28 + w.opening(blocks[i+1:])); w.y > margin {
				w.y += 7
			}
			w.lines(string(b), style{11.5, accent, true}, 0)
			w.y += 4
		case doc.Paragraph:
			w.paragraph(b, blocks[i+1:])
		case doc.Bullets:
			for _, item := range b {
				s := style{size: 8, color: ink}
				w.need(2 * leading * s.size)
				w.text(margin+1, w.y+s.size, "•", s)
				w.lines(item, s, 9)
				w.y += 2
			}
			w.y += 3
		case doc.Table:
			w.table(b, noteRoom(blocks[i+1:]))
		case doc.Charts:
			w.charts(b)
		}
	}
}

// opening returns the height that the first blocks need, so that a heading or
// label is not left alone at the foot of a page.
func (w *writer) opening(blocks []doc.Block) float64 {
	if len(blocks) == 0 {
		return 0
	}
	switch b := blocks[0].(type) {
	case doc.Table:
		return w.layOut(b).opening() + noteRoom(blocks[1:])
	case doc.Paragraph:
		if b.Style == doc.Label {
			return 30 + w.opening(blocks[1:])
		}
	}
	return 36
}

// noteRoom returns the height to keep under a table for its note, if it has one.
func noteRoom(after []doc.Block) float64 {
	if len(after) > 0 {
		if p, ok := after[0].(doc.Paragraph); ok && p.Style == doc.Note {
			return 18
		}
	}
	return 0
}

// lines draws wrapped text, going on to further pages if it must.
func (w *writer) lines(text string, s style, indent float64) {
	for _, line := range w.wrap(text, s.size, w.textWidth()-indent) {
		w.need(leading * s.size)
		w.text(margin+indent, w.y+s.size, line, s)
		w.y += leading * s.size
	}
}

func (w *writer) paragraph(p doc.Paragraph, rest []doc.Block) {
	s := paragraphStyles[p.Style]
	switch p.Style {
	case doc.Finding:
		w.finding(p.Text, s)
	case doc.Label:
		w.need(26 + w.opening(rest))
		w.y += 2
		w.lines(p.Text, s, 0)
		w.y += 2
	default:
		w.lines(p.Text, s, 0)
		w.y += 5
	}
}

// finding sets text in a tinted box, page by page if it is that long.
func (w *writer) finding(text string, s style) {
	const padding = 7
	step := leading * s.size
	for lines := w.wrap(text, s.size, w.textWidth()-3*padding); len(lines) > 0; {
		w.need(2*padding + step*float64(len(lines)))
		count := min(len(lines), int((w.bottom()-w.y-2*padding)/step+1e-6))
		height := 2*padding + step*float64(count)
		w.box(margin, w.y, w.textWidth(), height, tint)
		w.box(margin, w.y, 2.5, height, accent)
		for i, line := range lines[:count] {
			w.text(margin+1.6*padding, w.y+padding+s.size+step*float64(i), line, s)
		}
		w.y, lines = w.y+height+6, lines[count:]
	}
}
