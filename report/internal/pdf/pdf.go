// Package pdf draws reports as PDF pages. The same blocks give the same bytes.
package pdf

import (
	"fmt"
	"image/color"

	"github.com/go-pdf/fpdf"

	"github.com/exact-edr/edr/report/internal/doc"
)

// A Document is one report, or a book of them.
type Document struct {
	Title, Producer string
	Edition         int
	Author, Date    string
	Reference       string
	Sections        []Section
}

// A Section starts on a new page. In a document of several, each has a bookmark.
type Section struct {
	Title string
	// Reference stands beside the number of each page.
	Reference string
	Blocks    []doc.Block
	Letter    bool
	Font      []byte
}

func (s Section) paper() fpdf.SizeType {
	if s.Letter {
		return fpdf.SizeType{Wd: 612, Ht: 792}
	}
	return fpdf.SizeType{Wd: 595.28, Ht: 841.89}
}

// Output is a drawn document.
type Output struct {
	Data    []byte
	Starts  []int  // the first page of each section
	Missing []rune // some of the characters that got a stand-in
}

// Lengths are in points.
const (
	margin     = 50.0
	footerRoom = 16.0
)

var (
	ink    = color.RGBA{0x1a, 0x1a, 0x1a, 0xff}
	faint  = color.RGBA{0x55, 0x55, 0x55, 0xff}
	accent = color.RGBA{0x12, 0x3f, 0x6b, 0xff}
	rule   = color.RGBA{0xcf, 0xd4, 0xda, 0xff}
	tint   = color.RGBA{0xee, 0xf2, 0xf7, 0xff}

	warningEdge = color.RGBA{0xb4, 0x5f, 0x06, 0xff}
	warningTint = color.RGBA{0xfd, 0xf5, 0xe6, 0xff}
)

// A writer places blocks down the page.
type writer struct {
	pdf       *fpdf.Fpdf
	embedded  []*face
	typefaces []*typeface
	missing   []rune
	links     []int // by section

	*typeface
	section Section
	size    fpdf.SizeType
	page    content
	font    sizedFace
}

// Draw returns the PDF of a document.
func Draw(d Document) (out Output, err error) {
	defer func() {
		// fpdf indexes a font's tables without checking them.
		if fault := recover(); fault != nil {
			err = fmt.Errorf("the PDF could not be drawn (%v); if report.font is set, try another .ttf file", fault)
		}
	}()
	w := &writer{pdf: fpdf.New("P", "pt", "A4", "")}
	room := pageRooms.Get().(*pageRoom)
	defer pageRooms.Put(room)
	w.page.data = room[:0]
	w.pdf.SetCatalogSort(true)
	// Deflating the pages would save 20 kB of a report and add half to its time. The font stays compressed.
	w.pdf.SetCompression(false)
	describe(w.pdf, d)
	w.pdf.SetAutoPageBreak(false, 0)
	for range d.Sections {
		w.links = append(w.links, w.pdf.AddLink())
	}
	for i, section := range d.Sections {
		if err := w.open(section); err != nil {
			return out, err
		}
		w.newPage()
		out.Starts = append(out.Starts, w.pdf.PageNo())
		if len(d.Sections) > 1 {
			w.pdf.SetLink(w.links[i], 0, -1)
			w.setFont(w.faces[len(w.faces)-1], 9) // fpdf encodes a bookmark for the current font
			// It also measures from the top of the last page, whatever the size of this one.
			top := d.Sections[len(d.Sections)-1].paper().Ht - w.size.Ht
			w.pdf.Bookmark(basicPlane(section.Title), 0, top)
		}
		w.place(w.flow(section.Blocks))
	}
	if err := w.footers(d.Sections, out.Starts); err != nil {
		return out, err
	}
	var data keeper
	if err := w.pdf.Output(&data); err != nil {
		return out, fmt.Errorf("the PDF could not be drawn (%w); if report.font is set, try another .ttf file", err)
	}
	out.Data, out.Missing = withoutStandInDates(data), w.missing
	return out, nil
}

// A keeper takes over the bytes of a finished document, which fpdf writes in one call and is then done with.
type keeper []byte

func (k *keeper) Write(document []byte) (int, error) {
	*k = document
	return len(document), nil
}

// basicPlane makes text safe for titles and bookmarks, which the viewer draws in its own font.
func basicPlane(text string) string {
	runes := []rune(doc.OneLine(text))
	for i, r := range runes {
		if r > 0xffff {
			runes[i] = standIn
		}
	}
	return string(runes)
}

func (w *writer) open(section Section) (err error) {
	w.section, w.size = section, section.paper()
	w.typeface, err = w.typefaceFor(section.Font)
	return err
}

func (w *writer) newPage() {
	w.leavePage()
	w.pdf.AddPageFormat("P", w.size)
}

func (w *writer) textWidth() float64 { return w.size.Wd - 2*margin }

func (w *writer) bottom() float64 { return w.size.Ht - margin - footerRoom }

// footers goes back over the pages once their number is known. An alias for
// that number would also be replaced in users' text.
func (w *writer) footers(sections []Section, starts []int) error {
	w.leavePage()
	pages := w.pdf.PageCount()
	for page, next := 1, 0; page <= pages; page++ {
		if next < len(starts) && page == starts[next] {
			if err := w.open(sections[next]); err != nil {
				return err
			}
			next++
		}
		w.pdf.SetPage(page)
		y, small := w.size.Ht-margin+8, style{size: 7.5, color: faint}
		number := fmt.Sprintf("Page %d of %d", page, pages)
		if reference := w.section.Reference; reference != "" {
			number = w.clip(reference, small.size, 150) + "  ·  " + number
		}
		width := w.width(number, small.size)
		w.text(margin, y, w.clip(w.section.Title, small.size, w.textWidth()-width-30), small)
		w.text(w.size.Wd-margin-width, y, number, small)
		w.leavePage()
	}
	return nil
}
