package grid

import (
	"bufio"
	"bytes"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Decode returns data as UTF-8 with LF line ends and no byte-order mark. It
// takes UTF-8, UTF-16, UTF-32 and Windows-1252.
func Decode(data []byte) (string, error) {
	const markLength = 16 // and the least that bufio takes
	var text strings.Builder
	text.Grow(len(data))
	if _, err := io.Copy(&text, decoded(bufio.NewReaderSize(bytes.NewReader(data), markLength))); err != nil {
		return "", err
	}
	s := strings.ReplaceAll(strings.ReplaceAll(text.String(), "\r\r\n", "\n"), "\r\n", "\n")
	return repair(strings.ReplaceAll(s, "\r", "\n")), nil
}

// decoded undoes UTF-16 and UTF-32 and drops a byte-order mark. Single-byte
// text passes through for repair to settle, since its first accented letter
// may come at any point of a long file.
func decoded(in *bufio.Reader) io.Reader {
	head, _ := in.Peek(4) // a shorter file is taken as it is
	has := func(prefix string) bool { return bytes.HasPrefix(head, []byte(prefix)) }
	switch {
	case has("\xef\xbb\xbf"):
		_, _ = in.Discard(3) // cannot fail: the bytes were just seen
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder().Reader(in)
	case has("\xff\xfe"), has("\xfe\xff"), len(head) == 4 && head[0] != 0 && head[1] == 0 && head[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Reader(in)
	case len(head) == 4 && head[0] == 0 && head[1] != 0 && head[2] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Reader(in)
	}
	return in
}

// repair reads text that is not UTF-8 as Windows-1252.
func repair(s string) string {
	if utf8.ValidString(s) {
		return s
	}
	var b strings.Builder
	for i := range len(s) {
		b.WriteRune(charmap.Windows1252.DecodeByte(s[i]))
	}
	return b.String()
}

// carriageReturns turns the lone CR that ends lines on old Macs into LF.
type carriageReturns struct{ r io.Reader }

func (c carriageReturns) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	for i, b := range p[:n] {
		if b == '\r' {
			p[i] = '\n'
		}
	}
	return n, err
}
