package records

import (
	"fmt"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
)

// isAtEntry accepts an age or a duration unless its heading and the entry's speak of different events.
func (r *reader) isAtEntry(index int) bool {
	if !r.hasColumn(entry) {
		return true
	}
	own, start := r.Heading(index).Occasion, r.Heading(r.columns[entry].index)
	switch {
	case grid.HasWord(r.Heading(index).Text, "issue") && grid.HasWord(start.Text, "exposure", "observation"):
		return false // a policy may be in force for years before it is observed
	case own == 0 || own == start.Occasion:
		return true
	case start.Occasion != 0 || r.otherDateOf(own) >= 0:
		return false
	}
	return start.Rest == "" && !grid.HasWord(start.Text, "treatment", "therapy") // a bare "entry" may be any event
}

// otherDateOf returns a free column that dates an event, or -1.
func (r *reader) otherDateOf(occasion heading.Occasion) int {
	for index, h := range r.Headings {
		if h.Occasion == occasion && roleOf(h) == entry && !r.isTaken(index) {
			return index
		}
	}
	return -1
}

// checkOccasions refuses an age or a follow-up that is counted at another event than the entry, if the
// file dates that event apart. Otherwise the two may be one, and it warns.
func (r *reader) checkOccasions() error {
	for _, role := range []role{age, duration} {
		c := r.columns[role]
		if c == nil || c.isNamed || r.isAtEntry(c.index) {
			continue
		}
		fix := fmt.Sprintf("name a column that is counted at the entry, or if the two are on one day confirm that "+
			"with `columns: {%s: %s}`", r.keyOf(role, c.index), r.Key(c.index))
		if other := r.otherDateOf(r.Heading(c.index).Occasion); other >= 0 {
			return fmt.Errorf("%s goes with %s, but the entry is in %s; %s",
				r.name(role), r.Name(other), r.name(entry), fix)
		}
		r.reading.Warn("records-heading", "has %s, which speaks of another event than the entry in %s, "+
			"but was taken as it stands; %s", r.name(role), r.name(entry), fix)
	}
	if r.hasColumn(entry) || !r.hasColumn(age) || !r.hasColumn(duration) || r.isNamed(age) {
		return nil
	}
	at, since := r.Heading(r.columns[age].index).Occasion, r.Heading(r.columns[duration].index).Occasion
	if at != 0 && since != 0 && at != since {
		r.doubt(age, "the age at the start of "+r.name(duration))
	}
	return nil
}
