package lexicon

import (
	"math"
	"strconv"
	"strings"

	"github.com/exact-edr/edr/lifetables/internal/lazy"
)

var periods = lazy.Compile(`(?:^|[^\d.,])((?:1[789]|2[01])\d\d)(?:\s?(?:[-–—/]|to|bis|à)\s?(\d{4}|\d\d))?\b`)

// Year finds the one calendar year in text. A period such as 2017-2019 or
// 2020/22 counts as its middle year.
func Year(text string) (int, bool) {
	value, err := strconv.ParseFloat(text, 64)
	if err == nil && value >= 1700 && value < 2200 && value == math.Trunc(value) {
		return int(value), true
	}
	year := 0
	for _, match := range periods().FindAllStringSubmatch(strings.ReplaceAll(text, "_", " "), -1) {
		first, _ := strconv.Atoi(match[1]) // digits, by the pattern
		last, _ := strconv.Atoi(match[2])  // 0 where there is no second year
		if len(match[2]) == 2 {
			if last += first / 100 * 100; last < first {
				last += 100
			}
		}
		if last >= first && last-first <= 20 {
			first = (first + last) / 2
		}
		if year != 0 && year != first {
			return 0, false
		}
		year = first
	}
	return year, year != 0
}
