package counts

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/exact-edr/edr/engine/rates"
	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// A kind is what a row stands for.
type kind int

const (
	stratum kind = iota
	total
	unknown // people of unknown age or sex
	outside // a stratum that is not needed, and lacks figures
	note
)

// An entry is a row of figures, or one sex's part of it. A total has only the labels that it does not sum over.
type entry struct {
	grid.Row
	rates.Key
	columns
	kind kind
}

// sortRows says of each row what it is.
func (f *reader) sortRows() error {
	for _, row := range f.Sheet.Rows {
		for _, set := range f.sets {
			e, err := f.entry(row, set)
			if err != nil {
				return fmt.Errorf("row %d: %w", row.Number, err)
			}
			if e.kind == note {
				f.notes = append(f.notes, row.Number)
				continue
			}
			f.entries = append(f.entries, e)
		}
	}
	f.settleBothSexes()
	if lines := f.lines(unknown); len(lines) > 0 {
		f.Warn("strata-unknown", "has people of unknown age or sex in %s, who were left out of every rate",
			sheet.RowList(lines))
	}
	return nil
}

// lines returns the numbers of the rows of a kind.
func (f *reader) lines(k kind) (numbers []int) {
	for _, e := range f.entries {
		if e.kind == k {
			numbers = append(numbers, e.Number)
		}
	}
	return numbers
}

// strataLabels returns the different texts that a column has for the strata, without the totals and notes.
func (f *reader) strataLabels(column int) []string {
	var rows []grid.Row
	for _, e := range f.entries {
		if e.kind == stratum {
			rows = append(rows, e.Row)
		}
	}
	return sheet.Values(rows, column)
}

func (f *reader) entry(row grid.Row, set columns) (entry, error) {
	e := entry{Row: row, columns: set}
	err := cmp.Or(e.readCategory(), e.readAge(), e.readSex())
	if f.IsHeader(row) || e.isNote() {
		e.kind = note
		return e, nil
	}
	if set.sex != grid.Both {
		e.Sex = &set.sex
	}
	switch {
	case !e.hasFigures() && (err != nil || e.kind != stratum):
		e.kind = note
	case err != nil && e.kind != total:
		return e, err
	case e.kind == stratum && len(f.Headings) > 0 && grid.IsNumber(f.AsWritten(row).Cell(f.HeaderWidth())):
		return e, errors.New("it has more figures than the header has columns; " +
			"put quotes round a number that has a comma in it")
	}
	return e, nil
}

// isNote accepts a line of prose. A short label alone is a stratum whose figures are missing.
func (e entry) isNote() bool {
	text := e.Cell(0)
	if len(e.Cells) > 1 {
		// A long name and counts that look like years are a stratum, if that column has the labels.
		hasLabel := e.Age != nil || e.Sex != nil || e.Category != ""
		isStratum := hasLabel && len(e.Cells) >= len(e.of) && e.hasFigures()
		return sheet.IsNote(e.Row) && !isStratum
	}
	_, isAge := grid.ParseAge(text)
	return sheet.IsProse(text) || !isAge && !sheet.StartsAsFigure(text) && len(grid.Words(text)) != 1
}

// hasFigures reports whether a row has something like a figure where one belongs, or figures that have slipped aside.
func (e entry) hasFigures() bool {
	for r, column := range e.of {
		if cell := e.Cell(column); r.isFigure() && sheet.StartsAsFigure(cell) && !sheet.IsProse(cell) {
			return true
		}
	}
	return sheet.CountNumbers(e.Row) > 1 || len(e.Cells) == 1 && sheet.StartsAsFigure(e.Cell(0))
}

// readBlank takes a blank label for a total's, if another cell says so.
func (e *entry) readBlank(r role) error {
	if !slices.ContainsFunc(e.Cells, sheet.IsTotal) {
		return fmt.Errorf("the %s is blank; fill it in, or mark the row Total", r)
	}
	e.kind = total
	return nil
}

func (e *entry) readCategory() error {
	switch text := e.cell(e.Row, category); {
	case !e.has(category):
	case text == "":
		return e.readBlank(category)
	case sheet.IsTotal(text):
		e.kind = total
	default:
		e.Category = text
	}
	return nil
}

func (e *entry) readAge() error {
	text := e.cell(e.Row, age)
	if last := e.cell(e.Row, lastAge); e.has(lastAge) && grid.IsNumber(text) {
		if _, isAge := grid.ParseAge(last); isAge {
			text += "-" + last
		} else {
			text += "+"
		}
	}
	band, ok := grid.ParseAge(text)
	switch {
	case !e.has(age):
	case text == "":
		return e.readBlank(age)
	case ok && band.Kind == grid.AllAges || !ok && sheet.IsTotal(text):
		e.kind = total
	case !ok:
		return fmt.Errorf("%.40q is not an age; "+
			"write 65, 65-69, 85+ or Total (a spreadsheet may have turned a band into a date)", text)
	case band.Kind == grid.UnknownAge:
		e.beUnknown()
	default:
		e.Age = &band
	}
	return nil
}

func (e *entry) readSex() error {
	text := e.cell(e.Row, sex)
	value, ok := grid.ParseSex(text)
	asAge, _ := grid.ParseAge(text) // "not stated" is written alike for both
	switch {
	case !e.has(sex):
	case text == "":
		return e.readBlank(sex)
	case ok:
		e.Sex = &value
	case asAge.Kind == grid.UnknownAge || grid.HasWord(text, "unknown"):
		e.beUnknown()
	default:
		return fmt.Errorf("sex %.40q is not understood; write male, female or both", text)
	}
	return nil
}

func (e *entry) beUnknown() {
	if e.kind == stratum {
		e.kind = unknown
	}
}

// settleBothSexes makes totals of the rows for both sexes where there are rows for each, and drops their label.
func (f *reader) settleBothSexes() {
	isBoth := func(e entry) bool { return e.Sex != nil && *e.Sex == grid.Both }
	isBySex := slices.ContainsFunc(f.entries, func(e entry) bool { return e.kind == stratum && !isBoth(e) })
	for i, e := range f.entries {
		if !isBoth(e) {
			continue
		}
		f.entries[i].Sex = nil
		if isBySex {
			f.entries[i].kind = total
		}
	}
}

// checkOnePopulation asks for `where` when a column that has no role tells apart rows with the same labels.
func (f *reader) checkOnePopulation() error {
	first := map[string]entry{}
	for _, e := range f.entries {
		if e.kind != stratum {
			continue
		}
		label := strings.ToLower(e.String())
		twin, isRepeat := first[label]
		if !isRepeat {
			first[label] = e
			continue
		}
		for column, cell := range e.Cells {
			h := f.Heading(column)
			isLabel := h.Quantity != heading.Unknown && h.Quantity < heading.Note || !grid.IsNumber(cell)
			if isLabel && cell != "" && !strings.EqualFold(cell, twin.Cell(column)) && !e.uses(column) {
				return f.askWhere(column)
			}
		}
		break
	}
	return nil
}

func (f *reader) askWhere(column int) error {
	err := f.AskWhere(column, sheet.Values(f.Sheet.Rows, column), "populations")
	if f.Heading(column).Quantity == heading.Cause && !f.sets[0].has(category) {
		return fmt.Errorf("%w, or take all its causes with `columns: {category: %s}`", err, f.Key(column))
	}
	return err
}

func (c columns) uses(column int) bool {
	for _, used := range c.of {
		if used == column {
			return true
		}
	}
	return false
}
