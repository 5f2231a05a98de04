package lexicon

import (
	_ "embed"
	"slices"
	"strconv"
	"strings"

	"github.com/exact-edr/edr/lifetables/internal/lazy"
)

// A Stretch is a run of calendar years, or a part of one. The zero value is none.
type Stretch struct {
	Words string // as written, in lower case
	Years float64
}

// monthNames has a line for each month: its names, a colon, and the short ones that could be other words.
//
//go:embed months.txt
var monthNames string

const longestStretch = 20 // years; a longer run is of a projection or a standard

var (
	runOfYears  = lazy.Compile(`\b((?:19|20)\d\d) ?(?:[-–—/]|to|through|and|bis|a|au|al|tot|t/m) ?(\d{4}|\d\d)\b`)
	wholeYear   = lazy.Compile(`\b(?:year|12 months|twelve months) (?:end|to\b)`)
	partsOfYear = []struct {
		pattern lazy.Pattern
		years   float64
	}{
		{lazy.Compile(`\bq[1-4] ?(?:19|20)\d\d|(?:19|20)\d\d[ -]?q[1-4]\b|` +
			`\b(?:quarter|quartal|trimestre|kwartaal|winter|summer)\b`), 0.25},
		{lazy.Compile(`\bh[12] (?:19|20)\d\d|\b(?:(?:first|second) half|halbjahr|semestre)\b`), 0.5},
		{lazy.Compile(`\b(?:week|woche|semaine|semana|settimana) (?:\d\d?\b|end)`), 7 / 365.25},
	}
)

// FindStretch finds "2017-2021", "January 2020", "March to May" or "Q1 2020". One day, or one year, is no stretch.
func FindStretch(text string) Stretch {
	text = strings.ReplaceAll(Fold(text[:min(len(text), maxText)]), "_", " ")
	months := findMonths(split(text))
	switch {
	case wholeYear().MatchString(text):
		return Stretch{}
	case len(months) > 1:
		return between(months[0], months[len(months)-1])
	case len(months) == 1 && !months[0].hasDay:
		return Stretch{months[0].words, 1.0 / 12}
	}
	for _, part := range partsOfYear {
		if words := part.pattern().FindString(text); words != "" {
			return Stretch{words, part.years}
		}
	}
	return findRun(text)
}

// findRun finds a run of years. 2019/20 is one financial year.
func findRun(text string) Stretch {
	match := runOfYears().FindStringSubmatch(text)
	if match == nil {
		return Stretch{}
	}
	first, _ := strconv.Atoi(match[1]) // digits, by the pattern
	last, _ := strconv.Atoi(match[2])
	years := last - first + 1
	if len(match[2]) == 2 {
		years = (last-first%100+100)%100 + 1
	}
	if years < 2 || years > longestStretch || years == 2 && strings.Contains(match[0], "/") {
		return Stretch{}
	}
	return Stretch{match[0], float64(years)}
}

// A month is one that a text names.
type month struct {
	words        string
	number, year int // from 1; year is 0 if none follows
	hasDay       bool
}

func findMonths(tokens []token) (months []month) {
	numberAt := func(i int) int {
		if i < 0 || i >= len(tokens) {
			return 0
		}
		number, _ := strconv.Atoi(tokens[i].folded) // 0 for a word
		return number
	}
	isDay := func(i int) bool { return numberAt(i) >= 1 && numberAt(i) <= 31 }
	isSure := false
	for i, t := range tokens {
		number, isShort := monthNumber(t.folded)
		if number == 0 {
			continue
		}
		m := month{words: t.folded, number: number}
		// "1st July" and "1 de julio" have a short word after the day.
		m.hasDay = isDay(i-1) || isDay(i+1) || isDay(i-2) && len(tokens[i-1].folded) == 2 && numberAt(i-1) == 0
		for _, year := range []int{numberAt(i + 2), numberAt(i + 1)} {
			if year >= 1900 {
				m.year, m.words = year, t.folded+" "+strconv.Itoa(year)
			}
		}
		isSure = isSure || !isShort || m.year != 0
		months = append(months, m)
	}
	if !isSure && len(months) < 2 {
		return nil
	}
	return months
}

func monthNumber(word string) (number int, isShort bool) {
	for line := range strings.Lines(monthNames) {
		number++
		if !strings.Contains(line, word) {
			continue
		}
		names := strings.Fields(line)
		if i := slices.Index(names, word); i >= 0 {
			return number, i > slices.Index(names, ":")
		}
	}
	return 0, false
}

// between returns the stretch from one month through another, unless that is a year.
func between(first, last month) Stretch {
	months := (last.number-first.number+12)%12 + 1
	if first.year != 0 && last.year != 0 {
		months = 12*(last.year-first.year) + last.number - first.number + 1
	}
	if first.hasDay && first.number == last.number && months > 1 {
		months-- // 1 July to 1 July
	}
	if months == 12 || months < 1 {
		return Stretch{}
	}
	return Stretch{first.words + " to " + last.words, float64(months) / 12}
}
