// Package doubt warns of figures that are valid but cannot be right. Each warning
// says what looks wrong, what was probably meant, and what to type; an ordinary
// study gets none. No check changes a result.
package doubt

import (
	"fmt"
	"math"

	"github.com/exact-edr/edr/engine/internal/ages"
	"github.com/exact-edr/edr/engine/internal/evidence"
	"github.com/exact-edr/edr/engine/internal/mixture"
	"github.com/exact-edr/edr/engine/internal/notes"
)

// A Group is what the checks see of one.
type Group struct {
	evidence.Sample
	Ages       *ages.Distribution
	Times      []float64              // of its horizons
	SharesSize bool                   // with another group that has an outcome of its own
	HasGroup   func(name string) bool // in the same study
}

// Check runs every check of a group.
func (g Group) Check(warn notes.Warner) {
	for _, check := range []func(notes.Warner){
		g.errorOfTheMean, g.meanAsOneAge, g.rangeAsQuartiles, g.nameAgainstCohort,
		g.monthsAsYears, g.precisionAgainstSize, g.limitsOfNoWidth, g.deathsAgainstSize,
		g.rateAsHazard, g.followUpAsTime, g.sharedSize, g.otherEra, g.firstYearOfLife,
	} {
		check(warn)
	}
}

func isMultiple(value, of, within float64) bool { return math.Abs(math.Remainder(value, of)) <= within }

// monthsAsYears spots a time that hardly any study reaches, or that far too many survive.
func (g Group) monthsAsYears(warn notes.Warner) {
	if len(g.Rows) == 0 || g.Review != nil {
		return
	}
	last := g.Rows[len(g.Rows)-1]
	if last.Years < 12 {
		return
	}
	relative := last.Survival / g.Mixture.Survival(last.Years)
	isRound := isMultiple(last.Years, 6, 1e-6)
	if isRound && last.Years >= 36 && last.Survival > 0.02 || relative > 2 || isRound && relative > 1.4 {
		advice := fmt.Sprintf("if the paper's time is in months, write `months: %.4g`, or `time: months` for a curve",
			last.Years)
		if !isMultiple(last.Years, 0.1, 1e-6) && g.Curve == nil { // it was not typed, but follows from the figures
			advice = "check whether a time is in months, and that a life expectancy is the years left, " +
				"not the age at death"
		}
		warn("months-as-years", "%.3g%% are alive after %.4g years, when their mean age would be %.0f; %s",
			100*last.Survival, last.Years, g.Ages.Mean+last.Years, advice)
	}
}

// precisionAgainstSize compares the size with the number of people that a row's own
// precision implies, (1/S − 1)/V, giving the row the benefit of its rounding.
func (g Group) precisionAgainstSize(warn notes.Warner) {
	size := g.Mixture.Cohort.Size
	for _, row := range g.Rows {
		if !row.AsPrinted || row.Stated == 0 || row.Survival >= 1 || size == 0 {
			continue
		}
		se, slack := math.Sqrt(row.Stated)*row.Survival, row.Unit/4
		implied := func(se float64) float64 { return row.Survival * (1 - row.Survival) / (se * se) }
		switch {
		case implied(se+slack) > 2*size:
			warn("precision-against-size", "the `se` or `ci` at %s is as narrow as %.0f people would give, "+
				"but the size is %.0f; check both, and that the limits are 95%% ones",
				notes.Years(row.Years), implied(se), size)
		case se > slack && implied(se-slack) < size/100:
			warn("precision-against-size", "the `se` or `ci` at %s is as wide as %.3g people would give, "+
				"but the size is %.0f; unless nearly all had been lost by then, percentage points were meant, "+
				"so add a %% sign",
				notes.Years(row.Years), implied(se), size)
		}
	}
}

// limitsOfNoWidth spots published limits that rounding has closed up.
func (g Group) limitsOfNoWidth(warn notes.Warner) {
	for _, row := range g.Rows {
		if row.Published && row.Limits.Low == row.Limits.High {
			warn("limits-no-width", "the published limits at %s are both the same, "+
				"so they hide even the rounding of the figure, and those of the EDR and MR are too narrow; "+
				"remove `ci`, and give the cohort's `size`", notes.Years(row.Years))
		}
	}
}

// deathsAgainstSize compares the deaths that a study counted with those that its ratio gives on this baseline.
func (g Group) deathsAgainstSize(warn notes.Warner) {
	const fewest = 10
	size := g.Mixture.Cohort.Size
	for _, row := range g.Rows {
		// Fewer may be counted than implied, since many are not followed to the end.
		implied := size * (1 - row.Survival)
		if size > 0 && row.Deaths >= fewest && (row.Deaths > 2*implied || row.Deaths < implied/4) {
			warn("expected-against-table", "the study counted %.0f deaths, but its ratio gives %.0f among %.0f "+
				"people in %s on this baseline, so the EDR is as far out; "+
				"check the ages, the size and the baseline, and give the mean follow-up as the time",
				row.Deaths, implied, size, notes.Years(row.Years))
		}
	}
}

// rateAsHazard spots a death rate over so long that it matters whether it is −ln(S)/k, as it was taken,
// or deaths over person-years, (1 − S)/∫S, which the early years weigh more in.
func (g Group) rateAsHazard(warn notes.Warner) {
	const mostGap = 0.1
	for _, row := range g.Rows {
		if !row.IsRate {
			continue
		}
		rate := -math.Log(row.Survival) / row.Years
		edr := mixture.ExcessRate(row.Survival, g.Mixture.Survival(row.Years), row.Years)
		perPersonYear := (1 - row.Survival) / g.Mixture.YearsLivedAtExcess(edr, row.Years)
		if gap := math.Abs(rate - perPersonYear); gap > mostGap*max(math.Abs(edr), rate/4) {
			warn("rate-as-hazard", "the rate was taken as the mean of the rates in each of %s; if it is deaths over "+
				"person-years, the EDR is out by %.2g per 1000 or more, so add `person_years` or `mean_follow_up` to the row",
				notes.Years(row.Years), 1000*gap)
			return
		}
	}
}

// followUpAsTime spots a mean follow-up typed as the time of a row.
func (g Group) followUpAsTime(warn notes.Warner) {
	if len(g.Rows) != 1 {
		return
	}
	switch row := g.Rows[0]; {
	case row.IsBare && row.Years > 1 && !isMultiple(row.Years, 0.5, 0.02):
		warn("follow-up-as-time", "everyone was taken to have been followed for %.4g years; "+
			"if that is the mean follow-up, "+
			"write `{died: DEATHS, mean_follow_up: %.4[1]g years}` with the cohort's size, or `median_follow_up`",
			row.Years)
	case row.FollowUp.Shortfall > 0.02:
		warn("follow-up-as-time", "with these deaths, the cohort cannot live so many person-years in %.4g years; "+
			"the row's time means the longest follow-up, so if it is the mean, remove it, "+
			"or write it as `mean_follow_up`", row.Years)
	}
}

func (g Group) sharedSize(warn notes.Warner) {
	if g.SharesSize {
		warn("shared-size", "several groups inherit the size of %.0f, so each counts as that many people, "+
			"and its limits are too narrow if that is the whole study; give each its own, as `cohort: {size: N}`",
			g.Mixture.Cohort.Size)
	}
}

// nearYears is a time in which death rates often fall by 15%.
const nearYears = 10

// isOtherEra reports whether a table's year is far from both entry and the middle of follow-up.
func isOtherEra(year int, entry, followUp float64) bool {
	return math.Abs(float64(year)-entry-followUp/2) > nearYears && math.Abs(float64(year)-entry) > nearYears
}

// otherEra spots a period table far from the middle of the study's follow-up.
func (g Group) otherEra(warn notes.Warner) {
	c := g.Mixture.Cohort
	if c.FirstEntry == 0 || len(g.Rows) == 0 {
		return
	}
	followUp := g.Rows[len(g.Rows)-1].Years
	entry := float64(c.FirstEntry+c.LastEntry) / 2
	for _, part := range g.Mixture.Baseline {
		year, isPeriod := mixture.Period(part)
		if isPeriod && year != 0 && isOtherEra(year, entry, followUp) {
			warn("other-era", "entry began in %d, but the table is of %d, and death rates have changed much in "+
				"between; use a table of about %.0f, or one that follows the calendar, "+
				"such as `baseline: {country: NAME}`",
				c.FirstEntry, year, entry+followUp/2)
		}
	}
}

// firstYearOfLife spots a result that rests on part of the first year of life, which the table gives one rate.
func (g Group) firstYearOfLife(warn notes.Warner) {
	first := g.Times[0]
	deaths := 0.0
	for i, w := range g.Ages.Weights {
		if age := w.Ages[0]; age < 1 && w.Shares[0] > 0.01 && (age > 0 || first < 1-mixture.SameTime) {
			deaths += w.Share * w.Shares[0] * (1 - g.Mixture.At(min(first, 1-age)).ByAge()[i][0])
		}
	}
	if deaths > 0 && deaths > 0.1*(1-g.Mixture.Survival(first)) {
		warn("first-year-of-life", "follow-up starts or ends inside the first year of life, "+
			"for which the table has one rate, though most of those deaths come in the first days; "+
			"expected deaths can be out tenfold, so use whole years from birth, "+
			"or give the paper's own `expected` beside `died`")
	}
}
