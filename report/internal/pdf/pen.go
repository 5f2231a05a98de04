package pdf

import (
	"image/color"
	"slices"
	"strings"
	"unicode/utf8"
	"unsafe"
)

// A style is how text is drawn. Bold is the regular outline, stroked, so
// that one font file serves, also when it is the user's own.
type style struct {
	size  float64
	color color.RGBA
	bold  bool
}

// A sizedFace is the font that a page has been told to use.
type sizedFace struct {
	face *face
	size float64
}

// flush hands what was drawn to fpdf, before that writes to the page or leaves it.
func (w *writer) flush() {
	if len(w.page.data) > 0 {
		w.pdf.RawWriteStr(unsafe.String(&w.page.data[0], len(w.page.data))) // fpdf copies it at once
	}
	w.page.data = w.page.data[:0]
}

// leavePage ends the drawing of a page. Nothing is assumed of the next.
func (w *writer) leavePage() {
	w.flush()
	w.page.told, w.font = pen{}, sizedFace{}
}

func (w *writer) embed(f *face) {
	if slices.Contains(w.embedded, f) {
		return
	}
	w.embedded = append(w.embedded, f)
	if f != latinFace {
		w.pdf.AddUTF8FontFromBytes(f.name, "", forFPDF(f.data))
		return
	}
	font, err := latinFont()
	w.pdf.SetError(err)
	w.pdf.AddFontFromBytes(f.name, "", font.definition, font.compressed)
}

func (w *writer) setFont(f *face, size float64) {
	if w.font == (sizedFace{f, size}) {
		return
	}
	w.embed(f)
	w.flush()
	w.pdf.SetFont(f.name, "", size)
	w.font = sizedFace{f, size}
}

// text draws one drawable line from its baseline's left end. Here and below, y runs down from the top of the page.
func (w *writer) text(x, y float64, line string, s style) {
	if line == "" {
		return
	}
	w.page.setFill(s.color)
	if s.bold {
		w.page.setStroke(s.color, s.size/30, nil)
		w.page.setMode(filledAndStroked)
	} else {
		w.page.setMode(filled)
	}
	if encoded, ok := toLatin(line); ok && len(w.faces) == 1 {
		w.setFont(latinFace, 1)
		w.page.show(x, w.size.Ht-y, s.size, encoded)
		return
	}
	w.unicodeText(x, y, line, s.size)
}

// unicodeText draws each run of a line in the face that has it.
func (w *writer) unicodeText(x, y float64, line string, size float64) {
	// fpdf measures from the top of the last page added, whatever the size of this one.
	_, last := w.pdf.GetPageSize()
	y += last - w.size.Ht
	for line != "" {
		first, _ := utf8.DecodeRuneInString(line)
		f := w.glyph(first).face
		end := strings.IndexFunc(line, func(r rune) bool { return w.glyph(r).face != f })
		if end < 0 {
			end = len(line)
		}
		w.setFont(f, size)
		w.flush()
		w.pdf.Text(x, y, line[:end])
		x += w.width(line[:end], size)
		line = line[end:]
	}
}

func (w *writer) line(x1, y1, x2, y2 float64, c color.RGBA, width float64) {
	w.page.setStroke(c, width, nil)
	w.page.moveTo(x1, w.size.Ht-y1)
	w.page.lineTo(x2, w.size.Ht-y2)
	w.page.strokePath()
}

func (w *writer) horizontal(y float64, c color.RGBA, width, length float64) {
	w.line(margin, y, margin+length, y, c, width)
}

func (w *writer) box(x, y, width, height float64, c color.RGBA) {
	w.page.setFill(c)
	w.page.rectangle(x, w.size.Ht-y, width, -height)
	w.page.fillPath()
}
