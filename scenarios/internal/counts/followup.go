package counts

import (
	"fmt"
	"slices"

	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// longestFollowUp is more years than one person is followed for.
const longestFollowUp = 100

// personYearInitials are those of personnes-années, Personenjahre and años-persona. Elsewhere they could be names.
var personYearInitials = lazy.Compile(`^(?i:p[-. ]?[ajy]|a[-. ]?p)\.?($| ?\()`)

// adoptFollowUp takes a column of follow-up for time at risk, where it is plainly each stratum's total or its mean.
func (f *reader) adoptFollowUp() {
	if f.hasRole(personYears) {
		return
	}
	for column, h := range f.Headings {
		isFollowUp := h.Quantity == heading.Time && h.FollowUp && h.Unit != 0
		switch {
		case personYearInitials().MatchString(h.Text):
			h.Period, h.Span, h.Unit = 0, 0, 0
		case isFollowUp && (h.Average || f.exceedsOneLife(column)):
		default:
			continue
		}
		if len(f.values(column)) > 0 {
			f.Headings[column] = h.As(heading.PersonYears)
		}
	}
}

// exceedsOneLife reports whether a column has a time that only several people together can have lived.
func (f *reader) exceedsOneLife(column int) bool {
	h := f.Heading(column)
	return slices.ContainsFunc(f.values(column), func(value float64) bool {
		return h.Plain(value)/float64(max(h.Unit, heading.Years)) > longestFollowUp
	})
}

// isMean reports whether a column's time at risk is that of each person, to be multiplied by their number.
func (f *reader) isMean(column int) bool {
	return f.Heading(column).Average && !f.exceedsOneLife(column)
}

// checkTimeAtRisk makes sure that people do not count for one year each while another column says how long they
// were followed.
func (f *reader) checkTimeAtRisk() error {
	set := f.sets[0]
	if set.size() != population || !set.has(deaths) || f.options.Period != nil {
		return nil
	}
	for _, column := range f.unused() {
		h := f.Heading(column)
		isTime := h.Quantity == heading.Time && !slices.ContainsFunc(f.values(column), isCalendarYear)
		switch {
		case f.stretchOf(column).Years != 0: // warnOfPeriod speaks of it
		case isTime && h.FollowUp:
			return fmt.Errorf("%s gives follow-up, but not as a total or a mean in a stated unit; head it "+
				"`person-years` or `mean follow-up (years)`, or set `years` for the population", f.Name(column))
		case isTime && h.Rest == "" && h.Event == "" && h.Occasion == 0,
			h.Quantity == heading.Unknown && !h.HasSex && h.Whose == 0 && f.couldBeYearsOf(column, set.of[population]):
			f.Warn("time-not-used", "has %s, which was not used, so each person counts for one year; "+
				"if it is their time at risk, head it `person-years` or `mean follow-up (years)`", f.Name(column))
		}
	}
	return nil
}

func isCalendarYear(value float64) bool {
	return value >= 1900 && value <= 2100 && value == float64(int(value))
}

// couldBeYearsOf reports whether a column gives the people of every row like spans of over a year each.
func (f *reader) couldBeYearsOf(column, people int) bool {
	const mostYears, mostSpread = 50, 5
	times, sizes := f.values(column), f.values(people)
	if len(times) != len(sizes) || len(times) < 2 {
		return false
	}
	for i := range times {
		times[i] /= sizes[i]
	}
	least, most := slices.Min(times), slices.Max(times)
	return least > 1 && most < mostYears && most < mostSpread*least && sheet.IsEstimate(f.Heading(column))
}
