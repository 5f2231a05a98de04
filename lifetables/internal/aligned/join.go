package aligned

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A bond says whether a word goes on with the cell before it.
type bond func(before, next word) bool

// joined returns the cells that a bond makes of some words.
func joined(words []word, binds bond) []word {
	cells := make([]word, 0, len(words))
	for _, w := range words {
		if last := len(cells) - 1; last >= 0 && binds(cells[last], w) {
			cells[last] = cells[last].with(w)
		} else {
			cells = append(cells, w)
		}
	}
	return cells
}

// isNear binds all words that a single space parts.
func isNear(_, next word) bool { return !next.isApart }

// marksThousands binds "121" and "400".
func marksThousands(before, next word) bool {
	group, decimals := next.text[:min(3, len(next.text))], next.text[min(3, len(next.text)):]
	if next.isApart || len(group) < 3 || !areDigits(group) || strings.IndexAny(decimals+".", "., ") != 0 {
		return false
	}
	lead, _, _ := strings.Cut(before.text, " ")
	return lead != "" && len(lead) <= 3 && lead[0] != '0' && strings.Trim(before.text, digits+" ") == ""
}

// groupsDecimals binds "0.002" and "22", as the SI prints 0.00222.
func groupsDecimals(before, next word) bool {
	isFraction := strings.HasPrefix(before.text, "0.") || strings.HasPrefix(before.text, "0,")
	if !isFraction || next.isApart || len(next.text) > 3 || !areDigits(next.text) {
		return false
	}
	groups := strings.Split(before.text[len("0."):], " ")
	return !slices.ContainsFunc(groups, func(group string) bool { return len(group) != 3 })
}

// groupsDigits binds the parts of one figure.
func groupsDigits(before, next word) bool {
	return marksThousands(before, next) || groupsDecimals(before, next)
}

// mayShareCell binds what one cell can hold: "85 and over", "0 - 14", "14 (0.1)", "121 400" or a date and its time,
// but not two figures.
func mayShareCell(before, next word) bool {
	if next.isApart {
		return false
	}
	last := before.last()
	areFigures := isFigure(last) && !strings.HasSuffix(last, ",") && next.isFigure && !opensBracket(next.text)
	return !areFigures || groupsDigits(before, next) || strings.Contains(next.text, ":")
}

func opensBracket(text string) bool { return strings.IndexAny(text, "([") == 0 }

// isUnit binds "(months)" to "Time", and R's "95%" and "CI" to "lower".
func isUnit(_, next word) bool {
	return !next.isApart && (opensBracket(next.text) || next.text == "%" || next.text == "CI" || isLevel(next.text))
}

// byCapitals parts headings such as "Age group No. of deaths" at their capitals, where several have one.
// A short word is taken for a symbol with a column of its own, as "qx" is.
func byCapitals(words []word) []word {
	links := []string{"of", "at", "per", "in", "to"}
	capitals := 0
	for _, w := range words {
		if startsWith(w.text, unicode.IsUpper) {
			capitals++
		}
	}
	return joined(words, func(before, next word) bool {
		if capitals < 2 || next.isApart || !startsWith(before.text, unicode.IsUpper) {
			return isUnit(before, next)
		}
		isSymbol := len(next.text) <= 3 || strings.ContainsAny(next.text, "._[(+")
		isPlainWord := !isSymbol && startsWith(next.text, unicode.IsLower)
		isLinked := slices.Contains(links, before.last()) || slices.Contains(links, next.text)
		return isPlainWord || isLinked || isUnit(before, next)
	})
}

func startsWith(text string, is func(rune) bool) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return is(first)
}
