package parse

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/exact-edr/edr/scenarios/internal/lazy"
)

var (
	// shortPeriod matches 1994-98, whose last year has only two digits.
	shortPeriod = lazy.Compile(`^(\d\d)(\d\d) ?[-–—] ?(\d\d)$`)
	// datedYear matches a year with its month and perhaps its day: "Jan 2005", "1 March 2005", "March 1, 2005".
	datedYear = lazy.Compile(`(?i)(?:\b\d\d? )?\b(?:jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec)[a-z]*\.?` +
		`(?: \d\d?)?,? (\d{4})\b`)
)

// entry reads one year, or the first and the last.
func entry(n *node) *[2]int {
	if n == nil {
		return nil
	}
	if years := datedYear().ReplaceAllString(n.Printed(), "$1"); years != n.Printed() {
		n = n.Holding(years)
	}
	if match := shortPeriod().FindStringSubmatch(n.String()); match != nil {
		century, _ := strconv.Atoi(match[1]) // digits, by the pattern
		if match[3] < match[2] {
			century++
		}
		if century > 20 {
			n.Fail("entry %q seems to be a month; write one year as %s%s, or the first and last as 1990-1999",
				n, match[1], match[2])
			return nil
		}
		n = n.Holding(fmt.Sprintf("%s%s-%d%s", match[1], match[2], century, match[3]))
	}
	if !n.IsPair() {
		if strings.ContainsAny(n.String(), "-–/") {
			n.Fail("entry %q is not understood; write one year as 1995, or the first and last as 1990-1999", n)
		} else if first, ok := year(n); ok {
			return &[2]int{first, first}
		}
		return nil
	}
	first, last, ok := n.Pair(func(n *node) (float64, bool) {
		value, ok := year(n)
		return float64(value), ok
	})
	if !ok {
		return nil
	}
	return &[2]int{int(first), int(last)}
}
