package layout

import (
	"fmt"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/heading"
)

// enter makes b the current block. A later block's titles open a section.
func (s *scanner) enter(b *block) error {
	if s.block == nil {
		for _, title := range slices.Concat([]string{s.Name}, s.Titles) {
			if hasTag(title, "table") {
				s.leaveSubject()
			}
			s.context = describeTitle(title).or(s.context)
			s.inPlace = s.inPlace || len(b.regions) == 0 && mentions(title, s.Region)
		}
		if len(b.titles) > 0 {
			s.place = b.titles[len(b.titles)-1]
		}
	} else {
		s.openSection(b.titles)
	}
	s.block, s.carried = b, make([]string, len(b.names))
	s.byCalendar = b.isByCalendar()
	s.other.isOpen = false
	s.lastRow, s.rowStep = 0, 0
	return s.chooseColumns()
}

// openSection takes up the lines of text between two runs of figures.
func (s *scanner) openSection(lines []string) {
	isRenamed := false
	for _, line := range lines {
		if isFootnote(line) {
			continue
		}
		l := describeTitle(line)
		if l.rest && !isRenamed {
			s.leaveSubject()
			isRenamed = true
		}
		s.section = l.or(s.section)
		if l.rest && !strings.HasPrefix(line, "#") {
			s.place, s.inPlace = line, mentions(line, s.Region)
		}
	}
}

// checkCaptions refuses tables with their captions under them, where each would label the next.
// The first then has no label, and the last label no table.
func (s *scanner) checkCaptions() error {
	for _, row := range s.pending {
		line := strings.Join(row.Cells, " ")
		last := describeTitle(line)
		isOtherSex := last.hasSex && s.section.hasSex && last.sex != s.section.sex && !s.context.hasSex
		isOtherYear := last.year != 0 && s.section.year != 0 && last.year != s.section.year && s.context.year == 0
		isCaption := !isFootnote(line) && (!last.rest || hasTag(line, "table"))
		if isCaption && (isOtherSex || isOtherYear) {
			return fmt.Errorf("row %d seems to be the caption of the table above it; move each caption above its table", row.Number)
		}
	}
	return nil
}

// leaveSubject ends the reach of a title that named something other than mortality.
func (s *scanner) leaveSubject() {
	for _, l := range []*label{&s.section, &s.context} {
		if l.measure == OtherSubject {
			l.measure = Unnamed
		}
	}
}

// isFootnote spots a source or a definition, which speaks of the figures above it.
func isFootnote(line string) bool {
	opening, _, hasColon := strings.Cut(line, ":")
	return hasColon && heading.Read(opening).Quantity == heading.Note || strings.Contains(line, ") = ")
}
