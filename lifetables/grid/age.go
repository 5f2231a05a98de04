package grid

import (
	"cmp"
	"fmt"
	"html"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/exact-edr/edr/lifetables/internal/lazy"
	"github.com/exact-edr/edr/lifetables/internal/lexicon"
)

// MaxAge is the oldest age that a label may name, and the To of an open band.
const MaxAge = 150

// An Age is a single age or a band of whole ages, both ends included.
type Age struct {
	From, To int
	Kind     AgeKind
}

// AgeKind says how a label was written.
type AgeKind int

// The kinds of age label.
const (
	SingleAge  AgeKind = iota // 65
	AgeBand                   // 65-69
	AgesUnder                 // <50
	AgesFrom                  // 85+
	AllAges                   // Total
	UnknownAge                // Not stated
)

// IsOpen reports whether the band has no upper end.
func (a Age) IsOpen() bool { return a.To == MaxAge }

func (a Age) String() string {
	switch {
	case a.Kind == AllAges:
		return "all ages"
	case a.Kind == UnknownAge:
		return "age not stated"
	case a.IsOpen():
		return fmt.Sprintf("%d+", a.From)
	case a.From == a.To:
		return strconv.Itoa(a.From)
	case a.Kind == AgesUnder:
		return fmt.Sprintf("<%d", a.To+1)
	}
	return fmt.Sprintf("%d-%d", a.From, a.To)
}

var (
	ageToken  = lazy.Compile(`\d+(?:[.,]0+\b)?|\pL+|<=|>=|\S`)
	footnotes = lazy.Compile(`\s*(\((?:[a-z]|\d)\)|\[note \d+\]|[*†‡⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾]+|( ?\.){2,}|…+)$`)
	// A band in a variable's name: age45_64.
	underscored = lazy.Compile(`(\d)_(\d)`)
	// These letters join words in some languages, but at the end they are a slip (7O) or days.
	loneLetter = lazy.Compile(`\d ?[adeo]$`)
	interval   = lazy.Compile(`(?i)^([\[(\]]) ?(-inf|-?\d+(?:\.\d+)?) ?[,;] ?` +
		`(\+?inf|∞|\d+(?:\.\d+)?(?:e\+\d+)?) ?([\])\[])$`)
)

// ParseAge reads an age label in any common spelling: 65, 0–1, "<1 year",
// 85+, "100 and over", "1 Jahr", Y_GE85, "All ages", [65,Inf), (44, 64].
// A band is returned as written; Untouch settles its upper edge.
func ParseAge(label string) (Age, bool) {
	if label == "" || len(label) > 80 {
		return Age{}, false
	}
	if value, err := strconv.ParseFloat(label, 64); err == nil && label[0] != '+' {
		if !(value >= 0 && value < MaxAge) {
			return Age{}, false
		}
		return Age{int(value), int(value), SingleAge}, value == math.Trunc(value)
	}
	if match := interval().FindStringSubmatch(label); match != nil {
		return intervalAge(match[1] == "[", match[2], match[3], match[4] == "]")
	}
	shape, n := ageShape(label)
	var age Age
	switch shape {
	case "N":
		age = Age{n[0], n[0], SingleAge}
	case "N-N":
		age = Age{n[0], n[1], AgeBand}
	case "N-<N", "N<N", "N+-N": // R's "40+ thru 50" cuts exact ages
		age = Age{n[0], n[1] - 1, AgeBand}
	case "<N":
		age = Age{0, n[0] - 1, AgesUnder}
	case "≤N", "N<", "≤-N", "+-N":
		age = Age{0, n[0], AgesUnder}
	case "N+", "N>", "+N", "N-", "N+>", "N++", "N-I", "N+-I":
		age = Age{n[0], MaxAge, AgesFrom}
	case ">N":
		age = Age{n[0] + 1, MaxAge, AgesFrom}
	case "T", "TT":
		age = Age{0, MaxAge, AllAges}
	case "U", "UU", "UUU":
		age = Age{0, MaxAge, UnknownAge}
	default:
		return Age{}, false
	}
	return age, age.From <= age.To && age.From < MaxAge && age.To <= MaxAge
}

// intervalAge returns the whole ages in an interval as R and pandas write it.
func intervalAge(hasLow bool, lowText, highText string, hasHigh bool) (Age, bool) {
	low, _ := strconv.ParseFloat(lowText, 64) // numbers, by the pattern
	high, _ := strconv.ParseFloat(strings.Replace(highText, "∞", "inf", 1), 64)
	from, to := math.Floor(low)+1, math.Ceil(high)-1
	if hasLow {
		from = math.Ceil(low)
	}
	if hasHigh {
		to = math.Floor(high)
	}
	age := Age{int(min(max(from, 0), MaxAge)), int(min(to, MaxAge)), AgeBand}
	if high >= MaxAge {
		age.To, age.Kind = MaxAge, AgesFrom
	}
	return age, age.From <= age.To && age.From < MaxAge
}

// ageShape reduces a label to its signs, with N for each number.
func ageShape(label string) (shape string, numbers []int) {
	text := footnotes().ReplaceAllString(strings.Join(strings.Fields(strings.ToLower(html.UnescapeString(label))), " "), "")
	if before, after, ok := strings.Cut(text, ", "); ok && strings.HasPrefix(before, "age ") {
		text = after // "Age at time of death, 1 to 4 years"
	} else if before, after, ok := strings.Cut(text, ":"); ok && strings.HasPrefix(before, "y") {
		text = after // "Y_LT1:Less than 1 year"
	}
	if loneLetter().MatchString(text) {
		return "", nil
	}
	afterWord := false
	for _, token := range ageToken().FindAllString(underscored().ReplaceAllString(text, "$1-$2"), -1) {
		if token[0] >= '0' && token[0] <= '9' {
			if afterWord && shape != "" && (strings.Contains("NTU", shape[len(shape)-1:]) || shape == "N>") {
				continue // a footnote's number
			}
			whole, _, _ := strings.Cut(strings.Replace(token, ",", ".", 1), ".")
			number, err := strconv.Atoi(whole)
			if err != nil || number > MaxAge {
				return "", nil
			}
			shape, numbers, afterWord = shape+"N", append(numbers, number), false
			continue
		}
		sign, known := lexicon.AgeSign(token)
		if !known {
			return "", nil
		}
		if sign == "1" && shape == "<" { // "under one year"
			sign, numbers = "N", append(numbers, 1)
		}
		shape, afterWord = shape+sign, len(token) > 3 && token[0] >= 'a'
	}
	return shape, numbers
}

// Untouch returns the bands, in the same order, with the upper edge taken off
// where edges touch: 40-50, 50-60, 60-70 are 40-49, 50-59, 60-69.
func Untouch(bands []Age) []Age {
	sorted := slices.SortedFunc(slices.Values(bands), func(a, b Age) int {
		return cmp.Or(a.From-b.From, a.To-b.To)
	})
	sorted = slices.Compact(sorted)
	open, touches := map[Age]bool{}, 0
	for i, band := range sorted {
		if band.From == band.To || band.IsOpen() {
			continue
		}
		if i+1 < len(sorted) && sorted[i+1].From == band.To {
			open[band] = true
			touches++
		} else if i+1 == len(sorted) && i > 0 && open[sorted[i-1]] {
			// The last band follows the style of the rest; 0-1 alone sets no style.
			open[band] = touches > 1 || sorted[i-1].To > 1
		}
	}
	result := slices.Clone(bands)
	for i, band := range result {
		if open[band] {
			result[i].To--
		}
	}
	return result
}
