package layout

import (
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
)

// A header is the rows above a block of figures.
type header struct {
	titles []string   // prose, the nearest last
	rows   []grid.Row // rows that label columns
}

// splitHeader tells titles, which fill only the first cell, from column labels.
func splitHeader(above []grid.Row, aligned bool) header {
	var h header
	last := len(above) - 1
	for last > 0 && len(above[last].Cells) == 1 {
		last--
	}
	for i, row := range above {
		switch {
		case len(row.Cells) == 1 && !isAgeHeading(row.Cells[0]) || aligned && i != last:
			h.titles = append(h.titles, strings.Join(row.Cells, " "))
		case i < last && isSplitTitle(row, above[last]):
			h.titles = append(h.titles, strings.Join(row.Cells, ", "))
		default:
			h.rows = append(h.rows, row)
		}
	}
	return h
}

// isSplitTitle recognises a title that its commas spread over several cells. It
// has no gaps, and either opens as prose or does not line up with the labels.
func isSplitTitle(row, labels grid.Row) bool {
	if slices.Contains(row.Cells, "") || slices.ContainsFunc(row.Cells, isAgeHeading) {
		return false
	}
	_, opensWithSex := grid.ParseSex(row.Cells[0])
	_, oneSex := SexOf(strings.Join(row.Cells, " "))
	return len(row.Cells) != len(labels.Cells) || opensWithSex && oneSex || len(grid.Words(row.Cells[0])) > 1 && !isRegionHeading(row.Cells[0])
}

// own returns the labels written in a column, the nearest to the figures first.
func (h header) own(column int) []string {
	var texts []string
	for _, row := range slices.Backward(h.rows) {
		if text := row.Cell(column); text != "" {
			texts = append(texts, text)
		}
	}
	return texts
}

// spanning returns the labels that reach a column from its left, as a merged cell does.
func (h header) spanning(column int) []string {
	var texts []string
	for i, row := range slices.Backward(h.rows) {
		if row.Cell(column) != "" || len(h.rows) == 1 || i == len(h.rows)-1 && len(h.own(column)) == 0 {
			continue
		}
		for left := min(column, len(row.Cells)) - 1; left >= 0; left-- {
			if row.Cells[left] != "" {
				texts = append(texts, row.Cells[left])
				break
			}
		}
	}
	return texts
}

func (h header) width() int {
	width := 0
	for _, row := range h.rows {
		width = max(width, len(row.Cells))
	}
	return width
}

// hasLetterSexes reports whether an F heads some column, so that an M is male and not a rate.
func (h header) hasLetterSexes() bool {
	for _, row := range h.rows {
		for _, cell := range row.Cells {
			if words := grid.Words(respell(cell)); len(words) <= 2 && (slices.Contains(words, "f") || slices.Contains(words, "w")) {
				return true
			}
		}
	}
	return false
}

// has reports whether a column is headed by exactly this text.
func (h header) has(text string) bool {
	return slices.ContainsFunc(h.rows, func(row grid.Row) bool {
		return slices.ContainsFunc(row.Cells, func(cell string) bool { return strings.EqualFold(cell, text) })
	})
}

// isPopmort recognises the relative-survival layout, whose `prob` is of
// surviving and whose sexes are 1 and 2.
func (h header) isPopmort() bool {
	return h.has("sex") && (h.has("_age") && h.has("_year") || h.has("prob") && h.has("rate") && h.has("year"))
}

func isOneOf(text string, wanted ...string) bool {
	return slices.Contains(wanted, strings.Join(grid.Words(text), " "))
}

func isCode(text string) bool {
	return grid.HasWord(text, "code", "id", "type") || strings.HasSuffix(text, "ID") || strings.Contains(text, "Type")
}

func isAgeHeading(text string) bool {
	if isOneOf(text, "x", "x n", "x to x n", "agegrp", "agegroup", "agegrpstart", "ageband", "attainedage") {
		return true
	}
	if len(text) > 50 || !grid.HasWord(text, "age", "ages", "alter", "âge", "edad", "età", "leeftijd", "altersgruppe") ||
		grid.HasWord(text, "span", "width", "length", "by", "basis", "end", "upper", "max") || isOneOf(text, "age to", "to age") {
		return false
	}
	if _, isAge := grid.ParseAge(text); isAge {
		return false
	}
	measure := describe(text, false).measure
	return measure == Unnamed || measure == Deaths // "Age at death"
}

func isYearHeading(text string) bool {
	return isOneOf(text, "year", "years", "yr", "time", "period", "time period", "ref date", "calendar year",
		"year code", "year display", "reference period", "jahr", "année", "annee", "año")
}

func isSexHeading(text string) bool {
	return isOneOf(text, "sex", "gender", "geschlecht", "sexe", "sexo", "sex display")
}

func isMeasureHeading(text string) bool {
	return isOneOf(text, "indicator", "element", "measure", "indic de", "statistic", "variable", "characteristics", "gho display")
}

func isRegionHeading(text string) bool {
	return len(text) < 50 && grid.HasWord(text, "location", "country", "geo", "geography", "region", "state", "province",
		"county", "area", "entity", "race", "ethnicity", "origin", "land")
}

func isValueHeading(text string) bool {
	return isOneOf(text, "value", "obs value", "numeric", "val", "wert", "valeur", "factvaluenumeric")
}
