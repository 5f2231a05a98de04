package layout

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
)

// A Measure is what a column of figures holds.
type Measure int

// The measures that labels can name.
const (
	Unnamed     Measure = iota
	Probability         // q, of dying
	Rate                // m
	Surviving           // p = 1 − q
	Survivors           // l
	Deaths
	Population
	CrudeRate  // a bare "rate", which exports print rounded and often without its unit
	Lived      // Lx: person-years lived, or survivors in a header typed with capitals
	Expectancy // e
	Vague      // "mortality", "probability": mortality of some kind
	Unused     // any other function of a life table
)

// A label is what one heading, title or cell says about the figures it covers.
type label struct {
	sex     grid.Sex
	hasSex  bool
	year    int
	measure Measure
	loose   bool // "mortality rate", which is m to demographers and q to actuaries
	per     float64
	rest    bool // has words besides a sex, a year and a unit
}

// or fills what l leaves unsaid from other.
func (l label) or(other label) label {
	if !l.hasSex {
		l.sex, l.hasSex = other.sex, other.hasSex
	}
	if l.year == 0 {
		l.year = other.year
	}
	if l.measure == Unnamed || l.measure == Vague && other.measure != Unnamed ||
		l.measure == CrudeRate && (other.measure == Probability || other.measure == Rate) {
		l.measure, l.loose = other.measure, other.loose
	}
	if l.per == 0 {
		l.per = other.per
	}
	return l
}

// describe reads a heading or a cell. With letters, a lone m or f is a sex.
func describe(text string, letters bool) label {
	var l label
	l.year, _ = ParseYear(text)
	text = respell(text)
	l.per, _ = grid.ParsePer(text)
	var rest []string
	var sexes [3]bool
	words := grid.Words(text)
	for _, word := range words {
		sex, isSex := grid.ParseSex(word)
		switch {
		case isSex && (len(word) > 1 || letters && sex != grid.Both) && (word != "all" && word != "man" || len(words) == 1):
			sexes[sex] = true
		case !slices.Contains([]string{"sex", "sexes", "per"}, word) && strings.Trim(word, "0123456789") != "":
			rest = append(rest, word)
		}
	}
	l.rest = len(rest) > 0
	l.sex, l.hasSex = grid.Both, sexes != [3]bool{}
	if sexes[grid.Male] != sexes[grid.Female] {
		if l.sex = grid.Male; sexes[grid.Female] {
			l.sex = grid.Female
		}
	}
	l.measure, l.loose = measureOf(text, rest)
	return l
}

// respell parts the words that headings run together: MaleQx, qxm, qₓ, 1000qx, qx*1000.
func respell(text string) string {
	text = strings.ReplaceAll(text, "ₓ", "x")
	if len(text) > 30 {
		return text
	}
	text = humps.ReplaceAllString(text, "$1 $2")
	text = gluedSex.ReplaceAllString(text, "$1 $2")
	return multiple.ReplaceAllString(text, "$2$3 per $1$4")
}

// describeTitle reads a line of prose, where "population" or "deaths" is no
// measure and "total" is no sex.
func describeTitle(text string) label {
	l := describe(dates.ReplaceAllString(text, ""), false)
	if !slices.Contains([]Measure{Probability, Rate, Surviving, Survivors}, l.measure) {
		l.measure = Unnamed
	}
	l.hasSex = l.hasSex && (l.sex != grid.Both || !l.rest)
	return l
}

// SexOf returns the one sex that a table's name or description mentions.
func SexOf(text string) (grid.Sex, bool) {
	l := describeTitle(text)
	return l.sex, l.hasSex
}

var (
	dates    = regexp.MustCompile(`(?i)\b(last modified|last updated|release|published|downloaded|exported|generated|retrieved|accessed|printed|created|stand:|copyright).*|©.*|\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4}`)
	humps    = regexp.MustCompile(`([a-z]{2})([A-Z])`)
	gluedSex = regexp.MustCompile(`(?i)^([qml]x)([mf])$`)
	multiple = regexp.MustCompile(`(?i)(1,?000|100,?000) ?[*×·]? ?([qm]\(?x\)?)|([qm]\(?x\)?) ?[*×·x] ?(1,?000|100,?000)`)
	periods  = regexp.MustCompile(`(?:^|[^\d.,])((?:1[789]|2[01])\d\d)(?:\s?(?:[-–—/]|to)\s?(\d{4}|\d\d))?\b`)
)

// ParseYear finds the one calendar year in text. A period such as 2017-2019 or
// 2020/22 counts as its middle year.
func ParseYear(text string) (int, bool) {
	if value, err := strconv.ParseFloat(text, 64); err == nil && value >= 1700 && value < 2200 && value == math.Trunc(value) {
		return int(value), true
	}
	year := 0
	for _, match := range periods.FindAllStringSubmatch(strings.ReplaceAll(text, "_", " "), -1) {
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
