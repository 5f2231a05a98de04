package aligned

import (
	"iter"
	"strings"

	"github.com/exact-edr/edr/lifetables/internal/lazy"
)

// knitted matches what knitr and reprex put before each line of R's output.
const knitted = `^(?:#[#>] )?`

// furniture matches the lines that a program or a page puts round a table, which say nothing of its figures.
var furniture = lazy.Compile(strings.Join([]string{
	// Under the headings of a tibble or a data.table: "<dbl> <chr>".
	knitted + `(?:\s*<[A-Za-z][\w+\[\], :]*>)+\s*$`,
	// Over them: a size, or keys.
	knitted + `(?:# (?:A tibble|A data frame|Groups|Rowwise):|(?:Key|Index|Indices): <)`,
	// "Page 3", "Page 3 of 12" and "- 3 -".
	`^\s*(?:(?i:page|seite|p[aá]gina) \d+(?: ?(?:/|\pL{2,3}) ?\d+)?|[-–—] \d+ [-–—])\s*$`,
}, "|"))

// content yields the lines that say something.
func content(lines iter.Seq2[int, string]) iter.Seq[line] {
	return func(yield func(line) bool) {
		for number, text := range withoutPageNumbers(lines) {
			l := readLine(number, text)
			if len(l.words) == 0 || l.isRule() {
				continue
			}
			isFurniture := !l.isTooLong && !l.words[0].isFigure && furniture().MatchString(text)
			if !isFurniture && !yield(l) {
				return
			}
		}
	}
}

// withoutPageNumbers drops form feeds, blank lines, and a bare number that is the first or last thing on a page.
func withoutPageNumbers(lines iter.Seq2[int, string]) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		var heldNumber int
		var held string // until the next line shows whether the page ends
		isNewPage := false
		for number, text := range lines {
			if onPage := strings.TrimLeft(text, "\f"); onPage != text {
				text, held, isNewPage = onPage, "", true
			}
			if strings.TrimSpace(text) == "" {
				continue
			}
			if held != "" && !yield(heldNumber, held) {
				return
			}
			held = ""
			switch {
			case !mayNumberPage(text):
				if !yield(number, text) {
					return
				}
			case !isNewPage:
				heldNumber, held = number, text
			}
			isNewPage = false
		}
		if held != "" {
			yield(heldNumber, held)
		}
	}
}

// mayNumberPage accepts a bare number, unless it could be the year that labels a section.
func mayNumberPage(text string) bool {
	const firstYear = "1700"
	text = strings.TrimSpace(text)
	return areDigits(text) && (len(text) < len(firstYear) || len(text) == len(firstYear) && text < firstYear)
}
