package parse

import (
	"strings"

	"github.com/exact-edr/edr/scenarios/internal/lazy"
)

var (
	unitWords = map[string]lazy.Pattern{
		"years":  lazy.Compile(`^(years?|yrs?|y)\.?$`),
		"months": lazy.Compile(`^(months?|mos?|mths?)\.?$`),
		"weeks":  lazy.Compile(`^(weeks?|wks?|w)\.?$`),
		"days":   lazy.Compile(`^(days?|d)\.?$`),
	}
	yearsAndMonths = lazy.Compile(`(?i)^(\d+) ?(?:years?|yrs?|y),? ?(?:and )?(\d|1[01]) ?(?:months?|mos?|mths?|m)$`)
	// spreadOfTime is the SD in 4.2 ± 3.1 years, which nothing needs.
	spreadOfTime = lazy.Compile(`^\s*(±|\+/-)\s*[\d.,]+`)
	// spreadInBrackets is the same in 50 months (IQR 20-70).
	spreadInBrackets = lazy.Compile(`(?i)\s*[(\[](iqr|range|sd)\b[^)\]]*[)\]]`)
)

// withUnit parts 38 months into its number and the name of its unit. With no unit it returns the node as it is.
func withUnit(n *node) (number *node, unit string) {
	figure, rest := n.Split()
	if figure == "" || rest == "" {
		return n, ""
	}
	rest = strings.ToLower(strings.Trim(spreadOfTime().ReplaceAllString(rest, ""), " -"))
	if unit := unitNamed(rest); unit != "" {
		return n.Holding(figure), unit
	}
	return n, ""
}

// unitNamed returns the unit of time that a word in lower case names, or "".
func unitNamed(word string) string {
	if word == "" {
		return ""
	}
	for unit, words := range unitWords {
		if words().MatchString(word) {
			return unit
		}
	}
	return ""
}

// statedTime reads a time above 0 under a key that does not name its unit, so that it needs its own.
func statedTime(n *node) (float64, bool) {
	if strings.HasSuffix(n.Name, "_follow_up") && spreadInBrackets().MatchString(n.Printed()) {
		n = n.Holding(spreadInBrackets().ReplaceAllString(n.Printed(), ""))
	}
	if n.IsBare() {
		n.Fail("%s %s has no unit; write %[2]s months or %[2]s years", n.Name, n)
		return 0, false
	}
	return n.Positive(duration(n))
}

// timeOf returns the key that holds a row's time.
func timeOf(f fields) *node {
	if f.Get("years") != nil && f.Get("months") != nil {
		f.Get("months").FailKey("years and months cannot both be given; write the whole time in one of them, " +
			"as `months: 30` for 2 years and 6 months")
		return f.Get("years")
	}
	return f.OneOf(timeKeys...)
}

// rowTime reads the value of years, months or days, which may repeat that unit.
func rowTime(n *node) (float64, bool) {
	if _, rest := n.Split(); rest != "" && n.IsPair() {
		n.Fail("%s %s is not a number but an interval; give its end, with the figure from entry to then, "+
			"or with the interval's own `died` and `withdrawn`", n.Name, n)
		return 0, false
	}
	number, unit := withUnit(n)
	if unit != "" && unit != n.Name {
		n.Fail("%s is given in %s; write the number under the key of its unit: years, months, weeks or days",
			n.Name, unit)
		return 0, false
	}
	return inYears(number, n.Name)
}
