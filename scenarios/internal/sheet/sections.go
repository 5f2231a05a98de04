package sheet

import (
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
)

// sectionName heads the column that is made of the sections' labels.
const sectionName = "section"

// sections turn the lines that part a table, such as "Males" and "Females", into a column. A line opens a section
// only if the rows' labels start again after it, or if it names a sex: any other may be a running head or a subheading.
type sections struct {
	column     int
	age        int   // or −1, and then only a sex opens a section, since a lone label may be a stratum with no figures
	labelling  []int // the columns that tell a section's rows apart
	haveTotals bool  // each line is a row of figures too, and they are its section's totals

	label  string
	seen   map[string]bool // the rows of this section, by those columns
	lines  []sectionLine   // since the last row of figures
	passed []int           // the lines that opened no section, and do not say why
}

// releaseFirstSection takes from the header a last line such as ",Males,", if the rows have its like.
func (b *builder) releaseFirstSection() {
	last := len(b.header) - 1
	isSexAlone := func(row grid.Row) bool { return isSex(lineOf(row)) }
	if !b.options.SharesLabels || last < 1 || !isSexAlone(b.header[last]) {
		return
	}
	if slices.ContainsFunc(b.header[:last], NamesColumns) && slices.ContainsFunc(b.sample, isSexAlone) {
		b.sample = slices.Insert(b.sample, 0, b.header[last])
		b.header = b.header[:last]
	}
}

// findSections adds the column, if rows with the same labels stand in several sections.
func (b *builder) findSections() {
	if !b.options.SharesLabels || b.carried.columns > 0 {
		return
	}
	labels, rowsRepeat := b.newSections().survey(b.sample, b.options.IsData)
	if !rowsRepeat {
		return
	}
	b.sections = b.newSections()
	h := heading.Heading{Text: sectionName}
	namesSex := func(h heading.Heading) bool { return h.Quantity == heading.Sex || h.HasSex && h.Sex != grid.Both }
	switch {
	case hasSex(labels, grid.Male) && hasSex(labels, grid.Female) && !slices.ContainsFunc(b.Headings, namesSex):
		h.Quantity = heading.Sex
	case heading.Read(labels[0]).Year != 0:
		h.Quantity = heading.Year
	}
	b.Headings = append(b.Headings, h)
}

func (b *builder) newSections() *sections {
	s := &sections{column: len(b.Headings), seen: map[string]bool{}}
	s.age = slices.IndexFunc(b.Headings, func(h heading.Heading) bool { return h.Quantity == heading.Age })
	for column, h := range b.Headings {
		if Holds(h, heading.Age, heading.Sex, heading.Group) {
			s.labelling = append(s.labelling, column)
		}
	}
	isFirst := func(row grid.Row) bool { return b.options.IsData(row) && !s.isTotal(row) }
	if first := slices.IndexFunc(b.sample, isFirst); first >= 0 {
		s.haveTotals = s.nameIn(b.sample[first]) != ""
	}
	// The first label may stand above the headings, where they are printed for each section.
	title := lineOf(grid.Row{Cells: b.Titles[max(len(b.Titles)-1, 0):]})
	hasFirstLabel := s.haveTotals || lineOf(b.sample[0]) != ""
	if isSex(title) || title != "" && !hasFirstLabel {
		s.hold(sectionLine{text: title})
	}
	return s
}

// survey returns the label of each row that has one, and whether two sections have a row alike.
func (s *sections) survey(rows []grid.Row, isData func(grid.Row) bool) (labels []string, rowsRepeat bool) {
	labelOf := map[string]string{}
	for _, row := range rows {
		row, isKept := s.read(row, isData)
		if !isKept || !isData(row) || s.label == "" || s.isTotal(row) {
			continue
		}
		key := s.key(row)
		other, isSeen := labelOf[key]
		rowsRepeat = rowsRepeat || isSeen && other != s.label
		labelOf[key] = s.label
		labels = append(labels, s.label)
	}
	return labels, rowsRepeat && len(s.labelling) > 0
}

// read adds its section to a row of figures. It reports false for a line that may open another.
func (s *sections) read(row grid.Row, isData func(grid.Row) bool) (grid.Row, bool) {
	if text := lineOf(row); text != "" {
		return row, !s.hold(sectionLine{row.Number, text})
	}
	if !isData(row) {
		return row, true
	}
	row = withCells(row, s.column)
	if s.haveTotals {
		if name := s.nameIn(row); name != "" && s.hold(sectionLine{row.Number, name}) {
			row.Cells[s.age] = "Total"
		}
	}
	s.settleLines(row)
	s.seen[s.key(row)] = true
	return withCells(row, s.column, s.label), true
}

// nameIn returns the name or year that a row of figures has in place of an age, or "".
func (s *sections) nameIn(row grid.Row) string {
	if s.age < 0 {
		return ""
	}
	text := row.Cell(s.age)
	_, isAge := grid.ParseAge(text)
	if isAge || IsTotal(text) || bandAsDate().MatchString(text) || StartsAsFigure(text) && heading.Read(text).Year == 0 {
		return ""
	}
	return text
}

// hold keeps a line until the next row shows what it is. It reports false for one that is no label.
func (s *sections) hold(line sectionLine) bool {
	switch {
	case line.surelyOpens():
	case s.age < 0 || line.isRemark():
		return false
	case goesOn().MatchString(line.text):
		return true
	}
	s.lines = append(s.lines, line)
	return true
}

// settleLines opens a section with the lines above a row, or else passes over them.
func (s *sections) settleLines(row grid.Row) {
	lines := s.lines
	s.lines = nil
	if len(lines) == 0 {
		return
	}
	startsAgain := len(s.seen) == 0 || s.seen[s.key(row)] || s.isTotal(row)
	if !startsAgain && !slices.ContainsFunc(lines, sectionLine.surelyOpens) {
		for _, line := range lines {
			s.passed = append(s.passed, line.number)
		}
		return
	}
	var texts []string
	for _, line := range lines {
		texts = append(texts, line.text)
	}
	s.label = strings.Join(texts, ", ")
	clear(s.seen)
}

func (s *sections) key(row grid.Row) string {
	var cells []string
	for _, column := range s.labelling {
		cells = append(cells, strings.ToLower(row.Cell(column)))
	}
	return strings.Join(cells, "\n")
}

func (s *sections) isTotal(row grid.Row) bool {
	return slices.ContainsFunc(s.labelling, func(column int) bool { return IsTotal(row.Cell(column)) })
}

// PassedLines returns the rows that could have opened a section, and were taken to lie inside one.
func (s *Sheet) PassedLines() []int {
	if s.sections == nil {
		return nil
	}
	return s.sections.passed
}

// AsWritten returns a row without its section.
func (s *Sheet) AsWritten(row grid.Row) grid.Row {
	if s.sections != nil && s.sections.column < len(row.Cells) && s.filter.isData(row) {
		row.Cells = slices.Delete(slices.Clone(row.Cells), s.sections.column, s.sections.column+1)
	}
	return row
}
