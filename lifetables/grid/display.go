package grid

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/exact-edr/edr/lifetables/internal/lazy"
)

// A display writes a workbook's numbers as their formats show them, but unrounded.
type display struct {
	epoch   time.Time
	formats map[string][]section
}

func newDisplay(from1904 bool) *display {
	d := &display{epoch: time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC), formats: map[string][]section{}}
	if from1904 {
		d.epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	return d
}

// A section is the part of a format code that serves some of the numbers.
type section struct {
	relation      string // with bound, a condition such as [>=85]
	bound         float64
	before, after string // literal text
	hasDigits     bool
	percent       bool
	thousands     int    // commas after the digits, each of which divides by 1000
	calendar      string // the letters of a date
}

var formatToken = lazy.Compile(`(?is)"[^"]*"|\[[^\]]*\]|[\\_*].|general|e[+-]|.`)

var condition = lazy.Compile(`^\[(<=|>=|<>|<|>|=)(-?[\d.]+)\]$`)

func parseFormat(code string) []section {
	const longest = 255 // as in Excel
	sections := []section{{}}
	for _, token := range formatToken().FindAllString(code[:min(len(code), longest)], -1) {
		s := &sections[len(sections)-1]
		switch lower := strings.ToLower(token); {
		case token == ";":
			sections = append(sections, section{})
		case token[0] == '[':
			if match := condition().FindStringSubmatch(token); match != nil {
				s.relation = match[1]
				s.bound, _ = strconv.ParseFloat(match[2], 64) // a malformed bound is 0
			}
		case token == "0" || token == "#" || token == "?" || token == "@" || lower == "general":
			s.hasDigits, s.thousands, s.after = true, 0, ""
		case token == ",":
			s.thousands++
		case token == "%":
			s.percent = true
		case lower == "y" || lower == "m" || lower == "d":
			s.calendar += lower
		case token == "." || token[0] == '_' || token[0] == '*':
		case s.hasDigits:
			s.after += strings.Trim(token, `"\`)
		default:
			s.before += strings.Trim(token, `"\`)
		}
	}
	return sections
}

func (s section) serves(value float64) bool {
	return s.relation == "" ||
		value < s.bound && strings.Contains(s.relation, "<") ||
		value > s.bound && strings.Contains(s.relation, ">") ||
		value == s.bound && strings.Contains(s.relation, "=")
}

func (d *display) number(value float64, code string) string {
	if code == "" || code == "General" {
		return digits(value)
	}
	if d.formats[code] == nil {
		d.formats[code] = parseFormat(code)
	}
	for _, s := range d.formats[code] {
		if s.serves(value) {
			return d.show(value, s)
		}
	}
	return digits(value)
}

func (d *display) show(value float64, s section) string {
	// From 1800, since LibreOffice counts back from its epoch, to 9999.
	const firstDay, lastDay = -36_522, 2_958_465
	literal := strings.TrimSpace(s.before + s.after)
	switch {
	case strings.ContainsAny(s.calendar, "yd") && !s.hasDigits && value >= firstDay && value <= lastDay:
		date := d.epoch.AddDate(0, 0, int(math.Floor(value)))
		if strings.Trim(s.calendar, "y") == "" {
			return date.Format("2006")
		}
		return date.Format(time.DateOnly)
	case s.percent:
		return percent(value * 100)
	case literal == "%":
		return percent(value)
	case literal == "‰":
		return percent(value / 10)
	case literal == "" && s.hasDigits:
		return digits(value / math.Pow(1000, float64(s.thousands)))
	}
	label := s.before
	if s.hasDigits {
		label += digits(value) + s.after
	}
	// Other words round a number, such as a currency or "years", add nothing to it.
	if age, ok := ParseAge(label); ok && age.Kind != SingleAge && age.Kind < AllAges && !strings.HasPrefix(label, "+") {
		return label
	}
	return digits(value)
}

func percent(value float64) string { return strconv.FormatFloat(value, 'g', 15, 64) + "%" }

// digits writes a number to the 15 figures that a spreadsheet shows, in a form
// that no decimal comma elsewhere in the file can change.
func digits(value float64) string {
	value = withoutNoise(value)
	if value == math.Trunc(value) && math.Abs(value) < 1e15 {
		return strconv.FormatInt(int64(value), 10)
	}
	text := strconv.FormatFloat(value, 'g', 15, 64)
	if point := strings.IndexByte(text, '.'); point == len(text)-4 && math.Abs(value) >= 1 && math.Abs(value) < 1000 {
		text += "0" // 1.2340 cannot be taken for 1234
	}
	return text
}

// withoutNoise returns the whole number that arithmetic has missed by a rounding error.
func withoutNoise(value float64) float64 {
	if whole := math.Round(value); math.Abs(value-whole) < 1e-13*math.Abs(whole) {
		return whole
	}
	return value
}
