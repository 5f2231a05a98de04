package abstract

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/report/internal/doc"
)

// fixed writes a value with the given decimals. It first rounds away the last
// digits, on which processors differ, so that 0.125 rounds the same way on all.
func fixed(value float64, decimals int) string {
	if !(math.Abs(value) < 1e15) {
		return strconv.FormatFloat(value, 'e', 2, 64)
	}
	var digitRoom, textRoom [32]byte
	digits := digitsOf(digitRoom[:], math.Abs(value), decimals)
	whole := len(digits) - decimals
	text := textRoom[:0]
	if value < 0 && slices.Max(digits) > '0' {
		text = append(text, '-')
	}
	for i, digit := range digits {
		switch {
		case i == whole:
			text = append(text, '.')
		case whole > 4 && i > 0 && i < whole && (whole-i)%3 == 0:
			text = append(text, ',')
		}
		text = append(text, digit)
	}
	return string(text)
}

// digitsOf returns those of a size, without the point: at least one more than the decimals.
func digitsOf(room []byte, size float64, decimals int) []byte {
	if isNearTie(size, decimals) {
		digits := strconv.AppendFloat(room[:0], doc.Round(size, 11)*(1+1e-14), 'f', decimals, 64)
		return slices.DeleteFunc(digits, func(c byte) bool { return c == '.' })
	}
	digits := strconv.AppendInt(room[:0], int64(math.Round(size*math.Pow10(decimals))), 10)
	for len(digits) <= decimals {
		digits = slices.Insert(digits, 0, '0')
	}
	return digits
}

// isNearTie reports whether digits past the 11th could change how a value rounds. Rounding them away is slow.
func isNearTie(value float64, decimals int) bool {
	whole, fraction := math.Modf(math.Abs(value) * math.Pow10(decimals))
	return whole > 1e7 || math.Abs(fraction-0.5) < 1e-3
}

// significant writes at least the given significant digits, and never an exponent for a usual value.
func significant(value float64, digits int) string {
	size := math.Abs(doc.Round(value, digits))
	switch {
	case size < 1e-12:
		return "0"
	case size < 1e-7:
		return strconv.FormatFloat(doc.Round(value, 9), 'e', digits-1, 64)
	}
	return fixed(value, max(0, digits-1-int(math.Floor(math.Log10(size)+1e-9))))
}

// plain writes a figure that was given, without padding zeros.
func plain(value float64) string {
	if whole := int(value); float64(whole) == value && whole >= 0 && whole < 10_000 {
		return strconv.Itoa(whole)
	}
	text := significant(value, 4)
	if math.Abs(value) >= 100 {
		text = fixed(value, 1)
	}
	if strings.Contains(text, ".") && !strings.Contains(text, "e") {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return text
}

// scaled writes a rate in its unit with about three digits.
func scaled(value float64) string {
	switch size := math.Abs(doc.Round(value, 3)); {
	case size >= 10:
		return fixed(value, 1)
	case size >= 0.1 || size < 1e-6:
		return fixed(value, 2)
	}
	return significant(value, 2)
}

func perThousand(rate float64) string { return scaled(1000 * rate) }

// ratio has two decimals, until they would be mere noise.
func ratio(value float64) string {
	if math.Abs(doc.Round(value, 4)) >= 100 {
		return fixed(value, 0)
	}
	return hundredths(value)
}

func hundredths(value float64) string { return fixed(value, 2) }

func tenths(value float64) string { return fixed(value, 1) }

// percent keeps enough decimals to tell a share from 0 and from 100%.
func percent(share float64) string {
	if gap := doc.Round(min(math.Abs(share), math.Abs(1-share)), 6); gap > 1e-9 && gap < 0.005 {
		return fixed(100*share, 2) + "%"
	}
	return fixed(100*share, 1) + "%"
}

func signed(text string) string {
	if strings.HasPrefix(text, "-") || strings.Trim(text, "0.%") == "" {
		return text
	}
	return "+" + text
}

// maybe writes a value that may be absent.
func maybe(value *float64, format func(float64) string) string {
	if value == nil {
		return ""
	}
	return format(*value)
}

func between(l *engine.Limits, format func(float64) string) string {
	if l == nil {
		return ""
	}
	return format(l.Low) + " to " + format(l.High)
}

// withLimits writes "7.56 (5.10 to 10.2)".
func withLimits(value float64, l *engine.Limits, format func(float64) string) string {
	if l == nil {
		return format(value)
	}
	return format(value) + " (" + between(l, format) + ")"
}

// span writes a time in the unit that a study would use.
func span(years float64) string {
	isWhole := func(x float64) bool { return math.Abs(x-math.Round(x)) < 1e-6 }
	count, unit := years, "year"
	switch {
	case years < 1 && isWhole(years*120):
		count, unit = years*12, "month"
	case years < 2 && isWhole(years*365.25):
		count, unit = years*365.25, "day"
	case !isWhole(years*4) && !isWhole(years*10) && isWhole(years*120):
		count, unit = years*12, "month"
	}
	if text := plain(count); text != "1" {
		return text + " " + unit + "s"
	}
	return "1 " + unit
}

// timeCell writes a time under a heading of years: as those, unless it was typed as a few days or months.
func timeCell(years float64) string {
	if hundredths := 100 * years; years < 1 && math.Abs(hundredths-math.Round(hundredths)) > 1e-6 {
		return strings.TrimSuffix(span(years), " years")
	}
	return plain(years)
}

func pValue(p float64) string {
	if math.IsNaN(p) {
		return ""
	}
	if p < 0.001 {
		return "< 0.001"
	}
	return fixed(p, 3)
}

// pEquals writes "p = 0.249" or "p < 0.001".
func pEquals(p float64) string {
	if p < 0.001 {
		return "p " + pValue(p)
	}
	return "p = " + pValue(p)
}

func bar(l *engine.Limits, scale float64) *[2]float64 {
	if l == nil {
		return nil
	}
	return &[2]float64{scale * l.Low, scale * l.High}
}

// listInWords writes "a, b and c".
func listInWords(items []string, conjunction string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
}
