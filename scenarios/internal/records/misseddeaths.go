package records

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// endOfTheDead returns the role that gives the dead their time, unless one for death alone does.
func (r *reader) endOfTheDead() (end role, ok bool) {
	ends := slices.DeleteFunc([]role{duration, exitAge, exit}, func(end role) bool { return !r.hasColumn(end) })
	isTimed := r.hasColumn(lifetime) || r.hasColumn(deathAge) || r.hasColumn(death) && r.canUseDeathDate()
	if len(ends) == 0 || isTimed {
		return none, false
	}
	return ends[0], true
}

func (r *reader) canUseDeathDate() bool { return r.hasColumn(entry) && !r.hasColumn(exitAge) }

// doubtUnusedDeath warns where the dead are put at their last contact, though another heading says when they died.
func (r *reader) doubtUnusedDeath() (isDoubted bool) {
	end, ok := r.endOfTheDead()
	if !ok || r.isNamed(end) {
		return false
	}
	contact := r.columns[end].index
	text := r.Heading(contact).Text
	index := slices.IndexFunc(r.Headings, timesDeath)
	if index < 0 || !grid.HasWord(text, contacts...) || grid.HasWord(text, "death") {
		return false
	}
	fix := "give both as dates, as lengths or as ages"
	if roleOf(r.Heading(index)) == death && r.canUseDeathDate() {
		fix = fmt.Sprintf("write `columns: {death: %s}`", r.Key(index))
	}
	r.reading.Warn("records-unused-dates", "has the time of death in %s, but the dead were taken to die at the last "+
		"contact in %s; if those are the same, confirm it with `columns: {%s: %s}`, and if not, %s",
		r.Name(index), r.Name(contact), r.keyOf(end, contact), r.Key(contact), fix)
	return true
}

// timesDeath accepts the date of a patient's death, the age at it, or the time to it.
func timesDeath(h heading.Heading) bool {
	isMoment := h.Axis == heading.Death && sheet.Holds(h, heading.Date, heading.Age)
	return (isMoment || isTimeToDeath(h)) && h.Event == "" && h.Whose == 0 && !mayDateOtherThanDeath(h)
}

// notToDeath are words of a time that has the word death, but may end at something else.
var notToDeath = strings.Fields("or and last censoring censor censored since after before")

// isTimeToDeath accepts "Days to death", "Time to death (months)" and "death_days".
func isTimeToDeath(h heading.Heading) bool {
	isPlain := h.Rest == "" && !h.FollowUp && !grid.HasWord(h.Text, notToDeath...) && !strings.Contains(h.Text, "/")
	return h.Quantity == heading.Time && h.Unit != 0 && isPlain && strings.Contains(squeezed(h.Text), "death")
}

// doubtDeathTimes warns of times that only the dead have, if many are later than the dead were taken to die.
func (d *decoder) doubtDeathTimes(s stray) (isDoubted bool) {
	end, ok := d.endOfTheDead()
	h := d.Heading(s.index)
	if !ok || mayDateOtherThanDeath(h) || grid.HasWord(d.Heading(d.columns[end].index).Text, "death") {
		return false
	}
	if !s.isOnlyForTheDead(func(cell string) bool { return strings.ContainsAny(cell, "123456789") && !isMissing(cell) }) {
		return false
	}
	var later int
	var fix string
	if dates := d.datesIn(s); dates != nil && d.canUseDeathDate() {
		later, fix = laterByDates(dates, s.fates), fmt.Sprintf("write `columns: {death: %s}`", d.Key(s.index))
	} else if end == duration {
		unit := cmp.Or(h.Unit, likeliestUnit(s))
		later, fix = laterByLengths(s, unit, d.units[duration]), fmt.Sprintf("head it `%s to death`", unit)
	}
	if later == 0 {
		return false
	}
	d.reading.Warn("records-unused-dates", "has times in %s that only the dead have, and for %s they come after "+
		"%s, where the death was put; if they are the times of death %s, and if not remove that column",
		d.Name(s.index), d.unused.people(later), d.name(end), fix)
	return true
}

// isOnlyForTheDead reports whether most of the dead have a kind of cell, and at most a twentieth of the living.
func (s stray) isOnlyForTheDead(isOfKind func(string) bool) bool {
	dead, living := s.shares(isOfKind)
	return dead > 0.5 && living <= 0.05
}

// shares returns those of the dead and of the living who have a kind of cell. Each is NaN if there are none.
func (s stray) shares(isOfKind func(string) bool) (dead, living float64) {
	var all, found [2]float64
	for i, f := range s.fates {
		side := 0
		if f.isDead {
			side = 1
		}
		all[side]++
		if isOfKind(s.cells[i]) {
			found[side]++
		}
	}
	return found[1] / all[1], found[0] / all[0]
}

func laterByDates(dates []moment, fates []fate) int {
	var gaps []float64
	for i, date := range dates {
		if f := fates[i]; f.Died && date.year != 0 {
			gap, leeway := f.yearsTo(date)-f.Years, (date.last-date.first)/2/daysPerYear
			gaps = append(gaps, math.Copysign(max(math.Abs(gap)-leeway, 0), gap))
		}
	}
	return countLater(gaps, slackOf(heading.Months))
}

// likeliestUnit returns the one in which a column's figures come nearest to the follow-up of the dead.
func likeliestUnit(s stray) heading.Unit {
	var stated, used float64
	for i, f := range s.fates {
		if length, ok := decimalIn(s.cells[i]); ok && f.Died {
			stated, used = stated+length, used+f.Years
		}
	}
	misfit := func(unit heading.Unit) float64 { return math.Abs(math.Log(stated / float64(unit) / used)) }
	return slices.MinFunc(slices.Sorted(maps.Values(units)), func(a, b heading.Unit) int {
		return cmp.Compare(misfit(a), misfit(b))
	})
}

// laterByLengths is 0 unless the figures go with the follow-up, as a code of cause or an age at death does not.
func laterByLengths(s stray, unit, followUpUnit heading.Unit) int {
	var stated, used, gaps []float64
	for i, f := range s.fates {
		if length, ok := decimalIn(s.cells[i]); ok && f.Died {
			years := length / float64(unit)
			stated, used, gaps = append(stated, years), append(used, f.Years), append(gaps, years-f.Years)
		}
	}
	if len(gaps) < 3 || !(stat.Correlation(stated, used, nil) > 0.7) {
		return 0
	}
	return countLater(gaps, slackOf(min(unit, followUpUnit)))
}

// countLater counts the gaps above the slack. It is 0 unless those are over a twentieth, and under a tenth lie as far below.
func countLater(gaps []float64, slack float64) int {
	var later, sooner int
	for _, gap := range gaps {
		switch {
		case gap > slack:
			later++
		case gap < -slack:
			sooner++
		}
	}
	if 20*later <= len(gaps) || 10*sooner >= len(gaps) {
		return 0
	}
	return later
}

// doubtLiving warns of the first column that marks the dead, and some of those who were counted as alive as well.
func (d *decoder) doubtLiving(strays []stray) {
	if d.isNamed(status) {
		return
	}
	for _, s := range strays {
		marksDeath := remembered(markOfDeath(d.Heading(s.index)))
		dead, living := s.shares(marksDeath)
		isOfDeath := dead > 0.8 && 3*(1-dead) < 1-living // the dead lack the mark far less often
		if !isOfDeath || living == 0 || living > 0.9 {
			continue
		}
		marked := 0
		for i, f := range s.fates {
			if !f.isDead && marksDeath(s.cells[i]) {
				marked++
			}
		}
		by := status
		if !d.hasColumn(status) {
			by = death
		}
		d.reading.Warn("records-missed-deaths", "has %s whom %s marks as dead, but who were counted as alive by %s; "+
			"correct those rows, or say who died with `columns: {died: HEADING}`",
			d.unused.people(marked), d.Name(s.index), d.name(by))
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
