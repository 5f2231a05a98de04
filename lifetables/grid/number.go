package grid

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/exact-edr/edr/lifetables/internal/lazy"
)

// Numbers reads the numbers of one file. Most show their own decimal mark;
// "1,234" and "1.234" do not, and take it from the cells given to Learn.
// The zero value takes a point as the decimal mark.
type Numbers struct {
	points, commas bool // seen as a decimal mark
	separator      rune // of a text file's columns
}

// Numbers returns a reader for the file's numbers.
func (f *File) Numbers() *Numbers {
	return &Numbers{separator: f.separator}
}

// Learn notes the decimal mark that cell shows, if it shows one.
func (n *Numbers) Learn(cell string) {
	if number, ok := scanNumber(cell); ok {
		n.points = n.points || number.mark == '.'
		n.commas = n.commas || number.mark == ','
	}
}

// ShowsMark reports whether the cells given to Learn settle the decimal mark.
func (n *Numbers) ShowsMark() bool { return n.points != n.commas }

// Value reads a measured quantity. A percent sign divides it by 100.
func (n *Numbers) Value(cell string) (float64, error) { return n.read(cell, false) }

// Count reads a number of people. Counts are seldom fractional, so where
// nothing shows the decimal mark "15,000" is fifteen thousand.
func (n *Numbers) Count(cell string) (float64, error) {
	count, err := n.read(cell, true)
	return withoutNoise(count), err
}

// Scaled reads a count in thousands or millions, which often has three decimals. Where nothing
// shows the decimal mark, it is the comma between semicolons, and between tabs "1.234" is an error.
func (n *Numbers) Scaled(cell string) (float64, error) {
	number, _ := scanNumber(cell)
	switch {
	case n.ShowsMark():
	case number.unclear == ',' && n.separator == ';':
		return number.value, nil
	case number.unclear == '.' && n.separator == '\t':
		return 0, unclearError(cell, number)
	}
	return n.Count(cell)
}

func (n *Numbers) read(cell string, count bool) (float64, error) {
	number, ok := scanNumber(cell)
	if !ok {
		return 0, fmt.Errorf("%.40q is not a number", cell)
	}
	if number.unclear == 0 {
		return number.value, nil
	}
	decimal, grouped := number.value, number.grouped()
	switch {
	case n.ShowsMark():
		if n.points == (number.unclear == '.') {
			return decimal, nil
		}
		return grouped, nil
	case number.unclear == '.' && (n.separator != ';' && n.separator != '\t' || !count):
		return decimal, nil
	case count:
		return grouped, nil
	}
	return 0, unclearError(cell, number)
}

func unclearError(cell string, number scanned) error {
	return fmt.Errorf("%s could be %v or %v; write it as one of those", cell, number.value, number.grouped())
}

// IsNumber reports whether cell is a number under either decimal mark.
func IsNumber(cell string) bool {
	_, ok := scanNumber(cell)
	return ok
}

// IsPercent reports whether cell is a number with its own percent sign, typed
// or shown by a workbook's format. Its Value is already a plain fraction.
func IsPercent(cell string) bool { return strings.HasSuffix(withoutFlags(cell), "%") && IsNumber(cell) }

// IsMissing reports whether cell is blank or one of the marks that publishers
// print in place of a figure.
func IsMissing(cell string) bool {
	switch strings.ToLower(strings.Trim(withoutFlags(cell), "[]()")) {
	case "", ".", "..", "...", "…", ":", "-", "--", "–", "—", "/", "x", "*", "na", "n/a", "n.a.", "#n/a", "nan", "null", "np",
		"suppressed", "unreliable", "not applicable", "not available", "missing":
		return true
	}
	return false
}

type scanned struct {
	value   float64
	mark    byte // the decimal mark that the text shows, or 0
	unclear byte // a mark that may be a decimal or a group one, or 0; value takes it as decimal
}

// grouped returns the value if the unclear mark parts thousands.
func (s scanned) grouped() float64 { return math.Round(s.value*1e6) / 1e3 }

var (
	spacedThousands = lazy.Compile(`^[+-]?\d{1,3}([ \x{a0}\x{202f}\x{2009}'’_]\d{3})+([.,]\d+)?$`)
	spacedDecimals  = lazy.Compile(`^0[.,](\d{3}[ \x{a0}\x{202f}\x{2009}])+\d{1,3}$`)
	thousands       = lazy.Compile(`^[+-]?[1-9]\d{0,2}((,\d{3})+|(,\d\d)+,\d{3}|(\.\d{3})+)$`)
	groupSpaces     = strings.NewReplacer(" ", "", "\u00a0", "", "\u202f", "", "\u2009", "", "'", "", "’", "", "_", "")
)

func scanNumber(cell string) (number scanned, ok bool) {
	s, percent := strings.CutSuffix(withoutFlags(cell), "%")
	s = strings.Replace(strings.TrimSpace(s), "−", "-", 1)
	isRaised := strings.Contains(s, "·") // the decimal point of British print, which never parts thousands
	s = strings.Replace(s, "·", ".", 1)
	if s == "" || len(s) > 60 || !strings.Contains("0123456789+-.,", s[:1]) {
		return number, false
	}
	if strings.Trim(s, "0123456789+-.,eE") != "" {
		if !spacedThousands().MatchString(s) && !spacedDecimals().MatchString(s) {
			return number, false
		}
		s = groupSpaces.Replace(s)
	}
	if last := strings.LastIndexAny(s, ".,"); last >= 0 {
		mark, other := s[last], byte('.'+',')-s[last]
		whole, fraction := s[:last], s[last+1:]
		switch alone := !strings.ContainsAny(whole, ".,"); {
		case len(fraction) == 3 && !percent && !isRaised && thousands().MatchString(s) && alone:
			number.unclear, s = mark, whole+"."+fraction
		case len(fraction) == 3 && !alone && thousands().MatchString(s):
			number.mark, s = other, strings.ReplaceAll(s, string(mark), "")
		case mark == ',' && (fraction == "" || whole == ""):
			return number, false
		case alone || thousands().MatchString(whole):
			number.mark, s = mark, strings.ReplaceAll(whole, string(other), "")+"."+fraction
		}
	}
	value, err := strconv.ParseFloat(s, 64)
	if number.value = value; percent {
		number.value /= 100
	}
	return number, err == nil
}

// withoutFlags drops the status letters that Eurostat prints after a value,
// and a footnote's mark.
func withoutFlags(cell string) string {
	if i := strings.LastIndexByte(cell, ' '); i > 0 && len(cell)-i <= 4 && strings.Trim(cell[i+1:], "bcdefnprsuzBCDEFNPRSUZ") == "" {
		return cell[:i]
	}
	if cell == "" || cell[len(cell)-1] >= '0' && cell[len(cell)-1] <= '9' {
		return cell // the usual number
	}
	return strings.TrimRight(cell, footnoteMarks)
}

const footnoteMarks = "*†‡§⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾ᵃᵇᶜᵈᵉ "
