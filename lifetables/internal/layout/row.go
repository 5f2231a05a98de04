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
	afterGap := row.Number > s.lastRow+s.rowStep && s.rowStep > 0
	if s.isText(row, afterGap) {
		s.holdText(row, afterGap)
		return nil
	}
	if s.lastRow > 0 && (s.rowStep == 0 || row.Number-s.lastRow < s.rowStep) {
		s.rowStep = row.Number - s.lastRow
	}
	s.lastRow = row.Number
	if len(s.pending) > 0 {
		var lines []string
		for _, text := range s.release() {
			lines = append(lines, strings.TrimSpace(strings.Join(text.Cells, " ")))
		}
		s.openSection(lines)
	}
	if s.isSubtotal(row) || !s.isChosen(row) {
		return nil
	}
	if len(row.Cells) > len(b.names) && grid.IsNumber(row.Cells[len(b.names)]) {
		return fmt.Errorf("row %d has more figures than the header has columns; "+
			"head every column, and put quotes round a number that has a comma in it", row.Number)
	}
	if s.isShort(row) {
		return fmt.Errorf("row %d has fewer figures than the others, and its spaces do not show which is missing; "+
			"put a dash in the gap", row.Number)
	}
	fromRow, known, err := s.rowLabel(row)
	if err != nil || !known {
		return err
	}
	origin := s.originOf(row)
	for i := range b.values {
		v := &b.values[i]
		cell, ok, err := s.figure(row, v, origin)
		if ok {
			key, sense := s.labelOf(v, fromRow)
			if sense.NextBirthday {
				cell.Age = shifted(cell.Age, -1)
			}
			if cell.Age.From >= 0 {
				err = s.add(key, sense, cell)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// isShort reports whether a row of aligned text lacks a figure, which would move the later ones to the left.
// The oldest ages are spared, since tables trail off there, and so is the end of the last of blocks side by side.
func (s *scanner) isShort(row grid.Row) bool {
	const oldest = 95
	b := s.block
	if !s.aligned || len(b.ages) == 0 || len(row.Cells) >= b.fullRow || len(row.Cells) <= b.ages[0]+1 {
		return false
	}
	if slices.Contains(b.ages, len(row.Cells)) {
		return false
	}
	age, isAge := s.age(row.Cell(b.ages[0]))
	return isAge && age.From < oldest && !age.IsOpen()
}

// figure returns a column's cell in a row, if the row has an age for it.
func (s *scanner) figure(row grid.Row, v *valueColumn, origin *origin) (cell Cell, ok bool, err error) {
	cell = Cell{Row: row.Number, Age: v.age, Text: row.Cell(v.index), origin: origin, column: v}
	if v.ageColumn >= 0 {
		text := row.Cell(v.ageColumn)
		cell.Age, ok = s.age(text)
		if !ok && !grid.IsNumber(cell.Text) {
			return cell, false, nil
		}
		if !ok {
			cell.Age, cell.isGuess = foreignOpenAge(text)
			origin.age = text
		}
		if !ok && !cell.isGuess {
			return cell, false, notAnAge(row.Number, text)
		}
	}
	if cell.Age.Kind >= grid.AllAges {
		return cell, false, nil
	}
	cell.Age = shifted(cell.Age, v.shift)
	cell.Shared = s.isShared(row, v)
	return cell, cell.Age.From >= 0 && cell.Age.From < grid.MaxAge && cell.Age.To <= grid.MaxAge, nil
}

// shifted returns a band that is older by some years.
func shifted(age grid.Age, years int) grid.Age {
	if age.Kind != grid.AgesUnder || years > 0 {
		age.From += years
	}
	if !age.IsOpen() {
		age.To += years
	}
	return age
}

// isShared reports whether a cell is left empty in a row that serves other tables.
func (s *scanner) isShared(row grid.Row, v *valueColumn) bool {
	return slices.Contains([]string{"", "-", "–", "—", "NA", "N/A", "n/a"}, row.Cell(v.index)) &&
		slices.ContainsFunc(s.block.everyValue, func(w valueColumn) bool {
			return w.measure == v.measure && grid.IsNumber(row.Cell(w.index))
		})
}

func notAnAge(row int, text string) error {
	return fmt.Errorf("row %d: %.40q is not an age; write it as 65, 65-69 or 85+ "+
		"(a spreadsheet may have turned a band into a date)", row, text)
}

// isText reports whether a row is a header, a section's title or a footnote.
func (s *scanner) isText(row grid.Row, afterGap bool) bool {
	b := s.block
	first := b.values[0]
	hasAge := first.ageColumn < 0 && !runsAcross(row)
	for _, c := range b.ages {
		_, ok := s.age(row.Cell(c))
		hasAge = hasAge || ok
	}
	const longestFigure = 25
	if hasAge && len(s.pending) == 0 && len(row.Cells) >= len(b.names) && len(row.Cell(first.index)) < longestFigure &&
		first.ageColumn >= 0 {
		return false // the usual row
	}
	figures, prose := false, false
	for _, v := range b.values {
		cell := row.Cell(v.index)
		figures = figures || isFigure(cell) || hasAge && len(b.ages) > 0 && grid.IsNumber(cell)
		prose = prose || len(cell) >= 20 && !grid.IsUnsaved(cell)
	}
	if figures {
		return isHeaderRow(row) || !hasAge && s.isNote(row, afterGap)
	}
	return !hasAge || prose || len(s.pending) > 0 && !s.isBlankRow(row) || first.ageColumn < 0 && !s.isBlankRow(row)
}

// isBlankRow reports whether a row with no figures marks their absence, as a footnote's number does not.
func (s *scanner) isBlankRow(row grid.Row) bool {
	cell := row.Cell(s.block.values[0].index)
	return cell != "" && (grid.IsMissing(cell) || grid.IsUnsaved(cell))
}

// isNote reports whether a row with figures and no age is a total or a note. Any other is an error.
func (s *scanner) isNote(row grid.Row, afterGap bool) bool {
	b := s.block
	age := row.Cell(b.values[0].ageColumn)
	isWords := age != "" && !strings.ContainsAny(age, "0123456789") && !grid.IsUnsaved(age)
	isShort := len(row.Cells) < len(b.names)
	return strings.HasPrefix(row.Cells[0], "#") ||
		s.aligned && len(row.Cells) != len(b.names) && (isWords || afterGap) ||
		isWords && (isShort || afterGap) ||
		age == "" && isShort && afterGap ||
		slices.ContainsFunc(row.Cells, isSummary)
}

// isSummary spots the label of a row that sums up the ages above it.
func isSummary(cell string) bool {
	_, isSex := grid.ParseSex(cell)
	return !isSex && !grid.IsNumber(cell) &&
		hasTag(cell, "total", "standardised", "observed", "average", "expectancy", "note")
}

// isSubtotal spots the rows that CDC WONDER marks "Total" in its notes column.
func (s *scanner) isSubtotal(row grid.Row) bool {
	return strings.EqualFold(row.Cells[0], "total") && strings.EqualFold(s.block.names[0], "notes")
}
