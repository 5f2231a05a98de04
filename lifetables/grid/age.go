package grid

import (
	"cmp"
	"fmt"
	"html"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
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
	ageToken  = regexp.MustCompile(`\d+(?:[.,]0+\b)?|\pL+|<=|>=|\S`)
	footnotes = regexp.MustCompile(`\s*(\((?:[a-z]|\d)\)|\[note \d+\]|[*†¹²³]+)$`)
	halfOpen  = regexp.MustCompile(`^\[(\d+), ?(\d+)\)$`)
)

// ageSigns maps the words of a label to one sign each; fillers map to nothing.
var ageSigns = func() map[string]string {
	signs := map[string]string{}
	for sign, words := range map[string]string{
		"":  "age ages aged agegroup year years yr yrs y old of and or than jahr jahre jahren und oder an ans et ou de año años _ ' exact",
		"-": "- – — − ‐ ‑ to through bis à",
		"<": "< under below less younger unter moins lt agelt",
		"≤": "≤ <= le",
		"+": "+ ≥ >= plus up mehr älter ge más",
		">": "> over above older more über gt",
		"T": "all total totals insgesamt overall",
		"U": "not stated unknown unk ns unbekannt",
	} {
		for word := range strings.FieldsSeq(words) {
			signs[word] = sign
		}
	}
	return signs
}()

// ParseAge reads an age label in any common spelling: 65, 0–1, "<1 year",
// 85+, "100 and over", "1 Jahr", Y_GE85, "All ages". A band is returned as
// written; Untouch settles its upper edge.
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
	shape, n := ageShape(label)
	var age Age
	switch shape {
	case "N":
		age = Age{n[0], n[0], SingleAge}
	case "N-N":
		age = Age{n[0], n[1], AgeBand}
	case "N-<N", "N<N":
		age = Age{n[0], n[1] - 1, AgeBand}
	case "<N":
		age = Age{0, n[0] - 1, AgesUnder}
	case "≤N", "N<":
		age = Age{0, n[0], AgesUnder}
	case "N+", "N>", "+N", "N-", "N+>":
		age = Age{n[0], MaxAge, AgesFrom}
	case ">N":
		age = Age{n[0] + 1, MaxAge, AgesFrom}
	case "T", "TT":
		age = Age{0, MaxAge, AllAges}
	case "U", "UU":
		age = Age{0, MaxAge, UnknownAge}
	default:
		return Age{}, false
	}
	return age, age.From <= age.To && age.From < MaxAge && age.To <= MaxAge
}

// ageShape reduces a label to its signs, with N for each number.
func ageShape(label string) (shape string, numbers []int) {
	text := footnotes.ReplaceAllString(strings.Join(strings.Fields(strings.ToLower(html.UnescapeString(label))), " "), "")
	text = halfOpen.ReplaceAllString(text, "$1-<$2")
	if before, after, ok := strings.Cut(text, ", "); ok && strings.HasPrefix(before, "age ") {
		text = after // "Age at time of death, 1 to 4 years"
	} else if before, after, ok := strings.Cut(text, ":"); ok && strings.HasPrefix(before, "y") {
		text = after // "Y_LT1:Less than 1 year"
	}
	afterWord := false
	for _, token := range ageToken.FindAllString(text, -1) {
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
		sign, known := ageSigns[token]
		if !known {
			return "", nil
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
