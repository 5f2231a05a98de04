package curve

import (
	"slices"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
)

// warnOfConditional warns of a column such as "5-year survival" that may be, at each time, for those who have lived
// that long. Such figures stay near their first, where a curve that only bears the name goes on falling.
func (f *File) warnOfConditional(c *columns) {
	if c.Heading(c.value).Period != heading.Fixed || len(f.Points) < 3 || slices.Contains(c.figures(c.time), 0) {
		return
	}
	first, last := f.Points[1].Survival, f.Points[len(f.Points)-1].Survival
	staysNear := first-last < 1-first
	if staysNear || grid.HasWord(c.Heading(c.time).Text, "survived", "already") {
		f.Warn("curve-conditional", "has %s beside %s, which was read as running from entry to each time; "+
			"if each figure is for those who had lived that long, give the study's curve from entry instead, "+
			"and if not, take the length out of its heading", c.Name(c.value), c.Name(c.time))
	}
}
