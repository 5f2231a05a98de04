package sheet

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
)

// Column finds a column by its heading or its number. Of several with that heading it takes the first,
// which WarnOfNamesakes then tells of.
func (s *Sheet) Column(name string) (int, error) {
	number, err := strconv.Atoi(name)
	if label := slices.Index(s.bareLabels, name); err == nil && label >= 0 && label != number-1 {
		return 0, fmt.Errorf("%s is both a row's label and a column's number; write the whole heading, as %.60q",
			name, s.Heading(label).Text)
	}
	if columns := s.headed(name); len(columns) > 0 {
		if len(columns) > 1 && !slices.Contains(s.sharedNames, name) {
			s.sharedNames = append(s.sharedNames, name)
		}
		return columns[0], nil
	}
	if err == nil && number >= 1 && number <= maxColumns {
		return number - 1, nil
	}
	var headings []string
	for _, row := range slices.Backward(s.labels) {
		headings = append(headings, row.Cells...)
	}
	headings = slices.DeleteFunc(slices.Compact(headings), func(text string) bool { return text == "" })
	if len(headings) == 0 {
		return 0, fmt.Errorf("it has no row of headings, and so no column %.40q; add one, or use a column's number",
			name)
	}
	return 0, fmt.Errorf("there is no column %.40q; use a column's number, or one of: %.300s",
		name, strings.Join(headings, ", "))
}

// headed returns the columns whose headings match a name most nearly: "Deaths (%)" and "Deaths" have the same words,
// and p and P the same letter.
func (s *Sheet) headed(name string) []int {
	isExact := func(text string) bool { return text == name }
	isInAnyCase := func(text string) bool { return strings.EqualFold(text, name) }
	hasItsWords := func(text string) bool {
		words := grid.Words(text)
		return isInAnyCase(text) || len(words) > 0 && slices.Equal(words, grid.Words(name))
	}
	texts := make([]string, len(s.Headings))
	for column, h := range s.Headings {
		texts[column] = h.Text
	}
	matches := [][]int{placesOf(texts, isExact), placesOf(texts, isInAnyCase), placesOf(s.bareLabels, isInAnyCase)}
	for _, row := range slices.Backward(s.labels) {
		matches = append(matches, placesOf(row.Cells, hasItsWords))
	}
	for _, columns := range matches {
		if len(columns) > 0 {
			return columns
		}
	}
	return nil
}

func placesOf(texts []string, matches func(string) bool) (places []int) {
	for i, text := range texts {
		if text != "" && matches(text) {
			places = append(places, i)
		}
	}
	return places
}

// WarnOfNamesakes warns of each name that Column was given and that fits more than one column.
func (s *Sheet) WarnOfNamesakes(r *Reading) {
	for _, name := range s.sharedNames {
		columns := s.headed(name)
		r.Warn("column-shared-name", "has both %s and %s for %.40q, and the first was used; "+
			"give the number of the right one in place of that name", s.Name(columns[0]), s.Name(columns[1]), name)
	}
}

// Key returns what to type for a column under `columns` or `where`.
func (s *Sheet) Key(column int) string {
	text := s.Heading(column).Text
	isPlain := len(text) <= 40 && !strings.ContainsAny(text, ",:{}[]#&*!|>'\"%@`\n")
	if !isPlain || !slices.Equal(s.headed(text), []int{column}) {
		return strconv.Itoa(column + 1)
	}
	return text
}
