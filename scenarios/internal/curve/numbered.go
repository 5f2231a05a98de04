package curve

import (
	"math"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
)

// numberedUnit returns the unit in a heading such as "Survival at start of year", beside bare times. Else it is 0.
func (c *columns) numberedUnit() Unit {
	h := c.Heading(c.value)
	if _, isWritten := c.intervals[c.time]; isWritten || h.Edge == 0 || c.Heading(c.time).Edge != 0 {
		return 0
	}
	words := grid.Words(h.Text)
	for i := len(words) - 1; i >= 0; i-- {
		if unit := heading.Read(words[i]).Unit; unit != 0 {
			return unit
		}
	}
	return 0
}

// numberedWidth returns the years that each row covers, if the times are the numbers of years or months and the
// first row shows where they start. Nobody has died at the start of year 1, and some have by the end of year 0.
func (c *columns) numberedWidth(points []point) float64 {
	unit := c.numberedUnit()
	if unit == 0 {
		return 0
	}
	width, first := 1/float64(unit), points[0].Years
	isStart := c.Heading(c.value).Edge == heading.Start
	if isStart && isUntouched(points) && math.Abs(first/width-1) < 1e-6 || !isStart && !isUntouched(points) && first == 0 {
		return width
	}
	return 0
}

// warnOfNumbering warns of figures at the start of years whose numbers may run from 0 or from 1.
func (f *File) warnOfNumbering(c *columns, points []point) {
	if unit := c.numberedUnit(); unit != 0 && c.Heading(c.value).Edge == heading.Start && points[0].Years > 0 {
		f.Warn("curve-numbering", "has %s, which was read at the times as written, as if the %s were numbered from 0; "+
			"add the first row, with everyone alive, to show whether that is 0 or 1", c.Name(c.value), unit)
	}
}
