package aligned

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/exact-edr/edr/lifetables/internal/lazy"
)

// tabStop is the usual distance between tab stops, in characters.
const tabStop = 8

// An extent is a stretch of a line, in characters.
type extent struct{ from, to int }

func (e extent) overlaps(other extent) bool { return e.from < other.to && other.from < e.to }

// isFlush reports whether two extents share an edge or a centre, as a heading and its column do.
func (e extent) isFlush(other extent) bool {
	twiceOffCentre := e.from + e.to - other.from - other.to
	return e.from == other.from || e.to == other.to || max(twiceOffCentre, -twiceOffCentre) <= 2
}

func (e extent) isCentredIn(other extent) bool {
	return 2*other.from <= e.from+e.to && e.from+e.to <= 2*other.to
}

// A word is text that is never parted, or several such that were joined.
type word struct {
	extent
	text     string
	isApart  bool // more than one space sets it off from the word before
	isFigure bool
}

func (w word) with(next word) word {
	w.to = next.to
	w.text += " " + next.text
	return w
}

// last returns the text after the last space of words that were joined.
func (w word) last() string { return w.text[strings.LastIndexByte(w.text, ' ')+1:] }

// A line is the words of one line of the file.
type line struct {
	number    int
	words     []word
	isTooLong bool
}

// leader matches the dots that lead the eye to a figure. Fewer may mark missing figures.
var leader = lazy.Compile(`\.{4,}|(?:\. ){4,}\.`)

func readLine(number int, text string) line {
	if len(text) > longestLine {
		return line{number: number, words: scan(text), isTooLong: true}
	}
	labelEnd := 0
	if strings.Contains(text, "....") || strings.Contains(text, ". . .") {
		if at := leader().FindStringIndex(text); at != nil && strings.Trim(text[at[1]:], ". \t") != "" {
			labelEnd = utf8.RuneCountInString(text[:at[0]])
			text = leader().ReplaceAllStringFunc(text, func(dots string) string { return strings.Repeat(" ", len(dots)) })
		}
	}
	words := withBracketsWhole(scan(text))
	firstEnd := 0
	if len(words) > 0 {
		firstEnd = words[0].to
	}
	return line{number: number, words: joined(words, func(before, next word) bool {
		// A first word may be a row's name, and the next a code such as 001.
		isRoundThousands := next.text != "" && next.text[0] == '0' && before.to > firstEnd && marksThousands(before, next)
		return next.to <= labelEnd && !next.isApart || isRoundThousands
	})}
}

// scan parts text at its spaces, other than those in quotes or a no-break one between digits.
func scan(text string) (words []word) {
	column, lastEnd, hadTab := 0, 0, false
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == '\t':
			column += tabStop - column%tabStop
			hadTab = true
		case unicode.IsSpace(r):
			column++
		default:
			size = wordLength(text)
			w := word{text: strings.Trim(text[:size], `"`), isApart: hadTab || column-lastEnd > 1}
			w.extent = extent{column, column + utf8.RuneCountInString(text[:size])}
			w.isFigure = isFigure(w.text)
			words = append(words, w)
			column, lastEnd, hadTab = w.to, w.to, false
		}
		text = text[size:]
	}
	return words
}

// wordLength returns the number of bytes in the word that text starts with.
func wordLength(text string) int {
	if text[0] == '"' {
		if end := strings.IndexByte(text[1:], '"'); end >= 0 {
			return end + 2
		}
	}
	for i, r := range text {
		if !unicode.IsSpace(r) {
			continue
		}
		isNoBreak := r == '\u00a0' || r == '\u202f' || r == '\u2009'
		after := text[i+utf8.RuneLen(r):]
		digitsAfter := len(after) - len(strings.TrimLeft(after, digits))
		if !isNoBreak || !isDigit(text[i-1]) || digitsAfter != 3 {
			return i
		}
	}
	return len(text)
}

// withBracketsWhole makes one word of "(0.90, 0.94)" and of "(95% CI)".
func withBracketsWhole(words []word) []word {
	const longest = 5
	whole := words[:0]
	for i := 0; i < len(words); i++ {
		w := words[i]
		if strings.LastIndexAny(w.text, "([") > strings.LastIndexAny(w.text, ")]") {
			rest := words[i+1 : min(i+longest, len(words))]
			end := slices.IndexFunc(rest, func(next word) bool { return strings.ContainsAny(next.text, ")]") })
			for _, next := range rest[:end+1] {
				w = w.with(next)
			}
			w.isFigure = isFigure(w.text)
			i += end + 1
		}
		whole = append(whole, w)
	}
	return whole
}

const digits = "0123456789"

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func areDigits(text string) bool { return strings.Trim(text, digits) == "" }

// isFigure accepts what is written in digits: 0.92, 85+, (12.5%), 1e-3 or 15MAR2005.
func isFigure(text string) bool {
	if !strings.ContainsAny(text, digits) {
		return false
	}
	return isDigit(text[0]) && isDigit(text[len(text)-1]) || !strings.ContainsFunc(text, unicode.IsLetter)
}

func (w word) isDashes() bool {
	return len(w.text) > 1 && strings.Trim(w.text, "-=_+|─━═┼") == ""
}

// withoutDashes returns the words of "--- Males ---  -- Females --" that say something.
func (l line) withoutDashes() []word {
	var words []word
	for i, w := range l.words {
		if !w.isDashes() {
			w.isApart = w.isApart || i > 0 && l.words[i-1].isDashes()
			words = append(words, w)
		}
	}
	return words
}

// isRule reports whether a line is drawn across the table, and says nothing.
func (l line) isRule() bool {
	return !slices.ContainsFunc(l.words, func(w word) bool { return !w.isDashes() })
}

// isProse reports whether a line is one run of words, as a title, a note or a section's label is.
func (l line) isProse() bool { return !l.words[0].isFigure && len(joined(l.words, isNear)) == 1 }

func (l line) countFigures() (count int) {
	for _, w := range l.words {
		if w.isFigure {
			count++
		}
	}
	return count
}

// mayBeRow reports whether prose has figures enough to be a row that was typed with single spaces.
func (l line) mayBeRow() bool { return l.countFigures() > 1 }

// isRow reports whether a line holds figures, and is no title, note or row of headings.
func (l line) isRow() bool {
	figures, figuresApart := 0, 0
	for i, w := range l.words {
		isUnit := i > 0 && strings.EqualFold(l.words[i-1].text, "per")
		if !w.isFigure || isUnit || i+1 < len(l.words) && namesLimits(w, l.words[i+1]) {
			continue
		}
		figures++
		if i == 0 || w.isApart {
			figuresApart++
		}
	}
	return figuresApart >= 2 || figures >= 2 && 2*figures >= len(l.words)
}

// namesLimits recognises "95% CI", and its like in other languages.
func namesLimits(level, next word) bool {
	return isLevel(level.text) && !next.isApart && !next.isFigure
}

func isLevel(text string) bool { return text == "90%" || text == "95%" || text == "99%" }

func texts(words []word) []string {
	cells := make([]string, len(words))
	for i, w := range words {
		cells[i] = w.text
	}
	return cells
}
