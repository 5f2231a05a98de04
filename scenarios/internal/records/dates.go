package records

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/exact-edr/edr/lifetables/grid"
)

const (
	daysPerYear         = 365.25
	firstYear, lastYear = 1800, 2100
)

// A written date is its parts, before it is known which of two is the day.
type written struct {
	year, month, day int  // 0 for a part that is left out
	isOpen           bool // month and day are the first and second numbers, and may be the other way round
	isShort          bool // the year has two digits
}

// scanDate reads 2005-03-12, 12/03/2005, 12 Mar 2005, March 12, 2005, 12MAR2005 and
// 20050312, each with any weekday and time of day, and 2005-03, 03/2005, 200503 and 2005.
func scanDate(cell string) (w written, ok bool) {
	var numbers, widths [3]int
	count, named := 0, 0
	for rest := withoutClock(asWhole(cell)); rest != ""; {
		run, isDigits := leadingRun(rest)
		rest = withoutMarks(rest[len(run):])
		if isDigits && count < len(numbers) && len(run) <= 8 {
			numbers[count], _ = strconv.Atoi(run) // they are digits
			widths[count] = len(run)
			count++
			continue
		}
		month, isMonth := grid.ParseMonth(run)
		if !isMonth && isPadding(run) {
			continue
		}
		if !isMonth || named != 0 {
			return w, false
		}
		named = int(month)
	}
	a, b, c := numbers[0], numbers[1], numbers[2]
	switch {
	case count == 1 && widths[0] == 4:
		return written{year: a, month: named}, true
	case named != 0 && count == 2 && widths[0] == 4:
		return written{year: a, month: named, day: b}, b > 0
	case named != 0 && count == 1:
		return written{year: a, month: named, isShort: true}, widths[0] == 2
	case named != 0:
		return written{year: b, month: named, day: a, isShort: widths[1] != 4}, count == 2 && a > 0
	case count == 1:
		return packedDate(a, widths[0])
	case count == 2 && strings.ContainsAny(cell, ".,"): // 2005.3 is no month
		return w, false
	case count == 2 && widths[0] == 4:
		return yearFirst(a, b, unknownPart)
	case count == 2:
		return written{year: b, month: a}, a > 0 && widths[1] == 4
	case count == 3 && widths[0] == 4:
		return yearFirst(a, b, c)
	}
	return written{year: c, month: a, day: b, isOpen: true, isShort: widths[2] != 4}, count == 3 && a > 0 && b > 0
}

// unknownPart is what cancer registries write for a month or a day that is not known.
const unknownPart = 99

func yearFirst(year, month, day int) (written, bool) {
	switch {
	case month == unknownPart:
		return written{year: year}, day == unknownPart
	case day == unknownPart:
		return written{year: year, month: month}, month > 0
	}
	return written{year: year, month: month, day: day}, month > 0 && day > 0
}

// packedDate reads digits with no marks. A century is no month, so 12032005 has its year last.
func packedDate(digits, width int) (written, bool) {
	switch century := digits / 100 % 100; {
	case width == 6:
		return yearFirst(digits/100, digits%100, unknownPart)
	case (width == 7 || width == 8) && century >= firstYear/100 && century < lastYear/100:
		w := written{year: digits % 10000, month: digits / 1000000, day: digits / 10000 % 100, isOpen: true}
		return w, w.month > 0 && w.day > 0
	case width == 8:
		return yearFirst(digits/10000, century, digits%100)
	}
	return written{}, false
}

var padding = strings.Fields("st nd rd th 年 月 日 mon tue wed thu fri sat sun " +
	"monday tuesday wednesday thursday friday saturday sunday")

// isPadding accepts a word that adds nothing to a date.
func isPadding(word string) bool { return slices.Contains(padding, strings.ToLower(word)) }

// asWhole takes off the ".0" that pandas puts after whole numbers, in a column that has blanks.
func asWhole(cell string) string {
	if whole, found := strings.CutSuffix(cell, ".0"); found && strings.Trim(whole, "0123456789") == "" {
		return whole
	}
	return cell
}

func withoutClock(cell string) string {
	colon := strings.IndexByte(cell, ':')
	if colon < 0 {
		// In Finland and Denmark a time has a point: 12.3.2005 14.30.
		if date, clock, _ := strings.Cut(cell, " "); len(date) >= len("1.1.2005") && strings.Contains(clock, ".") {
			return date
		}
		return cell
	}
	if start := strings.LastIndexAny(cell[:colon], " T"); start > 0 && colon-start <= 3 {
		return cell[:start]
	}
	return cell[:colon] // SAS writes 12MAR2005:14:30
}

// leadingRun returns the digits, or else the word, that a text starts with. It is never empty.
func leadingRun(text string) (run string, isDigits bool) {
	isDigits = isDigit(text[0])
	end := 1
	for end < len(text) && isDigit(text[end]) == isDigits && (isDigits || !isMark(text[end])) {
		end++
	}
	return text[:end], isDigits
}

func isDigit(b byte) bool { return b >= '0' && b <= '9' }

// isMark accepts what stands between the parts of a date.
func isMark(b byte) bool { return b == '-' || b == '/' || b == '.' || b == ' ' || b == ',' }

func withoutMarks(text string) string {
	for text != "" && isMark(text[0]) {
		text = text[1:]
	}
	return text
}

// A moment is a day, or a longer span that holds it, in days since 1970.
type moment struct {
	first, last float64
	year        int
}

func (m moment) middle() float64 { return (m.first + m.last) / 2 }

func daysOf(t time.Time) float64 { return float64(t.Unix()) / (24 * 60 * 60) }

func dateOf(year, month, day int) time.Time {
	return time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
}

var errNoDate = errors.New("is not a possible date; write it as 2005-03-12")

func dayOf(date time.Time) moment {
	days := daysOf(date)
	return moment{days, days, date.Year()}
}

// momentIn reads a written date, with its day and month in the order of the given one of DateForms.
// A year of two digits is the last such year up to the latest.
func momentIn(cell, form string, latest int) (moment, error) {
	w, ok := scanDate(cell)
	if w.isShort {
		ok = ok && w.year < 100
		w.year = latest - (latest-w.year)%100
	}
	if w.isOpen && form == dayFirst {
		w.month, w.day = w.day, w.month
	}
	date := dateOf(w.year, max(w.month, 1), max(w.day, 1))
	isPastMonth := w.day > 31 || w.day > 28 && date.Day() != w.day
	if !ok || w.year < firstYear || w.year > lastYear || w.month > 12 || isPastMonth {
		return moment{}, errNoDate
	}
	m := moment{daysOf(date), daysOf(date), w.year}
	switch {
	case w.month == 0:
		m.last = daysOf(date.AddDate(1, 0, -1))
	case w.day == 0:
		m.last = daysOf(date.AddDate(0, 1, -1))
	}
	return m, nil
}

// decimalYearIn reads a time such as 2005.192.
func decimalYearIn(cell string) (moment, bool) {
	year, ok := decimalIn(cell)
	days := (year - 1970) * daysPerYear
	return moment{days, days, int(year)}, ok && year >= firstYear && year <= lastYear
}

// decimalIn reads digits with at most one decimal mark, which is a point or a comma.
func decimalIn(cell string) (float64, bool) {
	for i := range len(cell) {
		if !isDigit(cell[i]) && cell[i] != '.' && cell[i] != ',' {
			return 0, false
		}
	}
	number, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	return number, err == nil
}
