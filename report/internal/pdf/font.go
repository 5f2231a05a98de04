package pdf

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/norm"

	"github.com/exact-edr/edr/report/internal/doc"
)

// standIn takes the place of a character that no font has.
const standIn = '□'

// A face is a TrueType font. It is embedded when first drawn with.
type face struct {
	name   string
	data   []byte
	parsed *sfnt.Font
}

// The built-in font is Liberation Sans; docs/notices.md has its licence. Its typeface is only ever copied.
var builtinTypeface = sync.OnceValues(func() (typeface, error) {
	parsed, err := sfnt.Parse(liberationsansregular.TTF)
	if err != nil {
		return typeface{}, err
	}
	return newTypeface(&face{name: "sans", data: liberationsansregular.TTF, parsed: parsed}), nil
})

// A glyph is where a character is found, and its width at size 1.
type glyph struct {
	face  *face
	width float64
}

// A typeface finds each character in the user's font, or else in the built-in one.
type typeface struct {
	faces   []*face
	ascii   *[utf8.RuneSelf]glyph
	glyphs  map[rune]glyph // the others, as they are met
	missing *[]rune
}

func newTypeface(faces ...*face) typeface {
	t := typeface{faces: faces, ascii: new([utf8.RuneSelf]glyph), glyphs: map[rune]glyph{}}
	for r := range t.ascii {
		t.ascii[r] = t.find(rune(r))
	}
	for _, r := range latinExtras {
		t.rareGlyph(r)
	}
	return t
}

// typefaceFor returns the typeface for a user's font, which may be nil.
func (w *writer) typefaceFor(data []byte) (*typeface, error) {
	for _, t := range w.typefaces {
		if data == nil && len(t.faces) == 1 || bytes.Equal(t.faces[0].data, data) {
			return t, nil
		}
	}
	t, err := builtinTypeface()
	if err != nil {
		return nil, err
	}
	if data != nil {
		parsed, err := sfnt.Parse(data)
		if err != nil {
			return nil, fmt.Errorf("report.font is not a TrueType font (%w); use a .ttf file", err)
		}
		if err := checkEmbeddable(data); err != nil {
			return nil, err
		}
		t = newTypeface(&face{name: fmt.Sprint("own", len(w.typefaces)), data: data, parsed: parsed}, t.faces[0])
	}
	t.glyphs, t.missing = maps.Clone(t.glyphs), &w.missing
	w.typefaces = append(w.typefaces, &t)
	return &t, nil
}

// find gives no face for a character that no font has. Nor does it for one past
// U+FFFF, such as an emoji, which fpdf cannot write.
func (t *typeface) find(r rune) glyph {
	if r >= unicode.ReplacementChar {
		return glyph{}
	}
	var buffer sfnt.Buffer
	for _, f := range t.faces {
		if index, err := f.parsed.GlyphIndex(&buffer, r); err == nil && index != 0 {
			advance, _ := f.parsed.GlyphAdvance(&buffer, index, fixed.I(1000), font.HintingNone) // 0 if it is faulty
			return glyph{f, float64(advance.Round()) / 1000}
		}
	}
	return glyph{}
}

func (t *typeface) glyph(r rune) glyph {
	if r < utf8.RuneSelf {
		return t.ascii[r]
	}
	return t.rareGlyph(r)
}

func (t *typeface) rareGlyph(r rune) glyph {
	g, known := t.glyphs[r]
	if !known {
		g = t.find(r)
		t.glyphs[r] = g
	}
	return g
}

// drawable returns text with a stand-in for each character that cannot be drawn.
func (t *typeface) drawable(text string) string {
	if isAllLatin(text) {
		return text // the built-in font has all of it
	}
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\n' || r < 128 && t.glyph(r).face != nil:
			return r
		case unicode.Is(unicode.Cf, r) || unicode.Is(unicode.Variation_Selector, r):
			return -1
		case t.glyph(r).face != nil:
			return r
		case unicode.IsSpace(r):
			return ' '
		case r == '‐' || r == '‑':
			return '-'
		case r != unicode.ReplacementChar && len(*t.missing) < 20 && !slices.Contains(*t.missing, r):
			*t.missing = append(*t.missing, r)
		}
		return standIn
	}, norm.NFC.String(doc.Plain(text)))
}

// width measures drawable text.
func (t *typeface) width(text string, size float64) float64 {
	width := 0.0
	for _, r := range text {
		width += t.glyph(r).width
	}
	return width * size
}

// wrap breaks text into drawable lines at spaces. A word that is too wide breaks
// at a hyphen, or failing that anywhere.
func (t *typeface) wrap(text string, size, width float64) []string {
	return t.appendWrapped(nil, text, size, width)
}

func (t *typeface) appendWrapped(lines []string, text string, size, width float64) []string {
	width += 0.005 // so that text measured to fit does, on any processor
	for rest := range strings.SplitSeq(t.drawable(text), "\n") {
		for {
			used, end, space, hyphen := 0.0, len(rest), 0, 0
			for i, r := range rest {
				if r == ' ' {
					space = i
				}
				used += t.glyph(r).width * size
				if used > width && i > 0 {
					end = cmp.Or(space, hyphen, i)
					break
				}
				if r == '-' && i > 0 {
					hyphen = i + 1
				}
			}
			lines = append(lines, rest[:end])
			if rest = strings.TrimLeft(rest[end:], " "); rest == "" {
				break
			}
		}
	}
	return lines
}

// wrapWithin wraps text to at most so many lines. Of more it leaves out the middle, since a group's name ends a label.
func (t *typeface) wrapWithin(text string, size, width float64, most int) []string {
	lines := t.wrap(text, size, width)
	if len(lines) <= most {
		return lines
	}
	lines[most-2] = t.clip(lines[most-2]+" …", size, width)
	return slices.Delete(lines, most-1, len(lines)-1)
}

// clip shortens text to one drawable line of the given width.
func (t *typeface) clip(text string, size, width float64) string {
	text = t.drawable(doc.OneLine(text))
	used := t.width("…", size)
	if t.width(text, size) > width {
		for i, r := range text {
			if used += t.glyph(r).width * size; used > width {
				return text[:i] + "…"
			}
		}
	}
	return text
}
