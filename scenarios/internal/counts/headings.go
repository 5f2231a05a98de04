package counts

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// checkHeadings honours, or else refuses or warns of, each part of the chosen columns' headings and of the title.
func (f *reader) checkHeadings() error {
	f.title = f.Title()
	f.readTitleScale()
	f.readFootnotes()
	for _, set := range f.sets {
		for r := range lastAge {
			if !set.has(r) {
				continue
			}
			if err := f.checkHeading(r, set); err != nil {
				return fmt.Errorf("%s %w", f.Name(set.of[r]), err)
			}
		}
	}
	f.Event = f.event()
	return nil
}

// readTitleScale applies a title or note such as "Population (thousands)". One that may be of other figures gets a
// warning.
func (f *reader) readTitleScale() {
	set := f.sets[0]
	if !set.has(set.size()) || f.heading(set.size(), set).Times != 0 || f.options.IsStandard && !set.has(deaths) {
		return
	}
	footnotes := f.Footnotes()
	for _, text := range f.captions() {
		h := heading.Read(text)
		isAside := slices.Contains(footnotes, text) && (!set.has(deaths) || h.Whose == heading.Standard)
		if times := heading.PeopleScale(text); times != 0 {
			f.titleTimes = times
		} else if h.Times != 0 && !isAside {
			f.Warn("scale-in-title", "says %.80q, but that scale was not applied; "+
				"put it in the heading of each column that it is for, as `population (thousands)`", text)
		}
	}
}

// readFootnotes takes the unit of rates from a note under the table.
func (f *reader) readFootnotes() {
	for _, text := range f.Footnotes() {
		h := heading.Read(text)
		if h.Per > 100 && sheet.Holds(h, heading.Rate, heading.DeathRate, heading.Unknown) {
			f.title.Per = cmp.Or(f.title.Per, h.Per)
		}
	}
}

func (f *reader) checkHeading(r role, set columns) error {
	h := f.heading(r, set)
	period := *cmp.Or(f.options.Period, new(1.0))
	if r == age && h.NextBirthday {
		f.Warn("age-next-birthday", "has ages next birthday in %s, which were taken as completed years, so everyone "+
			"is a year too old; write each age or band a year younger, and head the column `age`", f.Name(set.of[r]))
	}
	switch {
	case r == age && h.Unit != 0 && h.Unit != heading.Years:
		return fmt.Errorf("gives ages in %s; write them in years, as 0, 1-4 and 85+", h.Unit)
	case r == age && h.Axis == heading.Entry && set.has(personYears):
		f.Warn("age-at-entry", "has its strata by age at entry, but reference rates are by attained age, "+
			"so too few deaths "+
			"are expected as people grow older; split the person-years by attained age, or use a survival scenario")
		return nil
	case !r.isFigure():
		return nil
	case r != rate && sheet.Holds(f.Heading(set.of[r]), heading.Rate, heading.DeathRate, heading.Ratio):
		return fmt.Errorf("holds a rate or ratio, not a count; "+
			"name another column as the %s, or this one as the `rate`", r)
	case h.Period == heading.Cumulative:
		return fmt.Errorf("is cumulative, but each stratum needs its own %s; "+
			"give those, or name another column with `columns`", r)
	case r == rate && h.Quantity == heading.Probability && h.Span == 0:
		return errors.New("holds probabilities of dying over no stated time; " +
			"head it `annual probability of dying`, or give death rates")
	case r == deaths && h.Per != 0:
		return errors.New("holds percents, not deaths; name a column of counts with `columns`")
	case r == deaths && h.Span != 0 && set.has(population) && !set.isMeanTime && math.Abs(h.Span/period-1) > 0.05:
		return fmt.Errorf("holds the deaths of %.3g years, but the period is %.3g; "+
			"set `%s` for this population", h.Span, period, periodKey(h.Span))
	}
	stated := f.Heading(set.of[r])
	if r == rate && stated.Quantity != heading.Probability && stated.Span > 1 {
		f.Warn("period-in-heading", "has rates of %.3g years in %s, which were read as annual; "+
			"if they are for the whole period, head the column `%.3[1]g-year probability of dying`",
			stated.Span, f.Name(set.of[r]))
	}
	isAside := !sheet.IsOwn(stated) && !f.options.IsStandard || stated.Basis != 0 || !sheet.IsEstimate(stated)
	if isAside && r != expected {
		f.Warn("column-not-observed", "has %s in %s, which `columns` takes for the %s; check that it is",
			stated, f.Name(set.of[r]), r)
	}
	return nil
}

// event names the one cause, or other event, that a heading, the title, a column of causes or a query counts.
func (f *reader) event() string {
	for _, r := range []role{deaths, rate} {
		if set := f.sets[0]; set.has(r) {
			return cmp.Or(f.Heading(set.of[r]).Event, f.title.Event, f.causeInRows(), f.queriedEvent())
		}
	}
	return ""
}

// causeInRows returns the cause of death that every row has, unless that is all causes.
func (f *reader) causeInRows() string {
	for column, h := range f.Headings {
		if h.Quantity != heading.Cause || h.Statistic != heading.Estimate {
			continue
		}
		if values := sheet.Values(f.Sheet.Rows, column); len(values) == 1 {
			return heading.Read("deaths due to " + values[0]).Event
		}
	}
	return ""
}

// meaning says in words what a role's column was taken for.
func (f *reader) meaning(r role, set columns) string {
	h := f.heading(r, set)
	words := [...]string{
		age: "age", sex: "sex", category: "the category", lastAge: "the last age of each band",
		population: "the number of people", personYears: "person-years", deaths: "deaths",
		rate: "the death rate", expected: "expected deaths",
	}[r]
	switch {
	case r == age && f.isBands:
		return "the first age of each band, the last band being open"
	case r == category && f.causes == totalOfCauses:
		return "the cause of death, of which only the totals were used"
	case r == category && f.causes == sumOfCauses:
		return "the cause of death, whose deaths were added up"
	case !r.isFigure():
		return words
	case r == set.size() && f.hasInitialExposure(set) && set.has(deaths, rate):
		words = "the initial exposure, from which half a year was taken for each death"
	case r == population && (h.Per == 100 || h.Quantity == heading.Share):
		words = "the share of people"
	case r == population && set.isOfSurvivors:
		words = "the survivors, who with the deaths make the number of people"
	case r == personYears && set.isMeanTime:
		words = "each person's mean time at risk in " + cmp.Or(h.Unit, heading.Years).String()
	case r == personYears && h.Unit != 0 && h.Unit != heading.Years:
		words = "time at risk in " + h.Unit.String()
	case r == rate && h.Quantity == heading.Probability:
		words = "the probability of dying q, whose rate is −ln(1 − q)"
	}
	scale := heading.Heading{Quantity: heading.Value, Per: h.Per, Times: h.Times}
	if set.sex != grid.Both {
		scale.Sex, scale.HasSex = set.sex, true
	}
	if h.Per == 1 {
		scale.Per = 0
	}
	if r == rate && h.Period == heading.Fixed {
		scale.Period, scale.Span = h.Period, h.Span
	}
	return words + strings.TrimPrefix(scale.String(), heading.Value.String())
}
