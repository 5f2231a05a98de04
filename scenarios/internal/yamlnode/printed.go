package yamlnode

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/exact-edr/edr/scenarios/internal/lazy"
)

// This file reads figures as papers print them.

// Holding returns a node in the same place that holds other text, such as one part of its own.
func (n *Node) Holding(text string) *Node {
	part := *n
	part.yaml = &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: text}
	return &part
}

// Printed returns all of a scalar's text, or "" for any other node.
func (n *Node) Printed() string {
	if n == nil || n.IsBlank() {
		return ""
	}
	return withPoints(strings.TrimSpace(n.yaml.Value))
}

// withPoints turns the raised decimal points of some journals, as in 62·4, into plain ones.
func withPoints(text string) string { return strings.ReplaceAll(text, "·", ".") }

// HasThreeDecimals reports whether a number, such as 12.450, could have a point for its thousands.
func (n *Node) HasThreeDecimals() bool { return threeDecimals().MatchString(n.Printed()) }

var (
	threeDecimals = lazy.Compile(`^\s*[1-9]\d{0,2}\.\d{3}\s*$`)
	leadingNumber = lazy.Compile(`^[-+−]?(?:\d[\d.,]*|\.\d+)(?:[eE][-+]?\d+)?`)
	// fromTo parts 54-71, 70% to 80% and -2 – 5.
	fromTo       = lazy.Compile(`^([-−]?\.?\d.*?)\s*(?:\sto\s|[–—]|\s[-−]\s)\s*(.+)$`)
	hyphenated   = lazy.Compile(`^([-−]?\.?\d[\d.,]*(?:%| [a-z]+)?)[-−‐‑](.+)$`)
	perThousands = lazy.Compile(`^/ ?10{0,2}[, ]?000($|\D)`)
	threeMore    = lazy.Compile(`^\d{3}($|\D)`)
)

// Split parts a scalar into the number that opens it and what follows, such as its unit.
func (n *Node) Split() (number, rest string) {
	text := n.Printed()
	if isPlainNumber(text) {
		return text, ""
	}
	number = leadingNumber().FindString(text)
	return number, text[len(number):]
}

// isPlainNumber reports whether a text is only digits and points, as most figures are, and opens with a digit.
func isPlainNumber(text string) bool {
	isOther := func(r rune) bool { return r != '.' && (r < '0' || r > '9') }
	return text != "" && text[0] != '.' && !strings.ContainsFunc(text, isOther)
}

// LastDigit returns the unit of a share's last typed digit, at most 0.01: 0.001
// for 72.7%. It is 0 for a fraction, which is exact.
func (n *Node) LastDigit() float64 {
	number, rest := n.Split()
	if strings.Contains(rest, "/") {
		return 0
	}
	digits, exponent, _ := strings.Cut(strings.ToLower(number), "e")
	power, _ := strconv.Atoi(exponent) // 0 if there is none
	if point := strings.LastIndexAny(digits, ".,"); point >= 0 {
		power -= len(digits) - point - 1
	}
	if strings.Contains(rest, "%") {
		power -= 2
	}
	return min(math.Pow10(power), 0.01)
}

// IsPair reports whether the node is a list, or text such as 54-71.
func (n *Node) IsPair() bool { return n.IsList() || n.halves() != nil }

func (n *Node) halves() []*Node {
	match := fromTo().FindStringSubmatch(n.Printed())
	if match == nil {
		match = hyphenated().FindStringSubmatch(n.Printed())
	}
	if match == nil {
		return nil
	}
	low, high := n.Holding(match[1]), n.Holding(match[2])
	// In 70-80% the unit serves both.
	if number, unit := high.Split(); number != "" && low.IsBare() && !strings.HasPrefix(unit, "/") {
		low = n.Holding(match[1] + unit)
	}
	return []*Node{low, high}
}

// IsBare reports whether a scalar is a number with nothing after it.
func (n *Node) IsBare() bool {
	number, rest := n.Split()
	return number != "" && rest == ""
}

// Pair reads [low, high], or low-high, with the given reader.
func (n *Node) Pair(read func(*Node) (float64, bool)) (low, high float64, ok bool) {
	return n.PairAround(nil, read)
}

// PairAround is Pair for the limits of a figure. Bare numbers that lie either
// side of the figure's own take its unit, as in 62% with [59, 65].
func (n *Node) PairAround(figure *Node, read func(*Node) (float64, bool)) (low, high float64, ok bool) {
	if n == nil {
		return 0, 0, false
	}
	items := n.halves()
	if n.IsList() && len(n.yaml.Content) == 2 {
		items = n.List(2)
	}
	if items == nil {
		n.Fail("%s must be two values in brackets, as [low, high]", n.Name)
		return 0, 0, false
	}
	_, unit := figure.Split()
	isOutside := figure.value() < items[0].value() || figure.value() > items[1].value()
	// The 500 of 375/500 is no unit, but the 1000 of 30/1000 with [25, 36] is.
	isUnit := !strings.HasPrefix(unit, "/") || perThousands().MatchString(unit) && items[1].value() > 1
	if isUnit && !isOutside {
		for i, item := range items {
			if item.IsBare() {
				items[i] = item.Holding(item.Printed() + unit)
			}
		}
	}
	low, lowOK := read(items[0])
	high, highOK := read(items[1])
	if lowOK && highOK && low > high {
		n.Fail("%s runs backwards; write [%s, %s]", n.Name, items[1], items[0])
		return 0, 0, false
	}
	return low, high, lowOK && highOK
}

// value returns the number that opens a scalar, whatever its unit, or NaN.
func (n *Node) value() float64 {
	number, _ := n.Split()
	value, err := strconv.ParseFloat(strings.NewReplacer(",", ".", "−", "-").Replace(number), 64)
	if err != nil {
		return math.NaN()
	}
	return value
}

// withThousands returns a mapping's keys and values, with any number that YAML
// split at a mark of thousands put back together: {size: 4,537}.
func withThousands(mapping *yaml.Node) []*yaml.Node {
	if mapping.Style&yaml.FlowStyle == 0 || !slices.ContainsFunc(mapping.Content, isBlank) {
		return mapping.Content
	}
	content := make([]*yaml.Node, 0, len(mapping.Content))
	for i := 0; i+1 < len(mapping.Content); i += 2 {
		key, value := mapping.Content[i], mapping.Content[i+1]
		if len(content) == 0 || !isBlank(value) || !continues(content[len(content)-1], key) {
			content = append(content, key, value)
			continue
		}
		joined := *content[len(content)-1]
		joined.Value += "," + key.Value
		content[len(content)-1] = &joined
	}
	return content
}

// continues reports whether a key is three digits that follow a number's comma with no space.
func continues(number, key *yaml.Node) bool {
	isPlain := number.Kind == yaml.ScalarNode && number.Style == 0 && key.Style == 0
	isNext := key.Line == number.Line && key.Column == number.Column+len([]rune(number.Value))+1
	endsInDigit := strings.LastIndexAny(number.Value, "0123456789") == len(number.Value)-1
	return isPlain && isNext && number.Value != "" && endsInDigit && threeMore().MatchString(key.Value)
}
