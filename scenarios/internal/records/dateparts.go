package records

import (
	"slices"

	"github.com/exact-edr/edr/lifetables/grid"
)

// sibling returns the column that is headed as another is but for one word, as "Month of birth"
// is beside "Year of birth", or -1.
func (r *reader) sibling(index int, word, replacement string) int {
	words := grid.Words(r.Heading(index).Text)
	at := slices.Index(words, word)
	if at < 0 {
		return -1
	}
	words[at] = replacement
	for other, h := range r.Headings {
		if slices.Equal(grid.Words(h.Text), words) {
			return other
		}
	}
	return -1
}

// isPartOfDate accepts the month or the day that goes with a column of calendar years.
func (r *reader) isPartOfDate(index int) bool {
	year := max(r.sibling(index, "month", "year"), r.sibling(index, "day", "year"))
	return year >= 0 && r.startsWithYear(year)
}

// joinDates gives each column of years its month and day, where those have columns of their own.
func (r *reader) joinDates() {
	for _, role := range dateRoles {
		c := r.columns[role]
		if c == nil {
			continue
		}
		for _, word := range []string{"month", "day"} {
			part := r.sibling(c.index, "year", word)
			if part < 0 {
				break
			}
			c.parts = append(c.parts, part)
			r.uses[part] = "the " + word + " of " + eventOf(role)
		}
	}
}

// textIn returns a column's cell in a row, with as many of its further parts as the row has.
func (c *column) textIn(row grid.Row) string {
	text := row.Cell(c.index)
	for _, part := range c.parts {
		if isMissing(row.Cell(c.index)) || isMissing(row.Cell(part)) {
			break
		}
		text = asWhole(text) + "-" + asWhole(row.Cell(part))
	}
	return text
}
