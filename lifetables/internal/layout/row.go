package layout

import (
	"fmt"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
)

// read files the figures of one row of the current block.
func (s *scanner) read(row grid.Row) error {
	b := s.block
	if s.isText(row) {
		s.hold(row)
		return nil
	}
	if len(s.pending) > 0 {
		var lines []string
		for _, text := range s.pending {
			lines = append(lines, strings.TrimSpace(strings.Join(text.Cells, " ")))
		}
		s.pending = nil
		s.openSection(lines)
	}
	if s.isSubtotal(row) || !s.isChosen(row) {
		return nil
	}
	if len(row.Cells) > len(b.names) && grid.IsNumber(row.Cells[len(b.names)]) {
		return fmt.Errorf("row %d has more figures than the header has columns; head every column, and put quotes round a number that has a comma in it", row.Number)
	}
	fromRow, known, err := s.rowLabel(row)
	if err != nil || !known {
		return err
	}
	origin := s.originOf(row)
	for i := range b.values {
		v := &b.values[i]
		age, ok := v.age, true
		if v.ageColumn >= 0 {
			age, ok = s.age(row.Cell(v.ageColumn))
		}
		if !ok && grid.IsNumber(row.Cell(v.index)) {
			return fmt.Errorf("row %d: %.40q is not an age; write it as 65, 65-69 or 85+ (a spreadsheet may have turned a band into a date)",
				row.Number, row.Cell(v.ageColumn))
		}
		if ok && age.Kind < grid.AllAges {
			key, unit := s.labelOf(v, fromRow)
			if err := s.add(key, unit, Cell{row.Number, age, row.Cell(v.index), origin, v}); err != nil {
				return err
			}
		}
	}
	return nil
}

// isText reports whether a row is a header, a section's title or a footnote.
func (s *scanner) isText(row grid.Row) bool {
	b := s.block
	first := b.values[0]
	hasAge := first.ageColumn < 0 && !runsAcross(row)
	for _, c := range b.ages {
		_, ok := s.age(row.Cell(c))
		hasAge = hasAge || ok
	}
	if hasAge && len(s.pending) == 0 && len(row.Cells) >= len(b.names) && len(row.Cell(first.index)) < 20 {
		return false // the usual row
	}
	figures, prose := false, false
	for _, v := range b.values {
		cell := row.Cell(v.index)
		figures = figures || isFigure(cell)
		prose = prose || len(cell) >= 20
	}
	if figures {
		return isHeaderRow(row) || !hasAge && (strings.HasPrefix(row.Cells[0], "#") || s.aligned && len(row.Cells) != len(b.names) ||
			!strings.ContainsAny(row.Cells[0], "0123456789") && len(row.Cells) < len(b.names) || slices.ContainsFunc(row.Cells, isSummary))
	}
	return !hasAge || prose || len(s.pending) > 0 || first.ageColumn < 0
}

// isSummary spots the label of a row that sums up the ages above it.
func isSummary(cell string) bool {
	return len(cell) > 5 && grid.HasWord(cell, "total", "adjusted", "standardised", "standardized", "crude", "average", "expectancy", "source", "note", "notes")
}

// isSubtotal spots the rows that CDC WONDER marks "Total" in its notes column.
func (s *scanner) isSubtotal(row grid.Row) bool {
	return strings.EqualFold(row.Cells[0], "total") && strings.EqualFold(s.block.names[0], "notes")
}

// cell returns a label, or the one above it where a merged cell left it blank.
func (s *scanner) cell(row grid.Row, c int) string {
	if text := row.Cell(c); text != "" {
		s.carried[c] = text
	}
	return s.carried[c]
}

// rowLabel reads the row's year, sex, measure and unit. A row of unknown sex
// or of an unknown measure is not known, and is passed over.
func (s *scanner) rowLabel(row grid.Row) (l label, known bool, err error) {
	b := s.block
	if b.measure >= 0 {
		if l = s.describe(s.cell(row, b.measure)); l.measure == Unnamed {
			l.measure = Vague
		}
		l.year, l.hasSex = 0, l.hasSex && l.sex != grid.Both
	}
	if b.unit >= 0 && l.per == 0 {
		l.per = s.describe(row.Cell(b.unit)).per
	}
	if b.year >= 0 {
		text := s.cell(row, b.year)
		if l.year = s.describe(strings.ReplaceAll(text, ",", "")).year; l.year == 0 {
			if isOneOf(text, "total", "all", "all years") {
				return l, false, nil
			}
			return l, false, fmt.Errorf("row %d: %.40q is not a calendar year; write it as 2019 or 2017-2019", row.Number, text)
		}
	}
	if b.sex >= 0 {
		text := s.cell(row, b.sex)
		l.sex, l.hasSex = grid.ParseSex(text)
		switch code, _ := s.numbers.Value(text); {
		case l.hasSex:
		case b.popmort && (code == 1 || code == 2):
			l.sex, l.hasSex = grid.Sex(code-1), true
		case isOneOf(text, "unknown", "unk", "not stated"):
			return l, false, nil
		default:
			return l, false, fmt.Errorf("row %d: sex %.40q is not understood; write male, female or both (1 and 2 are read only in the popmort layout: _year, _age, sex, prob)", row.Number, text)
		}
	}
	return l, true, nil
}

// labelOf joins everything that is said about one figure, the nearest label first.
func (s *scanner) labelOf(v *valueColumn, fromRow label) (Key, Unit) {
	own := v.label
	if fromRow.hasSex && own.sex == grid.Both {
		own.hasSex = false // "Total deaths" in a row of one sex
	}
	if own.measure == CrudeRate && fromRow.measure != Unnamed {
		own.measure = Unnamed
	}
	near := own.or(fromRow)
	l := near.or(s.section).or(s.context)
	if l.measure == Unnamed && (!near.hasSex || v.rest) {
		l.measure = Vague
	}
	if !l.hasSex {
		l.sex = grid.Both
	}
	return Key{l.year, l.sex, l.measure}, Unit{Per: l.per, FromTitle: near.per == 0 && near.measure != Unnamed, Loose: l.loose}
}

// maxCached bounds the caches of parsed labels against a file whose labels all differ.
const maxCached = 10000

func (s *scanner) age(text string) (grid.Age, bool) {
	age, ok := s.ages[text]
	if !ok {
		if age, ok = grid.ParseAge(text); ok && len(s.ages) < maxCached {
			s.ages[strings.Clone(text)] = age
		}
	}
	return age, ok
}

func (s *scanner) describe(text string) label {
	l, ok := s.labels[text]
	if !ok {
		if l = describe(text, false); len(s.labels) < maxCached {
			s.labels[strings.Clone(text)] = l
		}
	}
	return l
}
