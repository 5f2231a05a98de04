package data

import (
	"fmt"
	"unicode"
	"unicode/utf8"
)

// An indenter lays out what a json.Encoder writes as json.Indent would, with two spaces. That
// checks the syntax again, which took a tenth of a library's build.
type indenter struct {
	text []byte
}

// Write takes one whole compact value.
func (w *indenter) Write(compact []byte) (int, error) {
	out := make([]byte, 0, len(compact)*7/4)
	margin := []byte("\n")
	for i := 0; i < len(compact); i++ {
		switch c := compact[i]; c {
		case '"':
			out, i = appendString(out, compact, i)
		case ':':
			out = append(out, ": "...)
		case ',':
			out = append(append(out, c), margin...)
		case '{', '[':
			if next := compact[i+1]; next == '}' || next == ']' {
				out = append(out, c, next)
				i++
				continue
			}
			margin = append(margin, "  "...)
			out = append(append(out, c), margin...)
		case '}', ']':
			margin = margin[:len(margin)-2]
			out = append(append(out, margin...), c)
		default:
			out, i = appendLiteral(out, compact, i)
		}
	}
	w.text = out
	return len(compact), nil
}

// appendLiteral copies the number or word that opens at a place, and returns the place of its last byte.
func appendLiteral(out, compact []byte, start int) ([]byte, int) {
	end := start + 1
	for end < len(compact) && compact[end] != ',' && compact[end] != '}' && compact[end] != ']' {
		end++
	}
	return append(out, compact[start:end]...), end - 1
}

// isPlain marks the bytes of a string that need no second look.
var isPlain = func() (plain [256]bool) {
	for c := range 0x7f {
		plain[c] = c != '"' && c != '\\'
	}
	return plain
}()

// appendString copies the string that opens at a place, and returns the place of its last quote.
// It escapes the codes that the encoder lets through and a terminal would act on.
func appendString(out, compact []byte, start int) ([]byte, int) {
	i := start + 1
	for ; ; i++ {
		for isPlain[compact[i]] {
			i++
		}
		if compact[i] == '"' {
			break
		}
		if compact[i] == '\\' {
			i++
			continue
		}
		r, size := utf8.DecodeRune(compact[i:])
		if r < 0xa0 || unicode.Is(unicode.Bidi_Control, r) {
			out = fmt.Appendf(append(out, compact[start:i]...), `\u%04x`, r)
			start = i + size
		}
		i += size - 1
	}
	return append(out, compact[start:i+1]...), i
}
