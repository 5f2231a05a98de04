package records

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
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
	dead, living := s.count(func(cell string) bool { return strings.ContainsAny(cell, "123456789") && !isMissing(cell) })
	if isOnlyForTheDead := dead.share() > 0.5 && living.share() <= 0.05; !isOnlyForTheDead {
		return false
	}
	var later int
	var fix string
	if dates := d.datesIn(s); dates != nil && d.canUseDeathDate() {
		later, fix = laterByDates(dates, s.fates), fmt.Sprintf("write `columns: {death: %s}`", d.Key(s.index))
	} else if end == duration {
		lengths, years := s.lengthsOfTheDead()
		unit := cmp.Or(h.Unit, likeliestUnit(lengths, years))
		later, fix = laterByLengths(lengths, years, unit, d.units[duration]), fmt.Sprintf("head it `%s to death`", unit)
	}
	if later == 0 {
		return false
	}
	d.reading.Warn("records-unused-dates", "has times in %s that only the dead have, and for %s they come after "+
		"%s, where the death was put; if they are the times of death %s, and if not remove that column",
		d.Name(s.index), d.unused.people(later), d.name(end), fix)
	return true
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

// lengthsOfTheDead returns the figures that the dead have in a column, and the years for which each was followed.
func (s stray) lengthsOfTheDead() (lengths, years []float64) {
	for i, f := range s.fates {
		if length, ok := decimalIn(s.cells[i]); ok && f.Died {
			lengths, years = append(lengths, length), append(years, f.Years)
		}
	}
	return lengths, years
}

// likeliestUnit returns the one in which lengths come nearest to so many years.
func likeliestUnit(lengths, years []float64) heading.Unit {
	perYear := floats.Sum(lengths) / floats.Sum(years)
	misfit := func(unit heading.Unit) float64 { return math.Abs(math.Log(perYear / float64(unit))) }
	return slices.MinFunc(slices.Sorted(maps.Values(units)), func(a, b heading.Unit) int {
		return cmp.Compare(misfit(a), misfit(b))
	})
}

// laterByLengths is 0 unless the lengths go with the years, as a code of cause or an age at death does not.
func laterByLengths(lengths, years []float64, unit, followUpUnit heading.Unit) int {
	if len(lengths) < 3 || !(stat.Correlation(lengths, years, nil) > 0.7) {
		return 0
	}
	gaps := make([]float64, len(lengths))
	for i, length := range lengths {
		gaps[i] = length/float64(unit) - years[i]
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
