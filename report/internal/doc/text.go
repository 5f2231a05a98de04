package doc

import (
	"math"
	"strconv"
	"strings"
	"unicode"
)

// Plain returns text that can do nothing but be read. Tabs become spaces, and
// control codes and marks that reorder text become U+FFFD. Line feeds are kept.
func Plain(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r >= ' ' && r < 0x7f || r == '\n':
			return r
		case r == '\t' || r == '\r' || r == '\u2028' || r == '\u2029':
			return ' '
		case unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r):
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// OneLine is Plain, with line feeds as spaces.
func OneLine(text string) string { return strings.ReplaceAll(Plain(text), "\n", " ") }

// Round rounds to significant digits.
func Round(value float64, digits int) float64 {
	var buffer [32]byte
	rounded, err := strconv.ParseFloat(string(strconv.AppendFloat(buffer[:0], value, 'e', digits-1, 64)), 64)
	if err != nil {
		return math.NaN()
	}
	return rounded + 0 // never −0
}
