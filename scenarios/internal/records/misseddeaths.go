package records

import (
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
)

// doubtLiving warns of the first column that marks the dead, and some of those who were counted as alive as well.
func (d *decoder) doubtLiving(strays []stray) {
	if d.isNamed(status) {
		return
	}
	for _, s := range strays {
		dead, living := s.count(remembered(markOfDeath(d.Heading(s.index))))
		isOfDeath := dead.share() > 0.8 && 3*(1-dead.share()) < 1-living.share() // the dead lack the mark far less often
		if !isOfDeath || living.found == 0 || living.share() > 0.9 {
			continue
		}
		by := status
		if !d.hasColumn(status) {
			by = death
		}
		d.reading.Warn("records-missed-deaths", "has %s whom %s marks as dead, but who were counted as alive by %s; "+
			"correct those rows, or say who died with `columns: {died: HEADING}`",
			d.unused.people(living.found), d.Name(s.index), d.name(by))
		return
	}
}

// remembered puts each different cell to a slow test only once.
func remembered(test func(cell string) bool) func(cell string) bool {
	results := map[string]bool{}
	return func(cell string) bool {
		result, isKnown := results[cell]
		if !isKnown {
			result = test(cell)
			results[cell] = result
		}
		return result
	}
}

var deathWords = lazy.Compile(`death|died|deceas|mort(al|stat)|ucod`)

// markOfDeath returns the test of whether a cell under a heading says that the patient died.
func markOfDeath(h heading.Heading) func(cell string) bool {
	if isOfAnother(h) || h.Event != "" {
		return func(string) bool { return false }
	}
	question := questionOf(h.Text)
	isComposite := grid.HasWord(h.Text, "or", "free", "composite") || strings.Contains(h.Text, "/")
	isOfTheDead := !isComposite && (deathWords().MatchString(squeezed(h.Text)) || grid.HasWord(h.Text, "cause", "cod"))
	return func(cell string) bool {
		if dead, isKnown := meansDead(cell, question); isKnown {
			return dead
		}
		isNone := isMissing(cell) || strings.Trim(cell, "0.-") == "" || answerIn(cell) == grid.No ||
			grid.HasWord(cell, "none", "not", "alive")
		return isOfTheDead && !isNone
	}
}
