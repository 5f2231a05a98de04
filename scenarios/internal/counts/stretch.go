package counts

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

var yearInText = lazy.Compile(`(?:19|20)\d\d`)

// stretchInLabel also reads the "May" and "Q1" that in prose need a year after them.
func stretchInLabel(text string) heading.Stretch {
	const anyYear = " 1900"
	stretch := heading.FindStretch(text)
	if stretch.Years == 0 && !yearInText().MatchString(text) {
		stretch = heading.FindStretch(text + anyYear)
		stretch.Words = strings.TrimSuffix(stretch.Words, anyYear)
	}
	return stretch
}

// stretchOf returns the period to which a column of labels gives each stratum.
func (f *reader) stretchOf(column int) heading.Stretch {
	h := f.Heading(column)
	isOfTime := sheet.Holds(h, heading.Year, heading.Time, heading.Date)
	if !isOfTime && !sheet.Holds(h, heading.Unknown, heading.Group) {
		return heading.Stretch{}
	}
	values := f.strataLabels(column)
	if len(values) == 0 {
		return heading.Stretch{}
	}
	value := values[0]
	stretch := stretchInLabel(value)
	// "Month" says which, and "Months" how many.
	isPartOfYear := h.Unit > heading.Years && !h.FollowUp && !h.Average &&
		!grid.HasWord(h.Text, "quarters", "months", "weeks", "days")
	isOfOtherEvent := h.Occasion != 0 || h.Axis == heading.Entry || h.Axis == heading.Birth ||
		grid.HasWord(h.Text, "birth")
	switch {
	case len(values) > 1 && (isOfOtherEvent || !f.sets[0].uses(column)):
		return heading.Stretch{}
	case !isOfTime:
		isLabel := len(grid.Words(value)) <= 2 && (!grid.IsNumber(value) || f.IsFilteredBy(column))
		if !isLabel || stretch.Years > 1 || len(values) > 1 {
			return heading.Stretch{}
		}
	case isPartOfYear && (stretch.Years == 0 || stretch.Years > 1) && isOnePart(value):
		return onePart(h.Unit)
	}
	if stretch.Years == 0 && f.IsFilteredBy(column) {
		return f.stepOfDates(column, value)
	}
	return stretch
}

// isOnePart accepts a number or a date for a month or week, but not "All", "Annual" or "1-12".
func isOnePart(value string) bool {
	age, isAge := grid.ParseAge(value)
	return strings.ContainsAny(value, "0123456789") && !sheet.IsTotal(value) && (!isAge || age.From == age.To)
}

// stepOfDates returns the day, week, month or quarter between the date that `where` chose and those next to it.
func (f *reader) stepOfDates(column int, date string) heading.Stretch {
	var steps []float64
	for _, layout := range []string{time.DateOnly, "2/1/2006", "1/2/2006", "2.1.2006"} {
		chosen, err := time.Parse(layout, date)
		if err != nil {
			continue
		}
		for _, row := range f.Neighbours {
			if other, err := time.Parse(layout, row.Cell(column)); err == nil {
				steps = append(steps, other.Sub(chosen).Abs().Hours()/24)
			}
		}
	}
	for _, unit := range []heading.Unit{heading.Weeks, heading.Months, heading.Quarters, heading.Days} {
		isOneUnit := func(days float64) bool { return math.Abs(days*float64(unit/heading.Days)-1) < 0.1 }
		if slices.ContainsFunc(steps, isOneUnit) {
			return onePart(unit)
		}
	}
	return heading.Stretch{}
}

func onePart(unit heading.Unit) heading.Stretch {
	return heading.Stretch{Words: "one " + strings.TrimSuffix(unit.String(), "s"), Years: 1 / float64(unit)}
}
