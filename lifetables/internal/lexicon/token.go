package lexicon

import (
	"html"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/exact-edr/edr/lifetables/internal/lazy"
)

// maxText is as much of a heading or title as is read.
const maxText = 600

// A token is a word, a number or a sign.
type token struct {
	written, folded string
	hyphenated      bool // a hyphen follows it
}

// Fold returns text in lower case and without accents.
func Fold(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		return strings.ToLower(text)
	}
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(strings.ReplaceAll(text, "ß", "ss")))
}

var tokenPattern = lazy.Compile(`\pL[\pL\p{Mn}]*|10{0,2}(?:[,. '’_]000)+\b|\d+(?:[.,]\d+)?|[%‰/×+]`)

func split(text string) []token {
	var tokens []token
	if !strings.ContainsFunc(text, func(r rune) bool { return r != ' ' && !unicode.IsLetter(r) }) {
		// Nearly all the vocabulary is so, and the pattern would make its loading a fifth of a run.
		for word := range strings.FieldsSeq(text) {
			tokens = append(tokens, token{word, Fold(word), false})
		}
		return tokens
	}
	for _, at := range tokenPattern().FindAllStringIndex(text, -1) {
		written := text[at[0]:at[1]]
		tokens = append(tokens, token{written, Fold(written), strings.HasPrefix(text[at[1]:], "-")})
	}
	return tokens
}

var groupedPower = lazy.Compile(`^10{0,2}(\D+000)+$`)

func (t token) number() (float64, bool) {
	if t.written[0] < '0' || t.written[0] > '9' {
		return 0, false
	}
	text := strings.Replace(t.written, ",", ".", 1)
	if groupedPower().MatchString(text) {
		text = "1" + strings.Repeat("0", strings.Count(text, "0"))
	}
	number, err := strconv.ParseFloat(text, 64)
	return number, err == nil
}

var plainSigns = strings.NewReplacer(
	"ₓ", "x", "ₙ", "n", "₁", "1", "₅", "5", "µ", "μ",
	"\u00a0", " ", "\u202f", " ", "\u2009", " ", "\u00ad", "", "％", "%", "−", "-",
	"10²", "10^2", "10³", "10^3", "10⁴", "10^4", "10⁵", "10^5", "10⁶", "10^6",
	"10⁻²", "10^-2", "10⁻³", "10^-3", "10⁻⁴", "10^-4", "10⁻⁵", "10^-5", "10⁻⁶", "10^-6",
	"Ŝ", "S", "ŝ", "S",
)

var power = lazy.Compile(`(?:10 ?(?:\^|\*\*) ?|\b1[eE]\+?)(-?)0?([2-6])(\b|\pL)`)

// numberedArm matches the "1 survival" that ends a name, and subtracts nothing: "arm1_surv", "Stage 1 - survival".
var numberedArm = lazy.Compile(`(?i)(?:([a-z]{2}[ _.]?1)[ _.:]+|` +
	`((?:type|group|arm|stage|grade|class|cohort|year)[ _]?1) ?[-–] ?)(surv|km\b|Sτ)`)

// respellings part what headings run together, and join what they part. Each
// lists characters that it cannot match without, which spares most texts the search.
var respellings = []struct {
	needs   string
	pattern lazy.Pattern
	with    string
}{
	{"", lazy.Compile(`(\p{Ll}{2})(\p{Lu})`), "$1 $2"},                          // MaleQx
	{"xX", lazy.Compile(`(^|\PL)(n?\pL) ?[(_\[{]+ ?[xX]($|\PL)`), "$1${2}x $3"}, // q(x), l_x
	{"(", lazy.Compile(`(^|\PL)([SFHhΛ]) ?\(t\)`), "$1${2}τ "},                  // S(t)
	{"xX", lazy.Compile(`(?i)^([qml]x)([mfw])$`), "$1 $2"},                      // qxm
	{"-–", lazy.Compile(`\b1 ?[-–] ?qx\b`), " px "},
	{"-–", lazy.Compile(`\b1 ?[-–] ?px\b`), " qx "},
	{"B", lazy.Compile(`(\pL\PL+)B[Oo]Y($|\PL)|^B[Oo]Y(\PL+\p{L}\p{Ll})`), "$1 at start of year $2$3"},
	{"E", lazy.Compile(`(^|\PL)E[Oo]Y($|\PL)`), "$1 at end of year $2"},
	{"fF", lazy.Compile(`(?i)\b(start|beginning|end) of (each|every|the)\b`), "$1 of"},
	{"gG", lazy.Compile(`(?i)\bbeg\.? of\b`), "start of"},
	{"yY", lazy.Compile(`(?i)^year[-‐‑ ]end (surv)`), "end of year $1"},
	{"1", numberedArm, "$1$2 of $3"},
	{"/", lazy.Compile(`\b0/00\b`), "‰"},
	{"0", lazy.Compile(`\(['’]?00s?\)`), " hundreds "},
	{"kK", lazy.Compile(`(?i)(^|\PL)(10{0,2}) ?k($|\PL)`), "$1${2}000$3"}, // 100k
	{"bB", lazy.Compile(`(?i)\bbasis points?\b`), " per 10000 "},
	{"kK", lazy.Compile(`\([kK]\)|(_|, ?)k$`), " thousands "},                      // (k)
	{"0", lazy.Compile(`(^|[(\[_]|\D )['’]?000['’]?s?($|[)\]])`), "$1 thousands "}, // ('000)
	{"0", lazy.Compile(`(^|\PL)[xX*·] ?(10|1[,. ]000)`), "$1×$2"},                  // x1000
	{"xX", lazy.Compile(`([qmQM]x) ?[xX*·] ?1`), "$1×1"},                           // qx*1000
}

func respell(text string) string {
	text = norm.NFC.String(html.UnescapeString(text[:min(len(text), maxText)]))
	text = power().ReplaceAllStringFunc(plainSigns.Replace(text), func(written string) string {
		match := power().FindStringSubmatch(written)
		number := "1" + strings.Repeat("0", int(match[2][0]-'0'))
		if match[3] != "" { // 10³qx
			number += " " + match[3]
		}
		if match[1] == "-" {
			return " per " + number
		}
		return number
	})
	for _, r := range respellings {
		if r.needs == "" || strings.ContainsAny(text, r.needs) {
			text = r.pattern().ReplaceAllString(text, r.with)
		}
	}
	return text
}
