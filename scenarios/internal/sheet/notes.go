package sheet

import (
	"fmt"
	"slices"

	"github.com/exact-edr/edr/lifetables/grid"
)

// maxNotes is the most lines under or among the rows that are read for their meaning.
const maxNotes = 20

// A Note is text outside a table's headings that may say what its figures are.
type Note struct {
	Text    string
	IsTitle bool // a line above the table
	IsName  bool // of the sheet
}

func (n Note) String() string {
	switch {
	case n.IsTitle:
		return fmt.Sprintf("the title %.80q", n.Text)
	case n.IsName:
		return fmt.Sprintf("a sheet named %.80q", n.Text)
	}
	return fmt.Sprintf("the note %.80q", n.Text)
}

// Notes returns the titles, the lines of text under or among the rows, and the sheet's name.
func (s *Sheet) Notes() (notes []Note) {
	for _, text := range s.Titles {
		notes = append(notes, Note{Text: text, IsTitle: true})
	}
	for _, text := range s.asides {
		notes = append(notes, Note{Text: text})
	}
	if s.name != "" {
		notes = append(notes, Note{Text: s.name, IsName: true})
	}
	return notes
}

// Footnotes returns the lines of text under the file's last row of figures, whichever rows `where` keeps.
func (s *Sheet) Footnotes() []string { return s.footnotes }

// keepFootnote keeps a line until a row of figures shows that it is not at the foot.
func (b *builder) keepFootnote(row grid.Row) {
	switch {
	case b.options.Stream != nil || len(row.Cells) == 0:
	case StartsAsFigure(row.Cells[len(row.Cells)-1]) && !IsProse(row.Cell(0)) || CountNumbers(row) > 1:
		b.footnotes = nil
	case len(b.footnotes) < maxNotes:
		b.footnotes = slices.Insert(b.footnotes, 0, rejoin(row.Cells))
	}
}

// keepAside keeps the text of a row that has no figures.
func (b *builder) keepAside(row grid.Row) {
	if b.options.Stream != nil || b.options.IsData(row) || CountNumbers(row) > 0 && !IsNote(row) || b.IsHeader(row) {
		return
	}
	if line := rejoin(row.Cells); len(b.asides) < maxNotes && !slices.Contains(b.asides, line) {
		b.asides = append(b.asides, line)
	}
}
