package curve

import (
	"math"
	"slices"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// A numbering says that each figure stands at an edge of its row's year or month. The zero value says nothing.
type numbering struct {
	edge heading.Edge
	unit Unit
	note *sheet.Note // that says so; nil if the heading does
}

// numberingIn reads a heading such as "Survival at start of year".
func numberingIn(h heading.Heading) numbering {
	if h.Edge == 0 {
		return numbering{}
	}
	if grid.HasWord(h.Text, "boy", "eoy") {
		return numbering{edge: h.Edge, unit: heading.Years}
	}
	for _, word := range slices.Backward(grid.Words(h.Text)) {
		if unit := heading.Read(word).Unit; unit != 0 {
			return numbering{edge: h.Edge, unit: unit}
		}
	}
	return numbering{}
}

// settleNumbering finds that of bare times, from the curve's heading, or else from a title or note about the curve.
func (c *columns) settleNumbering() {
	if _, isWritten := c.intervals[c.time]; isWritten || c.Heading(c.time).Edge != 0 {
		return
	}
	if own := c.Heading(c.value); own.Edge != 0 {
		c.numbering = numberingIn(own)
		return
	}
	for _, note := range c.Notes() {
		for _, clause := range clauseEnd().Split(note.Text, mostWords/longestName) {
			said := heading.Read(clause)
			if n := numberingIn(said); n.unit != 0 && isCurve(said) && !pointsAway().MatchString(clause) {
				n.note = &note
				c.numbering = n
				return
			}
		}
	}
}

// numberedWidth returns the years that each row covers, if the times are the numbers of years or months and the
// first row shows where they start. Nobody has died at the start of year 1, and some have by the end of year 0.
func (c *columns) numberedWidth(points []point) float64 {
	if c.numbering.unit == 0 {
		return 0
	}
	width, first := 1/float64(c.numbering.unit), points[0].Years
	if slices.ContainsFunc(points, func(p point) bool { return !isNear(math.Remainder(p.Years/width, 1), 0) }) {
		return 0
	}
	isStart := c.numbering.edge == heading.Start
	if isStart && isUntouched(points) && isNear(first/width, 1) || !isStart && !isUntouched(points) && first == 0 {
		return width
	}
	return 0
}

// mayNumberYearsFromZero accepts rows at 0, 1, 2 and so on, with deaths in the first much as in the second.
func mayNumberYearsFromZero(points []point) bool {
	for i, p := range points {
		if p.Years != float64(i) {
			return false
		}
	}
	return len(points) > 2 && points[0].Survival < 1 && 5*(1-points[0].Survival) > points[0].Survival-points[1].Survival
}

// warnOfNumbering warns of figures at the start of years whose numbers may run from 0 or from 1.
func (f *File) warnOfNumbering(c *columns, points []point) {
	if c.numbering.edge == heading.Start && points[0].Years > 0 {
		f.Warn("curve-numbering", "has %s, which was read at the times as written, as if the %s were numbered from 0; "+
			"add the first row, with everyone alive, to show whether that is 0 or 1", c.Name(c.value), c.numbering.unit)
	}
}

// warnOfNumberingNote warns of figures that were moved on the word of a title or note.
func (f *File) warnOfNumberingNote(c *columns) {
	if note := c.numbering.note; note != nil {
		f.Warn("curve-numbering", "has %s, so each row was read as one numbered interval, and its figure put at that "+
			"edge of it; if that is right, say it in the heading of %s", note, c.Name(c.value))
	}
}
