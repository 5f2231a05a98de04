package yamlnode

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
)

// Text reads text of at most the given number of bytes.
func (n *Node) Text(most int) (string, bool) {
	if !n.is(yaml.ScalarNode, "text") {
		return "", false
	}
	text := strings.TrimSpace(n.yaml.Value)
	if text == "" {
		n.Fail("%s is blank; give text, or remove the key", n.Name)
	} else if len(text) > most {
		n.Fail("%s is longer than %d characters, the limit; shorten it", n.Name, most)
	}
	return text, text != "" && len(text) <= most
}

// Choice reads one of the given words, in any letter case.
func (n *Node) Choice(choices ...string) (string, bool) {
	text, ok := n.Text(200)
	if text = strings.ToLower(text); ok && !slices.Contains(choices, text) {
		n.Fail("%s %q is not known%s", n.Name, n, Suggest(text, choices))
		return "", false
	}
	return text, ok
}

// Bool reads true or false, or yes or no.
func (n *Node) Bool() (value, ok bool) {
	word, ok := n.Choice("true", "false", "yes", "no")
	return word == "true" || word == "yes", ok
}

// scalar returns the text of a value that should be a number.
func (n *Node) scalar() (string, bool) {
	if !n.is(yaml.ScalarNode, "a number") {
		return "", false
	}
	return n.Printed(), true
}

// parse reads a finite decimal number. A comma is a decimal mark or, in a
// count, a thousands mark; where it could be either it is refused.
func (n *Node) parse(text string, count bool) (float64, bool) {
	text = strings.TrimSpace(text)
	if value, err := strconv.ParseFloat(text, 64); err == nil && math.Abs(value) <= 1e15 && !strings.ContainsAny(text, "xX_") {
		return value + 0, true
	}
	if !grid.IsNumber(text) || !strings.ContainsAny(text[len(text)-1:], "0123456789") {
		n.Fail("%s %q is not a number; write digits, such as 12 or 0.5", n.Name, n)
		return 0, false
	}
	read := new(grid.Numbers).Value
	if count {
		read = new(grid.Numbers).Count
	}
	value, err := read(text)
	if err != nil {
		n.Fail("%s %v", n.Name, err)
	} else if math.Abs(value) > 1e15 {
		n.Fail("%s %s is too large; check it", n.Name, n)
		return 0, false
	}
	return value, err == nil
}

// quotient reads a number, or one number over another.
func (n *Node) quotient(text string) (float64, bool) {
	above, below, isFraction := strings.Cut(text, "/")
	value, ok := n.parse(above, isFraction)
	if !ok || !isFraction {
		return value, ok
	}
	divisor, ok := n.parse(below, true)
	if ok && divisor < 1e-9 {
		n.Fail("%s %s divides by zero or less; check it", n.Name, n)
		return 0, false
	}
	if ok && threeDecimals().MatchString(above) && !threeDecimals().MatchString(below) && divisor >= 100 {
		n.failUnclearPoint(above)
		return 0, false
	}
	return value / divisor, ok
}

func (n *Node) failUnclearPoint(figure string) {
	figure = strings.TrimSpace(figure)
	n.Fail("%s %q may have a point for thousands; write %s as %s, or as %[3]s0 if it has decimals",
		n.Name, n, figure, strings.Replace(figure, ".", "", 1))
}

// Number reads a number, or a fraction such as 1/12, between two bounds.
func (n *Node) Number(low, high float64) (float64, bool) {
	text, ok := n.scalar()
	if !ok {
		return 0, false
	}
	value, ok := n.quotient(text)
	if ok && (value < low || value > high) {
		n.Fail("%s %s is out of range; the limits are %g and %g", n.Name, n, low, high)
		return 0, false
	}
	return value, ok
}

// Amount reads a quantity of people or person-time, which need not be whole.
func (n *Node) Amount() (float64, bool) {
	text, ok := n.scalar()
	if !ok {
		return 0, false
	}
	value, ok := n.parse(text, true)
	switch {
	case ok && value != 0 && value < 1e-9:
		n.Fail("%s %s is negative or too small; give an amount of 0 or more", n.Name, n)
	case ok && isDottedThousands(text):
		n.Fail("%s %s could be %g or %g; write it as one of those", n.Name, n, value, 1000*value)
	default:
		return value, ok
	}
	return 0, false
}

// Count reads a whole number of people.
func (n *Node) Count() (float64, bool) {
	value, ok := n.Amount()
	if ok && value != math.Trunc(value) {
		n.Fail("%s %s is not a whole number; give a count of people, with no point for thousands", n.Name, n)
		return 0, false
	}
	return value, ok
}

// Positive faults a value of 0, passing on the result of another reader.
func (n *Node) Positive(value float64, ok bool) (float64, bool) {
	if ok && value == 0 {
		n.Fail("%s is 0; give a value above 0", n.Name)
		return 0, false
	}
	return value, ok
}

// IsProportion reports whether the value is written as a percentage or a fraction.
func (n *Node) IsProportion() bool { return strings.ContainsAny(n.yaml.Value, "%/") }

// Proportion reads 150%, 1.5 or 3/2.
func (n *Node) Proportion() (float64, bool) {
	value, ok := n.SignedProportion()
	if ok && value < 0 {
		n.Fail("%s %s is negative; check it", n.Name, n)
		return 0, false
	}
	return value, ok
}

// SignedProportion is a Proportion that may be negative.
func (n *Node) SignedProportion() (float64, bool) {
	text, ok := n.scalar()
	if !ok {
		return 0, false
	}
	text, percent := strings.CutSuffix(text, "%")
	if percent {
		text = strings.Replace(text, ",", ".", 1)
	}
	value, ok := n.quotient(text)
	if percent {
		value /= 100
	}
	return value, ok
}

// Share reads 75%, 0.75 or 412/650. A bare number above 1 could be a count or a percent.
func (n *Node) Share() (float64, bool) {
	value, ok := n.Proportion()
	switch {
	case !ok || value <= 1:
		return value, ok
	case n.IsProportion():
		n.Fail("%s %s is above 100%%; check it", n.Name, n)
	case value <= 100:
		n.Fail("%s %s is above 1; write %[2]s%% or %.10g, or for a count %[2]s/TOTAL", n.Name, n, value/100)
	default:
		n.Fail("%s %s is above 1; write a count as %[2]s/TOTAL, or a share as 75%% or 0.75", n.Name, n)
	}
	return 0, false
}

// isDottedThousands spots 15.000, which in much of Europe is fifteen thousand.
func isDottedThousands(text string) bool {
	return len(text) <= 7 && text[0] != '0' && strings.HasSuffix(text, ".000")
}

var perForm = lazy.Compile(`(?i)^(.+?)(?: per |/)\s*([\d,. _]+?)\s*(?:(?:person|patient|people)[- ]?(?:years?|yrs?)|py|a year|per year|/year)?$`)

// yearlyPercent matches the end of "3.2% per year".
var yearlyPercent = lazy.Compile(
	`(?i)% ?(?:(?:per |a |/ ?)(?:(?:person|patient)[- ])?(?:year|yr|annum)|annually|yearly)$`)

// HasUnit reports whether a rate is written with its unit.
func (n *Node) HasUnit() bool {
	return n.IsProportion() || strings.Contains(strings.ToLower(n.yaml.Value), " per ") || strings.HasSuffix(n.yaml.Value, "‰")
}

// Quantity reads a number of either sign, as 0.03, 3%, 30‰ or "30 per 1000".
func (n *Node) Quantity() (float64, bool) {
	text, ok := n.scalar()
	if !ok {
		return 0, false
	}
	if match := perForm().FindStringSubmatch(text); match != nil {
		return n.ratePer(match[1], match[2])
	}
	per := 1.0
	text = yearlyPercent().ReplaceAllString(text, "%")
	if rest, ok := strings.CutSuffix(text, "%"); ok {
		text, per = rest, 100
	} else if rest, ok := strings.CutSuffix(text, "‰"); ok {
		text, per = rest, 1000
	} else if n.HasUnit() {
		n.Fail("%s %q is not understood; write it per person-year, as 0.03 or 30 per 1000", n.Name, n)
		return 0, false
	}
	value, ok := n.parse(text, false)
	return value / per, ok
}

// ratePer reads the two sides of "30 per 1000". A mark that parts thousands on the right does so on the left too.
func (n *Node) ratePer(above, below string) (float64, bool) {
	isDotted, hasCommas := isDottedThousands(below), strings.Contains(below, ",000")
	if isDotted {
		below = strings.Replace(below, ".", "", 1)
	}
	per, ok := n.Positive(n.parse(below, true))
	if !ok {
		return 0, false
	}
	if threeDecimals().MatchString(above) && (isDotted || per >= 100_000 && !hasCommas) {
		n.failUnclearPoint(above)
		return 0, false
	}
	value, ok := n.parse(above, hasCommas)
	if ok && value > per && threeDecimals().MatchString(below) {
		n.Fail("%s %q is above 1 a year; if the point marks thousands, leave it out", n.Name, n)
		return 0, false
	}
	return value / max(per, 1e-9), ok
}

// Optional returns a pointer to a value that was read, or nil.
func Optional(value float64, ok bool) *float64 {
	if !ok {
		return nil
	}
	return &value
}
