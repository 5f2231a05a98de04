package grid

import (
	"html"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Words splits a label into lower-case runs of letters and digits, so that
// "Person-Years" and "person_years" compare equal.
func Words(label string) []string {
	return strings.FieldsFunc(strings.ToLower(html.UnescapeString(label)), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r)
	})
}

// HasWord reports whether any of a label's Words is one of the wanted ones.
func HasWord(label string, wanted ...string) bool {
	return slices.ContainsFunc(Words(label), func(word string) bool { return slices.Contains(wanted, word) })
}

// Sex is male, female, or both together.
type Sex int

// The sexes, in the order that tables list them.
const (
	Male Sex = iota
	Female
	Both
)

func (s Sex) String() string { return [...]string{"male", "female", "both"}[s] }

// ParseSex reads a cell that holds only a sex, as a word or a letter. It does
// not read 1 and 2, which publishers assign both ways.
func ParseSex(cell string) (Sex, bool) {
	if _, label, coded := strings.Cut(cell, ":"); coded {
		cell = label
	}
	switch word := strings.TrimPrefix(strings.Join(Words(cell), " "), "sex "); word {
	case "m", "man", "mle":
		return Male, true
	case "f", "w", "woman", "fmle":
		return Female, true
	case "t", "b", "all", "btsx", "total", "both sexes", "all sexes", "all persons", "male and female", "males and females":
		return Both, true
	case "male", "males", "men", "boys", "männlich", "maennlich", "männer", "homme", "hommes", "masculin", "hombres", "maschi", "mannen":
		return Male, true
	case "female", "females", "women", "girls", "weiblich", "frauen", "femme", "femmes", "féminin", "mujeres", "femmine", "vrouwen":
		return Female, true
	case "both", "persons", "unisex", "insgesamt", "ensemble":
		return Both, true
	}
	return Both, false
}

var perUnit = regexp.MustCompile(`(?i)(?:\b|_)(?:per|pro|je|pour|por)[ _]*(hundred thousand|thousand|mille|hundred|cent|million|100k|1(?:[,. \x{a0}_]?0)+)|/ ?(1(?:[,. ]?0){2,})\b|(%|‰|percent)`)

// ParsePer finds the unit in a label such as "Rate per 100,000" or "qx (%)".
func ParsePer(label string) (float64, bool) {
	match := perUnit.FindStringSubmatch(label)
	if match == nil {
		return 0, false
	}
	switch unit := strings.ToLower(match[1] + match[2] + match[3]); unit {
	case "%", "percent", "cent", "hundred":
		return 100, true
	case "‰", "thousand", "mille":
		return 1e3, true
	case "hundred thousand", "100k":
		return 1e5, true
	case "million":
		return 1e6, true
	default:
		per, err := strconv.ParseFloat("1"+strings.Repeat("0", strings.Count(unit, "0")), 64)
		return per, err == nil
	}
}
