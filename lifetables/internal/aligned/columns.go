package aligned

import (
	"cmp"
	"slices"
	"sort"
)

// columns are the extents of a table's columns, from left to right.
type columns []extent

// strips returns the stretches that the words of some rows cover, or nil if those put two figures in one.
func strips(rows []line) columns {
	var all []extent
	for _, l := range rows {
		for _, w := range l.words {
			all = append(all, w.extent)
		}
	}
	slices.SortFunc(all, func(a, b extent) int { return cmp.Compare(a.from, b.from) })
	var found columns
	for _, e := range all {
		if last := len(found) - 1; last >= 0 && found[last].overlaps(e) {
			found[last].to = max(found[last].to, e.to)
		} else {
			found = append(found, e)
		}
	}
	if len(found) < 2 || slices.ContainsFunc(rows, func(l line) bool { return found.place(l) == nil }) {
		return nil
	}
	return found
}

// under returns the first column that an extent overlaps, and how many it does.
// If it overlaps none, that is the first column to its right.
func (c columns) under(e extent) (first, count int) {
	first = sort.Search(len(c), func(i int) bool { return c[i].to > e.from })
	for first+count < len(c) && c[first+count].overlaps(e) {
		count++
	}
	return first, count
}

// span returns the extent of some columns side by side.
func (c columns) span(first, count int) extent { return extent{c[first].from, c[first+count-1].to} }

// place puts a line's words in the columns that they stand in. It returns nil if they do not stand so.
func (c columns) place(l line) []string {
	cells := make([]string, len(c))
	words := joined(l.words, func(before, next word) bool {
		a, countBefore := c.under(before.extent)
		b, countNext := c.under(next.extent)
		return (a == b || countBefore == 0 || countNext == 0) && mayShareCell(before, next)
	})
	for _, w := range words {
		column, count := c.under(w.extent)
		if count != 1 || cells[column] != "" {
			return nil
		}
		cells[column] = w.text
	}
	return cells
}

// A gutter is what lies between a column and the next.
type gutter struct {
	isNarrow   bool // in some row it is a single space
	partsCells bool // in some row it cannot be inside a cell
}

// mayBeInCell reports whether a gutter is only a space that happens to line up, as that for thousands does.
func (g gutter) mayBeInCell() bool { return g.isNarrow && !g.partsCells }

// gutters returns the one to the right of each column.
func (c columns) gutters(rows []line) []gutter {
	found := make([]gutter, len(c))
	for _, l := range rows {
		for i, next := range l.words[1:] {
			before := l.words[i]
			left, _ := c.under(before.extent)
			if right, _ := c.under(next.extent); right == left+1 {
				g := &found[left]
				g.isNarrow = g.isNarrow || !next.isApart
				g.partsCells = g.partsCells || !mayShareCell(before, next)
			}
		}
	}
	return found
}

// merged joins each column to the next where inOneCell says so.
func (c columns) merged(inOneCell func(left int) bool) columns {
	all := columns{c[0]}
	for left, next := range c[1:] {
		if inOneCell(left) {
			all[len(all)-1].to = next.to
		} else {
			all = append(all, next)
		}
	}
	return all
}

// wide joins all columns that may be parts of one.
func (c columns) wide(rows []line) columns {
	gutters := c.gutters(rows)
	return c.merged(func(left int) bool { return gutters[left].mayBeInCell() })
}

// widthsOfGaps counts the different widths, up to two, of the gaps of more than a space in some rows.
// Where there is only one, the rows may have been written with no thought of lining up.
func widthsOfGaps(rows []line) int {
	var first int
	for _, l := range rows {
		for i, next := range l.words[1:] {
			if !next.isApart {
				continue
			}
			width := next.from - l.words[i].to
			if first = cmp.Or(first, width); width != first {
				return 2
			}
		}
	}
	return min(first, 1)
}
