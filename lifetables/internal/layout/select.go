package layout

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/lifetables/internal/lazy"
	"github.com/exact-edr/edr/lifetables/internal/lexicon"
)

// A timing places a column of a select table. A figure in the row of age x is
// filed under x + shift: the age at selection for a select rate, and otherwise the attained age.
type timing struct {
	policyYear int // from 1, or 0 for ultimate rates
	shift      int
}

var (
	// selectSymbol matches q[x], q[x]+1, q[x-1]+1 and l[x]+1.
	selectSymbol = lazy.Compile(`[qlp]\[x(?:-(\d\d?))?\](?:\+(\d\d?))?`)
	// ultimateSymbol matches qx+2 and l(x+2).
	ultimateSymbol = lazy.Compile(`^(?:1,?000)?[qlp]\(?x\+(\d\d?)\)?$`)
	bareSymbol     = strings.NewReplacer(" ", "", "_", "", "{", "", "}", "", "−", "-", "–", "-", "ₓ", "x")
)

// symbolTiming reads a heading in the notation of select tables.
func symbolTiming(text string) (timing, bool) {
	text = bareSymbol.Replace(strings.ToLower(text))
	number := func(digits string) int {
		n, _ := strconv.Atoi(digits) // 0 where the symbol has none
		return n
	}
	if match := selectSymbol().FindStringSubmatch(text); match != nil {
		return timing{policyYear: number(match[2]) + 1, shift: -number(match[1])}, true
	}
	if match := ultimateSymbol().FindStringSubmatch(text); match != nil {
		return timing{shift: number(match[1])}, true
	}
	return timing{}, false
}

// durationOf reads a heading such as "3", "Duration 3", "Year 3", "3+" or "Ultimate".
func durationOf(text string) (duration int, isUltimate, ok bool) {
	duration = -1
	for _, term := range lexicon.Terms(text) {
		switch {
		case term.Is("numeral") && duration < 0 && term.Number < 100:
			duration = int(term.Number)
		case term.Is("ultimate", "plus"):
			isUltimate = true
		case !term.Is("time", "year", "years", "filler", "qx", "male", "female"):
			return 0, false, false
		}
	}
	return duration, isUltimate, isUltimate || duration >= 0
}

var errSelectAge = errors.New("its columns are durations of a select table, " +
	"but it does not say which age each row is; head the ages `Issue age` or `Attained age`, " +
	"or name one column of ultimate rates with `columns: {qx: NUMBER}`")

// findDurations recognises a select table, by its symbols or by columns
// headed with durations. With onlyOne the user has picked a single column.
func (b *block) findDurations(onlyOne bool) error {
	if b.across >= 0 {
		return nil
	}
	hasSymbols := false
	for i := range b.values {
		for _, text := range b.values[i].texts {
			if t, ok := symbolTiming(text); ok {
				b.values[i].timing, hasSymbols = t, true
			}
		}
	}
	b.keepAttainedAges()
	if onlyOne && b.values[0].policyYear > 0 {
		v := &b.values[0]
		v.timing = timing{shift: v.shift + v.policyYear - 1}
	}
	if hasSymbols || onlyOne {
		return nil
	}
	for start := 0; start < len(b.values); {
		run := durationRun(b.values[start:])
		if len(run) > 0 {
			if err := b.placeDurations(run); err != nil {
				return err
			}
		}
		start += max(len(run), 1)
	}
	return nil
}

// keepAttainedAges leaves qx+2 where it is, if it stands after a column of its own ages, x+2.
func (b *block) keepAttainedAges() {
	for i := range b.values {
		v := &b.values[i]
		isSelectBeside := func(w valueColumn) bool { return w.policyYear > 0 && w.ageColumn == v.ageColumn }
		isAfterOwnAges := v.ageColumn != b.values[0].ageColumn && !slices.ContainsFunc(b.values, isSelectBeside)
		if isAfterOwnAges && b.values[0].policyYear > 0 {
			v.shift = 0
		}
	}
}

// durationRun returns the first columns, if they count up from 0 or 1. The last may be "Ultimate".
func durationRun(values []valueColumn) []valueColumn {
	first, _, ok := durationOf(values[0].heading)
	if !ok || first != 0 && first != 1 {
		return nil
	}
	n := 1
	for ; n < len(values); n++ {
		duration, isUltimate, ok := durationOf(values[n].heading)
		if isUltimate {
			return values[:n+1]
		}
		if !ok || duration != first+n {
			break
		}
	}
	if n < 3 { // two columns headed 1 and 2 are more often the sexes
		return nil
	}
	return values[:n]
}

// placeDurations sets the timing of a run of durations, whose last column is the ultimate one.
func (b *block) placeDurations(run []valueColumn) error {
	ages := b.own(run[0].ageColumn)
	has := func(axis heading.Axis) bool {
		return slices.ContainsFunc(ages, func(h heading.Heading) bool {
			return h.Axis == axis || axis == heading.Entry && strings.Contains(h.Text, "[x]")
		})
	}
	if has(heading.Entry) == has(heading.Attained) {
		return errSelectAge
	}
	if _, isUltimate, _ := durationOf(run[len(run)-1].heading); !isUltimate && has(heading.Entry) {
		return errors.New("its select rates are followed by no ultimate ones; add a last column headed `Ultimate`")
	}
	for i := range run {
		v := &run[i]
		v.policyYear = (i + 1) % len(run)
		switch isUltimate := v.policyYear == 0; {
		case isUltimate && has(heading.Entry):
			v.shift = i
		case !isUltimate && has(heading.Attained):
			v.shift = -i
		}
		if v.measure == Unnamed {
			v.rest, v.ByDuration = false, true
		}
		v.Period, v.Span = 0, 0
	}
	return nil
}
