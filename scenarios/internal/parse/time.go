package parse

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/exact-edr/edr/scenarios/internal/curve"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
)

var timeKeys = []string{"years", "months", "weeks", "days"}

// shortest is the least follow-up, in years: about an hour.
const shortest = 1e-4

// thousandsOfDays matches 1,156. Nobody gives a day to three decimals.
var thousandsOfDays = lazy.Compile(`^[1-9]\d?,\d{3}$`)

// inYears reads a time in the given unit. It may be 0.
func inYears(n *node, unit string) (float64, bool) {
	if unit == "days" && thousandsOfDays().MatchString(n.Printed()) {
		n = n.Holding(strings.Replace(n.Printed(), ",", "", 1))
	}
	value, ok := n.Number(0, 1e15)
	years := value / float64(curve.Units[unit])
	const longestUsual = 20_000 // days; 30.437 is more likely a month
	switch {
	case ok && unit == "days" && n.HasThreeDecimals() && 1000*value < longestUsual:
		n.Fail("%s %s could be %g or %.0f days; write the second with no point, or the first as %[2]s0",
			n.Name, n, value, 1000*value)
	case ok && years > maxYears:
		n.Fail("%s %s is past %d years, the limit on follow-up; check the unit", n.Name, n, maxYears)
	case ok && years > 0 && years < shortest:
		n.Fail("%s %s is under an hour; check the unit", n.Name, n)
	default:
		return years, ok
	}
	return 0, false
}

// duration reads a number of years, a time such as 38 months or 2 years 6 months, or a mapping such as {months: 6}.
func duration(n *node) (float64, bool) {
	if parts := yearsAndMonths().FindStringSubmatch(n.Printed()); parts != nil {
		years, hasYears := inYears(n.Holding(parts[1]), "years")
		months, hasMonths := inYears(n.Holding(parts[2]), "months")
		return years + months, hasYears && hasMonths
	}
	if !n.IsMap() {
		number, unit := withUnit(n)
		return inYears(number, cmp.Or(unit, "years"))
	}
	f, known := n.Fields(timeKeys...)
	if time := f.OneOf(timeKeys...); time != nil {
		return inYears(time, time.Name)
	}
	if known {
		n.Fail("%s has no time; give years, months or days", n.Name)
	}
	return 0, false
}

// horizons reads further times in order, and whether they are even cycles.
func (p *parser) horizons(n *node) (times []float64, cycles bool) {
	if n.Has("every") != nil || n.Has("to") != nil {
		return p.cycles(n), true
	}
	if n != nil && strings.Contains(n.String(), ",") {
		n.Fail("horizons must be a list in brackets, as [%s]", n)
		return nil, false
	}
	items := n.Items(maxHorizons)
	if hasDecimalCommas(items) {
		n.Fail("horizons seems to use commas as decimal marks, but in [ ] each comma starts a new time; " +
			"write decimals with a point, as [1.5, 2.5]")
		return nil, false
	}
	for _, item := range items {
		if years, ok := item.Positive(duration(item)); ok {
			times = append(times, years)
		}
	}
	slices.Sort(times)
	return times, false
}

// hasDecimalCommas spots [1,5, 2,5]: only some commas have a space, and the numbers that they part repeat or fall.
func hasDecimalCommas(items []*node) bool {
	var spaced, unspaced, disordered bool
	for i := 1; i < len(items); i++ {
		before, item := items[i-1], items[i]
		a, errA := strconv.ParseFloat(before.String(), 64)
		b, errB := strconv.ParseFloat(item.String(), 64)
		if errA != nil || errB != nil {
			continue
		}
		isGlued := item.Line == before.Line && item.Column == before.Column+len(before.String())+len(",")
		unspaced = unspaced || isGlued
		spaced = spaced || !isGlued
		disordered = disordered || b <= a
	}
	return spaced && unspaced && disordered
}

func (p *parser) cycles(n *node) []float64 {
	f, known := n.Fields("every", "to")
	every, everyOK := f.Get("every").Positive(duration(f.Get("every")))
	to, toOK := duration(f.Get("to"))
	if known && len(f) < 2 {
		n.Fail("horizons needs both `every` and `to`, as in {every: 0.25, to: 40}")
	}
	if !everyOK || !toOK {
		return nil
	}
	count := math.Floor(to/every + 1e-3)
	switch {
	case count > maxHorizons:
		n.Fail("this makes %.0f horizons, and the limit is %d; use longer cycles", count, maxHorizons)
		return nil
	case count < 1:
		n.Fail("`to` is before the end of the first cycle; raise it")
		return nil
	case !p.countRows(n, int(count)):
		return nil
	case math.Abs(to/every-count) <= 1e-3:
		every = to / count // 0.083333 means a month
	default:
		p.warn("cycles-uneven", "%.6g years is not a whole number of cycles of %.6g, so the last one ends at %.6g",
			to, every, count*every)
	}
	times := make([]float64, int(count))
	for i := range times {
		times[i] = float64(i+1) * every
	}
	return times
}
