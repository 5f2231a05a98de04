// Package counts reads strata of people and deaths from a CSV file or workbook.
package counts

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/exact-edr/edr/engine/rates"
	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// Options settle what a file leaves open.
type Options struct {
	Sheet          string
	Where, Columns map[string]string
	Per            float64 // the unit of rates whose heading gives none; 0 if not known
}

// A Row is a stratum as it was written, in a file or in a scenario.
type Row struct {
	Line int // in a file; 0 in a scenario
	rates.Key
	Population, PersonYears, Deaths, Rate *float64
	IsShare                               bool // Population is a percentage or a fraction
}

// Read returns the strata without their totals, and the lines of any rows of
// unknown age or sex, which are left out.
func Read(r io.Reader, options Options) (rows []Row, unknown []int, err error) {
	s, err := sheet.Read(r, options.Sheet, options.Where, isData)
	if err != nil {
		return nil, nil, err
	}
	reclaimRows(s)
	bySex, err := findColumns(s, options.Columns)
	if err != nil {
		return nil, nil, err
	}
	for _, row := range s.Rows {
		for sex := grid.Male; sex <= grid.Both; sex++ {
			if bySex[sex] == nil {
				continue
			}
			stratum, kind, err := reader{s, bySex[sex], options.Per}.read(row, sex)
			switch {
			case err != nil:
				return nil, nil, fmt.Errorf("row %d: %w", row.Number, err)
			case kind == unknownRow && !slices.Contains(unknown, row.Number):
				unknown = append(unknown, row.Number)
			case kind == stratumRow:
				rows = append(rows, stratum)
			}
		}
	}
	if rows = withoutBothSexes(rows); len(rows) == 0 {
		return nil, nil, errors.New("it has no strata apart from totals; give the totals as `population` and `deaths`")
	}
	return rows, unknown, nil
}

// isData accepts a row with a figure, unless it is a title with a year in it.
func isData(row grid.Row) bool {
	figures, labelled := 0, false
	for _, cell := range row.Cells {
		value, err := new(grid.Numbers).Count(cell)
		_, isAge := grid.ParseAge(cell)
		_, isSex := grid.ParseSex(cell)
		if err == nil && (value < 1900 || value > 2100 || labelled) {
			figures++
		}
		labelled = labelled || isAge || isSex
	}
	return len(row.Cells) > 1 && figures > 0
}

// reclaimRows drops the footer, and takes back from the header any first strata
// that have no figures, so that they are refused and not lost.
func reclaimRows(s *sheet.Sheet) {
	for len(s.Rows) > 1 && isFooter(s.Rows[len(s.Rows)-1]) {
		s.Rows = s.Rows[:len(s.Rows)-1]
	}
	isHeading := func(row grid.Row) bool {
		return len(row.Cells) > 1 && slices.ContainsFunc(row.Cells, func(cell string) bool { return roleOf(cell) != "" })
	}
	for last := len(s.Header) - 1; last > 0 && slices.ContainsFunc(s.Header[:last], isHeading); last-- {
		row := s.Header[last]
		lacksFigures := len(row.Cells) < len(s.Rows[0].Cells) && row.Cells[0] != "" || slices.ContainsFunc(row.Cells, func(cell string) bool {
			age, isAge := grid.ParseAge(cell)
			return isAge && age.Kind < grid.AllAges || cell != "" && grid.IsMissing(cell)
		})
		if isHeading(row) || !lacksFigures {
			return
		}
		s.Header, s.Rows = s.Header[:last], slices.Insert(s.Rows, 0, row)
	}
}

// isFooter accepts a line of prose. A short label alone is a stratum whose figures are missing.
func isFooter(row grid.Row) bool {
	_, isAge := grid.ParseAge(row.Cells[0])
	return !isAge && len(row.Cells) == 1 && (len(grid.Words(row.Cells[0])) != 1 || strings.Contains(row.Cells[0], ":"))
}

// withoutBothSexes drops rows for both sexes where there are rows for each,
// and otherwise drops only their label.
func withoutBothSexes(rows []Row) []Row {
	isBoth := func(r Row) bool { return r.Sex != nil && *r.Sex == grid.Both }
	if slices.ContainsFunc(rows, func(r Row) bool { return !isBoth(r) }) {
		return slices.DeleteFunc(rows, isBoth)
	}
	for i := range rows {
		rows[i].Sex = nil
	}
	return rows
}

type rowKind int

const (
	stratumRow rowKind = iota
	skippedRow         // a total, a footnote or a repeated header
	unknownRow
)

type reader struct {
	*sheet.Sheet
	columns
	per float64
}

func (r reader) cell(row grid.Row, role string) (string, bool) {
	c, ok := r.columns[role]
	if !ok {
		return "", false
	}
	return row.Cell(c), true
}

func isTotal(text string) bool {
	words := grid.Words(text)
	return len(words) > 0 && len(words) <= 3 &&
		(grid.HasWord(text, "total", "totals", "subtotal", "sum", "overall", "insgesamt") || words[0] == "all" && !grid.HasWord(text, "other", "others"))
}

func (r reader) read(row grid.Row, sex grid.Sex) (Row, rowKind, error) {
	stratum := Row{Line: row.Number}
	figures := slices.ContainsFunc(Roles[3:], func(role string) bool { text, _ := r.cell(row, role); return grid.IsNumber(text) })
	kind, err := r.label(row, &stratum.Key)
	if sex != grid.Both {
		stratum.Sex = &sex
	}
	switch {
	case err != nil && (!figures || slices.ContainsFunc(row.Cells, isTotal)), kind != stratumRow && !figures:
		return stratum, skippedRow, nil
	case err != nil || kind != stratumRow:
		return stratum, kind, err
	}
	if labels := r.Labels(); len(labels) > 0 && grid.IsNumber(row.Cell(max(len(labels[len(labels)-1].Cells), len(labels[max(0, len(labels)-2)].Cells)))) {
		return stratum, kind, errors.New("it has more figures than the header has columns; put quotes round a number that has a comma in it")
	}
	return stratum, kind, r.figures(row, &stratum)
}

func (r reader) label(row grid.Row, key *rates.Key) (rowKind, error) {
	kind := stratumRow
	if text, ok := r.cell(row, "category"); ok {
		if key.Category = text; isTotal(text) {
			return skippedRow, nil
		} else if text == "" {
			return kind, errors.New("the category is blank; fill it in, or mark the row Total")
		}
	}
	if text, ok := r.cell(row, "age"); ok {
		age, ok := grid.ParseAge(text)
		switch {
		case isTotal(text) || ok && age.Kind == grid.AllAges:
			return skippedRow, nil
		case !ok:
			return kind, fmt.Errorf("%.40q is not an age; write 65, 65-69, 85+ or Total (a spreadsheet may have turned a band into a date)", text)
		case age.Kind == grid.UnknownAge:
			kind = unknownRow
		}
		key.Age = &age
	}
	if text, ok := r.cell(row, "sex"); ok {
		sex, ok := grid.ParseSex(text)
		if !ok && grid.HasWord(text, "unknown", "stated") {
			return unknownRow, nil
		} else if !ok {
			return kind, fmt.Errorf("sex %.40q is not understood; write male, female or both", text)
		}
		key.Sex = &sex
	}
	return kind, nil
}

func (r reader) figures(row grid.Row, stratum *Row) error {
	for i, field := range []**float64{&stratum.PersonYears, &stratum.Population, &stratum.Deaths, &stratum.Rate} {
		role := []string{"person_years", "population", "deaths", "rate"}[i]
		text, ok := r.cell(row, role)
		// Person-years say more than people, and deaths more than a rate.
		if !ok || role == "population" && stratum.PersonYears != nil || role == "rate" && stratum.Deaths != nil {
			continue
		}
		read := r.Numbers.Count
		if role == "rate" {
			read = r.Numbers.Value
		}
		value, err := read(text)
		switch {
		case grid.IsMissing(text):
			return fmt.Errorf("%s has no figure (%q), and a blank is not zero; fill it in", role, text)
		case err != nil:
			return fmt.Errorf("%s %w; correct the cell", role, err)
		case value != 0 && value < 1e-9 || value > 1e15 || role == "deaths" && value != math.Trunc(value):
			return fmt.Errorf("%s %s is not possible; correct the cell", role, text)
		}
		if *field = &value; role != "population" && role != "rate" {
			continue
		}
		per := r.unit(role, text)
		if role == "population" && per == 100 {
			stratum.IsShare = true
		}
		if role == "rate" && cmp.Or(per, r.per) == 0 {
			return errors.New("the rate has no unit; head its column `rate per 1000`, or set `per: 1000` at the top of the scenario")
		}
		if !strings.HasSuffix(text, "%") && (role == "rate" || stratum.IsShare) {
			value /= cmp.Or(per, r.per)
		}
		if role == "population" && r.inThousands() {
			value *= 1000
		}
	}
	return nil
}

// unit returns the unit that a cell or its heading states, or 0.
func (r reader) unit(role, text string) float64 {
	per, _ := grid.ParsePer(text + " " + r.heading(role))
	return per
}

func (r reader) inThousands() bool {
	return grid.HasWord(r.heading("population"), "thousands", "000", "000s", "1000s")
}

func (r reader) heading(role string) string {
	if labels := r.Labels(); len(labels) > 0 {
		own, above := heading(labels, r.columns[role])
		if roleOf(above) != role {
			above = ""
		}
		return own + " " + above
	}
	return ""
}
