package sheet

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/exact-edr/edr/engine"
)

// A Reading is what a report says of a file. Each text goes on from the file's name.
type Reading struct {
	Account  string // how it was read
	Warnings []engine.Warning
}

// Warn adds a warning.
func (r *Reading) Warn(code, format string, args ...any) {
	r.Warnings = append(r.Warnings, engine.Warning{Code: code, Message: fmt.Sprintf(format, args...)})
}

// Name names a column in a sentence: column 2 ("Survival").
func (s *Sheet) Name(column int) string {
	if text := s.Heading(column).Text; text != "" {
		return fmt.Sprintf("column %d (%.60q)", column+1, strings.Join(strings.Fields(text), " "))
	}
	return fmt.Sprintf("column %d", column+1)
}

// AskColumns is the error for two columns between which nothing decides.
func (s *Sheet) AskColumns(role string, a, b int) error {
	key := strconv.Itoa(a + 1)
	if s.IsTurned { // where a row's label is plainer than its number
		key = s.Key(a)
	}
	return fmt.Errorf("%s and %s could both be the %s; choose with `columns: {%[3]s: %s}`", s.Name(a), s.Name(b), role, key)
}

// Understood says what each heading was taken for, to show why a column was not found.
func (s *Sheet) Understood() string {
	var parts []string
	for c, h := range s.Headings[:min(len(s.Headings), mostListed)] {
		if h.Text != "" {
			parts = append(parts, fmt.Sprintf("%s is %s", s.Name(c), h))
		}
	}
	if len(parts) == 0 {
		return ""
	}
	return ". Here " + strings.Join(parts, "; ")
}

// Explain says, column by column, what each was used for, and which rows were kept.
func (s *Sheet) Explain(uses map[int]string) string {
	uses = maps.Clone(uses)
	if s.hasRowNames {
		uses[0] = "R's row names"
	}
	for _, c := range s.filter.conditions {
		var quoted []string
		for _, value := range c.values {
			quoted = append(quoted, fmt.Sprintf("%.60q", value))
		}
		use := fmt.Sprintf("%s, %s in the rows that were kept", uses[c.column], strings.Join(quoted, " or "))
		uses[c.column] = strings.TrimPrefix(use, ", ")
	}
	var parts, unused []string
	for _, c := range slices.Sorted(maps.Keys(uses)) {
		parts = append(parts, s.Name(c)+" is "+uses[c])
	}
	for c := range max(len(s.Headings), len(s.Rows[0].Cells)) {
		if uses[c] == "" && (s.Heading(c).Text != "" || s.Rows[0].Cell(c) != "") {
			unused = append(unused, s.Name(c))
		}
	}
	text := strings.Join(parts, "; ") + "."
	if len(unused) > 0 {
		text += " Not used: " + list(unused) + "."
	}
	if s.sections != nil {
		text += fmt.Sprintf(" The column %q was made of the lines that part the table.", sectionName)
	}
	for c := range s.carried.columns {
		text += fmt.Sprintf(" A blank in %s was taken for the label above it.", s.Name(c))
	}
	return text
}

// List quotes the first few of some values.
func List(values []string) string {
	var quoted []string
	for _, value := range values[:min(len(values), mostListed+1)] {
		quoted = append(quoted, fmt.Sprintf("%.40q", value))
	}
	return list(quoted)
}

// Either joins the first few of some choices.
func Either(choices []string) string {
	return strings.Join(choices[:min(len(choices), mostListed)], " or ")
}

func list(items []string) string {
	if len(items) > mostListed {
		return strings.Join(items[:mostListed], ", ") + " and more"
	}
	return strings.Join(items, ", ")
}

// RowList names rows by their rising numbers: "rows 2 to 9, 14".
func RowList(numbers []int) string {
	numbers = slices.Compact(slices.Clone(numbers))
	if len(numbers) == 1 {
		return fmt.Sprintf("row %d", numbers[0])
	}
	var runs []string
	for first := 0; first < len(numbers); {
		last := first
		for last+1 < len(numbers) && numbers[last+1] == numbers[last]+1 {
			last++
		}
		run := strconv.Itoa(numbers[first])
		if last > first {
			run += " to " + strconv.Itoa(numbers[last])
		}
		runs = append(runs, run)
		first = last + 1
	}
	return "rows " + list(runs)
}

// Prefer returns the columns that have a wanted property, or all of them if none has.
func Prefer(columns []int, wanted func(column int) bool) []int {
	best := slices.DeleteFunc(slices.Clone(columns), func(c int) bool { return !wanted(c) })
	if len(best) == 0 {
		return columns
	}
	return best
}
