package sheet

import (
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
)

// sectionName heads the column that is made of the sections' labels.
const sectionName = "section"

// sections turn the lines that part a table of ages, such as "Males" and "Females", into a column.
type sections struct {
	column, age int
	label       string // of the rows that are being read
	isEmpty     bool   // no row has that label yet
}

// releaseFirstSection takes from the header a last line such as ",Males,", if the rows have its like.
func (b *builder) releaseFirstSection() {
	last := len(b.header) - 1
	isSexAlone := func(row grid.Row) bool {
		texts := distinct(row)
		return len(texts) == 1 && isSex(sectionLabel(texts[0]))
	}
	if !b.options.SharesLabels || last < 1 || !isSexAlone(b.header[last]) {
		return
	}
	if slices.ContainsFunc(b.header[:last], NamesColumns) && slices.ContainsFunc(b.sample, isSexAlone) {
		b.sample = slices.Insert(b.sample, 0, b.header[last])
		b.header = b.header[:last]
	}
}

// findSections adds the column, if the same age stands in several sections.
func (b *builder) findSections() {
	age := slices.IndexFunc(b.Headings, func(h heading.Heading) bool { return h.Quantity == heading.Age })
	if !b.options.SharesLabels || age < 0 || b.carried.columns > 0 {
		return
	}
	s := sections{column: len(b.Headings), age: age}
	if len(b.Titles) > 0 {
		s.open(sectionLabel(b.Titles[len(b.Titles)-1]))
	}
	labels, agesRepeat := s.survey(b.sample, b.options.IsData)
	if !agesRepeat {
		return
	}
	h := heading.Heading{Text: sectionName}
	namesSex := func(h heading.Heading) bool { return h.Quantity == heading.Sex || h.HasSex && h.Sex != grid.Both }
	switch {
	case hasSex(labels, grid.Male) && hasSex(labels, grid.Female) && !slices.ContainsFunc(b.Headings, namesSex):
		h.Quantity = heading.Sex
	case heading.Read(labels[0]).Year != 0:
		h.Quantity = heading.Year
	}
	b.Headings = append(b.Headings, h)
	b.sections = &s
}

// survey reads some rows on a copy. It returns the labels that have rows, and whether two of them share an age.
func (s sections) survey(rows []grid.Row, isData func(grid.Row) bool) (labels []string, agesRepeat bool) {
	labelOf := map[grid.Age]string{}
	for _, row := range rows {
		row, isKept := s.read(row, isData)
		age, isAge := grid.ParseAge(row.Cell(s.age))
		if !isKept || !isData(row) || !isAge || age.Kind >= grid.AllAges || s.label == "" {
			continue
		}
		other, isSeen := labelOf[age]
		agesRepeat = agesRepeat || isSeen && other != s.label
		labelOf[age] = s.label
		labels = append(labels, s.label)
	}
	return labels, agesRepeat
}

// read adds its section to a row of figures. It reports false for a line that only opens another.
func (s *sections) read(row grid.Row, isData func(grid.Row) bool) (grid.Row, bool) {
	if texts := distinct(row); len(texts) == 1 {
		return row, !s.open(sectionLabel(texts[0]))
	}
	if !isData(row) {
		return row, true
	}
	row = withCells(row, s.column, s.label)
	// A sex's line may hold its totals.
	if label := sectionLabel(row.Cells[s.age]); isSex(label) && !IsTotal(row.Cells[s.age]) {
		s.label = label
		row.Cells[s.age], row.Cells[s.column] = "Total", label
	}
	s.isEmpty = false
	return row, true
}

// AsWritten returns a row without its section.
func (s *Sheet) AsWritten(row grid.Row) grid.Row {
	if s.sections != nil && s.sections.column < len(row.Cells) && s.filter.isData(row) {
		row.Cells = slices.Delete(slices.Clone(row.Cells), s.sections.column, s.sections.column+1)
	}
	return row
}

// open starts a section, unless the label is "". A sex stays the label under a line such as "Age group".
func (s *sections) open(label string) bool {
	if label == "" {
		return false
	}
	if !s.isEmpty || !isSex(s.label) || isSex(label) {
		s.label = label
	}
	s.isEmpty = true
	return true
}

// sectionLabel returns "Men" for "Men (n = 412):", and "" for an age or a note.
func sectionLabel(line string) string {
	label := strings.TrimRight(line, ": ")
	name, _, _ := strings.Cut(label, "(")
	if isSex(name) {
		return strings.TrimSpace(name)
	}
	if _, isAge := grid.ParseAge(label); isAge || name == "" || IsProse(label) {
		return ""
	}
	return label
}

// distinct returns the different texts of a row. A workbook repeats that of merged cells.
func distinct(row grid.Row) []string {
	return slices.Compact(slices.DeleteFunc(slices.Clone(row.Cells), func(cell string) bool { return cell == "" }))
}

func isSex(label string) bool {
	_, ok := grid.ParseSex(label)
	return ok
}

func hasSex(labels []string, wanted grid.Sex) bool {
	return slices.ContainsFunc(labels, func(label string) bool {
		sex, ok := grid.ParseSex(label)
		return ok && sex == wanted
	})
}
