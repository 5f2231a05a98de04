package notes

import (
	"math"
	"strconv"
	"strings"
)

// Number writes a figure as a paper would: to six significant digits with no
// padding zeros, and from 10,000 up with its thousands marked.
func Number(value float64) string {
	const leastPlain, mostPlain = 1e-4, 9999 // between these, %g has no exponent and no thousands are marked
	if value >= leastPlain && value <= mostPlain {
		return strconv.FormatFloat(value, 'g', 6, 64)
	}
	if math.Abs(value) >= 1e5 {
		value = math.Round(value)
	} else {
		value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', 6, 64), 64) // it was just written
	}
	text := strconv.FormatFloat(value+0, 'f', -1, 64)
	if value < 1e4 {
		return text
	}
	for i := strings.IndexByte(text+".", '.') - 3; i > 0; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// Percent writes a share as a percentage.
func Percent(share float64) string { return Number(100*share) + "%" }

// Years writes a time in the unit that a study would use.
func Years(years float64) string {
	isWhole := func(x float64) bool { return math.Abs(x-math.Round(x)) < 1e-6 }
	count, unit := math.Round(1000*years)/1000, "year"
	switch {
	case isWhole(years*10) && years >= 1:
	case isWhole(years * 120):
		count, unit = years*12, "month"
	case isWhole(years * 365.25):
		count, unit = years*365.25, "day"
	}
	if Number(count) == "1" {
		return "1 " + unit
	}
	return Number(count) + " " + unit + "s"
}
