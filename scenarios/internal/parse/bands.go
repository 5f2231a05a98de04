package parse

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/lifetables/grid"
)

func (p *parser) bands(n *node) (bands engine.Bands) {
	entries, ok := n.Entries(`a mapping such as {"<50": 20%, 50-69: 55%, 70+: 25%}`)
	if len(entries) > grid.MaxAge {
		n.FailKey("there are more bands than ages; merge them")
		return bands
	}
	total, marked, whole := 0.0, 0, true
	if !ok || !p.clean(func() {
		for _, entry := range entries {
			band, ok := grid.ParseAge(entry.Name)
			if !ok || band.Kind >= grid.AllAges || band.From > maxAge {
				entry.FailKey("%.40q is not an age band; write it as 55, 40-49, \"<50\" or 70+", entry.Name)
			}
			entry.Name = "band " + entry.Name
			entry = bandFigure(entry)
			read := entry.Amount
			if entry.IsProportion() {
				read, marked = entry.Share, marked+1
			}
			value, _ := read()
			bands.Ages, bands.Shares = append(bands.Ages, band), append(bands.Shares, value)
			total, whole = total+value, whole && value == math.Trunc(value)
		}
	}) {
		return bands
	}
	bands.Ages = grid.Untouch(bands.Ages)
	for i, a := range bands.Ages {
		overlaps := func(b grid.Age) bool { return a.From <= b.To && b.From <= a.To }
		if j := slices.IndexFunc(bands.Ages[:i], overlaps); j >= 0 {
			entries[i].FailKey("%s overlaps %s; correct one of them", entries[i].Name, entries[j].Name)
		}
	}
	p.warnOfGaps(bands.Ages)
	if marked == 0 {
		p.warnOfBandsAgainstPercents(entries, total)
	}
	if step := evenStep(bands.Ages); step > 1 {
		p.warn("bands-exact-ages", "the ages under `bands` rise in steps of %d, and were taken as exact ages; "+
			"if each starts a band, write it as %d-%d", step, bands.Ages[1].From, bands.Ages[1].From+step-1)
	}
	isCounts := marked == 0 && total > 0 && (whole || math.Abs(total-100) <= 2)
	if isCounts || p.addsUp(n, total) {
		for i := range bands.Shares {
			bands.Shares[i] /= total
		}
	}
	return bands
}

// bandCount returns nil unless a band holds a count with its percent, as in "400 (20%)" or "400 (20.0)".
func bandCount(entry *node) *printedCount {
	entry = entry.Holding(strings.Replace(entry.Printed(), "(<", "(", 1)) // "<1%" is within a point of 1%
	return cmp.Or(splitCount(entry), splitBareCount(entry))
}

// bandFigure returns a band's figure without any percent beside it.
func bandFigure(entry *node) *node {
	if both := bandCount(entry); both != nil {
		return both.count
	}
	return entry
}

// warnOfBandsAgainstPercents spots a count that was mistyped, or a band that was left out.
func (p *parser) warnOfBandsAgainstPercents(entries []*node, total float64) {
	for _, entry := range entries {
		both := bandCount(entry)
		if both == nil {
			continue
		}
		if fraction, share := both.contradiction(total); fraction != nil {
			p.warn("count-against-percent", "the counts of the age bands were used, but in %s %s is %.1f%%, not %s; "+
				"check that no band was left out", entry.Name, fraction, 100*share, both.percent)
			return
		}
	}
}

// warnOfGaps spots a band that was left out.
func (p *parser) warnOfGaps(ages []grid.Age) {
	ages = slices.SortedFunc(slices.Values(ages), func(a, b grid.Age) int { return a.From - b.From })
	for i := 1; i < len(ages); i++ {
		below, above := ages[i-1], ages[i]
		if below.Kind != grid.SingleAge && above.Kind != grid.SingleAge && above.From-below.To > 2 {
			p.warn("bands-gap", "no band holds ages %d to %d, so nobody was taken to be of those ages; "+
				"add that band, with 0 if it was empty", below.To+1, above.From-1)
		}
	}
}

// warnOfBandsAgainstSize spots counts of people by age that do not add up to the cohort.
func (p *parser) warnOfBandsAgainstSize(bands *node, size float64) {
	entries, _ := bands.Entries("")
	total := 0.0
	for _, entry := range entries {
		if entry = bandFigure(entry); entry.IsProportion() {
			return
		}
		count, _ := entry.Amount()
		total += count
	}
	if isPercents := math.Abs(total-100) <= 2; total > 2 && !isPercents && math.Abs(total/size-1) > 0.05 {
		p.warn("bands-against-size", "the age bands count %.0f people, but the size is %.0f; "+
			"check that no band was left out", total, size)
	}
}

// evenStep returns the step of three or more single ages that rise evenly, after 0 and 1 if it has both; or else 0.
func evenStep(ages []grid.Age) int {
	var starts []int
	for _, age := range ages {
		if age.Kind == grid.SingleAge {
			starts = append(starts, age.From)
		} else if !age.IsOpen() {
			return 0
		}
	}
	slices.Sort(starts)
	if len(starts) > 2 && starts[0] == 0 && starts[1] == 1 {
		starts = starts[2:]
	}
	if len(starts) < 3 {
		return 0
	}
	step := starts[1] - starts[0]
	for i := 2; i < len(starts); i++ {
		if starts[i]-starts[i-1] != step {
			return 0
		}
	}
	return step
}
