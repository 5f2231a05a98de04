package pdf

import (
	"bytes"
	"compress/zlib"
	"encoding/json"
	"errors"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/go-pdf/fpdf"
	"golang.org/x/text/encoding/charmap"
)

// For every PDF, fpdf parses, subsets and compresses a Unicode font anew, which
// costs more than all the rest. So the characters that most lines consist of
// are also kept as an 8-bit font that is prepared once, and a PDF gets the
// Unicode font only if some line needs it.
const latinExtras = "±×÷·²–—‘’“”•…"

func isLatin(r rune) bool { return r >= ' ' && r <= '~' || strings.ContainsRune(latinExtras, r) }

func isAllLatin(text string) bool {
	for {
		text = afterASCII(text)
		r, size := utf8.DecodeRuneInString(text)
		if text == "" || !isLatin(r) {
			return text == ""
		}
		text = text[size:]
	}
}

// afterASCII returns a text from its first character that is not printable ASCII.
func afterASCII(text string) string {
	for i := range len(text) {
		if text[i] < ' ' || text[i] > '~' {
			return text[i:]
		}
	}
	return ""
}

var latinFace = &face{name: "latin"}

// A prepared font is in the form that fpdf takes without further work.
type prepared struct{ definition, compressed []byte }

var latinFont = sync.OnceValues(func() (prepared, error) {
	t, err := new(writer).typefaceFor(nil)
	if err != nil {
		return prepared{}, err
	}
	var characters []rune
	widths := make([]int, 256)
	for code := range widths {
		if r := charmap.Windows1252.DecodeByte(byte(code)); isLatin(r) {
			characters, widths[code] = append(characters, r), int(1000*t.glyph(r).width+0.5)
		}
	}
	subset := fpdf.UTF8CutFont(bytes.Clone(t.faces[0].data), string(characters))
	var compressed bytes.Buffer
	zipper := zlib.NewWriter(&compressed)
	_, writeErr := zipper.Write(subset)
	metrics := fpdf.FontDescType{Ascent: 905, Descent: -212, CapHeight: 688, Flags: fpdf.FontFlagNonsymbolic, StemV: 70}
	metrics.FontBBox.Xmin, metrics.FontBBox.Ymin, metrics.FontBBox.Xmax, metrics.FontBBox.Ymax = -100, -212, 1020, 905
	definition, err := json.Marshal(struct {
		Tp, Name, File string
		OriginalSize   int
		Cw             []int
		Desc           fpdf.FontDescType
	}{"TrueType", "EDRSUB+LiberationSans", "latin.z", len(subset), widths, metrics})
	err = errors.Join(err, writeErr, zipper.Close())
	return prepared{definition, compressed.Bytes()}, err
})

// toLatin encodes a line for the 8-bit font, if it has all of its characters.
func toLatin(line string) (string, bool) {
	if afterASCII(line) == "" {
		return line, true
	}
	encoded := make([]byte, 0, len(line))
	for _, r := range line {
		if !isLatin(r) {
			return "", false
		}
		code, _ := charmap.Windows1252.EncodeRune(r)
		encoded = append(encoded, code)
	}
	return string(encoded), true
}
