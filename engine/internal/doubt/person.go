package doubt

import (
	"fmt"
	"math"
	"slices"

	"github.com/exact-edr/edr/engine/internal/ages"
	"github.com/exact-edr/edr/engine/internal/evidence"
	"github.com/exact-edr/edr/engine/internal/fit"
	"github.com/exact-edr/edr/engine/internal/life"
	"github.com/exact-edr/edr/engine/internal/mixture"
	"github.com/exact-edr/edr/engine/internal/notes"
)

// Mark notes on a life expectancy why it is unsafe, and warns of a person unlike anyone in the study.
func (m Model) Mark(e *life.Expectancy, warn notes.Warner) {
	e.Rejected = m.isRejected()
	if len(fit.Free(m.Model)) == 0 {
		return
	}
	const margin = 5 // years past the middle 99% of the ages
	youngest, oldest := math.Inf(1), math.Inf(-1)
	hasSex := false
	for _, s := range m.Samples {
		for _, w := range s.Mixture.Ages {
			usual := ages.Middle(w, 0.99)
			youngest = min(youngest, usual.Low, w.Mean-margin)
			oldest = max(oldest, usual.High, w.Mean+margin)
			hasSex = hasSex || w.Sex == e.Sex
		}
	}
	if entered := e.Age - e.Since; entered < youngest-margin || entered > oldest+margin {
		e.Outside = true
		who := life.Who(e.Individual)
		if e.Since > 0 {
			who += fmt.Sprintf(", who was %.4g at entry,", entered)
		}
		warn("outside-cohort", "%s is far outside the cohort, nearly all of whom entered at %.0f to %.0f, "+
			"so the study says little of that life expectancy; use a study of people of that age",
			who, max(youngest, 0), oldest)
	}
	if !hasSex {
		e.Outside = true
		warn("outside-cohort", "the cohort has nobody of the sex of %s, so that life expectancy assumes "+
			"the same excess for men and women; use a study that has both", life.Who(e.Individual))
	}
	m.warnOfShortFollowUp(e, warn)
	if followed := m.followUp(); e.Since > 0 && e.Since >= followed {
		warn("since-past-follow-up", "%s has already survived %s, and the study followed people for %s, "+
			"so all of that life expectancy rests on what a model assumes after the study's end; "+
			"use a longer study if there is one", life.Who(e.Individual), notes.Years(e.Since), notes.Years(followed))
	}
}

// warnOfShortFollowUp spots years of life that rest on the first months after an event, when deaths are most frequent.
func (m Model) warnOfShortFollowUp(e *life.Expectancy, warn notes.Warner) {
	const shortest, mostTimesAsLong = 2, 3
	followed := m.followUp()
	if followed < shortest && e.Years != nil && *e.Years > mostTimesAsLong*followed {
		warn("short-follow-up", "the study followed people for only %s, and deaths are mostly highest at first, "+
			"so a life expectancy that carries them on can be several times too short, even if the models agree; "+
			"add later survival, and use `fading-edr`", notes.Years(followed))
	}
}

// followUp returns the last time that any sample observed.
func (m Model) followUp() float64 {
	last := 0.0
	for _, s := range m.Samples {
		for _, row := range s.Rows {
			last = max(last, row.Years)
		}
	}
	return last
}

// Pooled warns if a person who names an observed group is rated from a fit that cannot tell it from the others.
func (m Model) Pooled(e life.Expectancy, warn notes.Warner) {
	if len(m.Samples) > 1 && len(fit.Free(m.Model)) > 0 && !m.Model.Uses("group") {
		warn("rated-from-all", "%s is rated from the fit to all groups together, not to their own group; "+
			"for that, add `by_group: true` to the model", life.Who(e.Individual))
	}
}

// MarkImplausible notes a life expectancy that comes of a formula running below zero, where the study shows no such thing.
func (m Model) MarkImplausible(e *life.Expectancy, warn notes.Warner) {
	const margin = 0.05 // years, so that it shows in print
	isFitted := len(fit.Free(m.Model)) > 0 && len(m.Samples) > 0
	outlives := e.Years != nil && *e.Years > e.Baseline+margin
	e.Implausible = e.Floored
	if isFitted && outlives && !slices.ContainsFunc(m.Samples, hasNoExcess) {
		e.Implausible = true
		warn("outlives-baseline", "it has %s outlive the general population, though the study shows an excess of deaths; "+
			"use another model, or fix a parameter under `given`", life.Who(e.Individual))
	}
}

func hasNoExcess(s evidence.Sample) bool {
	if len(s.Rows) == 0 {
		return true
	}
	last := s.Rows[len(s.Rows)-1]
	return last.Survival >= s.Mixture.Survival(last.Years)
}

// YearOf spots a person's `year` that is long before the study, as a year of birth would be,
// and a person with none who is left on the table of an old study.
func YearOf(person life.Individual, study *mixture.Mixture, warn notes.Warner) {
	const oldest = 15 // years, in which life expectancy often grows by two
	if part := study.Baseline[0]; person.Year == 0 && person.Own == nil && !person.Calendar && part.Year != 0 {
		if latest := life.Latest(part); latest-part.Year > oldest {
			warn("individual-year", "life expectancy: the study's table of %d is used, and people now live longer; "+
				"for someone alive today, give the individual `year: %d`", part.Year, latest)
		}
	}
	era := study.Cohort.FirstEntry
	if era == 0 {
		era, _ = mixture.Period(study.Baseline[0])
	}
	if person.Year != 0 && person.Year < era-nearYears {
		warn("other-era", "%s is given the life table of %d, long before the study's %d; "+
			"`year` is the year in which they are that age, not that of their birth", life.Who(person), person.Year, era)
	}
}
