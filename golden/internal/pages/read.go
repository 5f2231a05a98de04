// Package pages compares two PDFs by what they draw, not by how they are stored.
package pages

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/ledongthuc/pdf"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// maxDecoded bounds what a golden file from a stranger may unpack to.
const maxDecoded = 1 << 30

// An operation is one instruction on a page, or one entry of the PDF's structure.
type operation struct {
	Name    string
	Numbers []float64
	Text    string
}

// A content is a PDF's operations: those of each page, and then all the rest.
type content struct {
	pages [][]operation
	rest  []operation

	budget   int64
	producer string
}

// read decodes a PDF. The reader reports a damaged file by panicking.
func read(data []byte) (c *content, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("it is damaged (%.80v)", fault)
		}
	}()
	// The reader would follow a chain of earlier versions for ever if it were a loop.
	if bytes.Contains(data[max(0, bytes.LastIndex(data, []byte("trailer"))):], []byte("/Prev")) {
		return nil, errors.New("another program has edited it")
	}
	reader, err := pdf.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	c = &content{budget: maxDecoded}
	tree, info := reader.Trailer().Key("Root").Key("Pages"), reader.Trailer().Key("Info")
	c.producer = info.Key("Producer").Text()
	c.walk(info, "info", 0)
	kids := tree.Key("Kids")
	for i := range kids.Len() {
		page := kids.Index(i)
		c.pages = append(c.pages, c.interpret(page.Key("Contents"), page.Key("Resources").Key("Font")))
		c.walk(page.Key("Annots"), "annotations", 0)
		if size := page.Key("MediaBox"); size.IsNull() {
			c.walk(tree.Key("MediaBox"), "paper", 0)
		} else {
			c.walk(size, "paper", 0)
		}
	}
	c.walk(kids.Index(0).Key("Resources").Key("Font"), "font", 0) // all pages share them
	return c, nil
}

func (c *content) spend(n int64) {
	if c.budget -= n; c.budget < 0 {
		panic("too large")
	}
}

// digest decodes a stream, within the budget.
func (c *content) digest(stream pdf.Value) string {
	hash := sha256.New()
	n, err := io.Copy(hash, io.LimitReader(stream.Reader(), c.budget+1))
	if c.spend(n + 1000); err != nil {
		panic(err)
	}
	return string(hash.Sum(nil))
}

func (c *content) interpret(stream, fonts pdf.Value) (operations []operation) {
	var decoder *encoding.Decoder
	decoders := map[string]*encoding.Decoder{}
	c.digest(stream) // checks its size and its checksum first
	pdf.Interpret(stream, func(stack *pdf.Stack, name string) {
		op := operation{Name: name}
		for c.spend(100); stack.Len() > 0; {
			op.take(stack.Pop())
		}
		if name == "Tf" {
			if decoders[op.Text] == nil {
				decoders[op.Text] = decoderFor(fonts.Key(strings.TrimPrefix(op.Text, "/")))
			}
			decoder = decoders[op.Text]
		} else if name == "Tj" && decoder != nil {
			op.Text, _ = decoder.String(op.Text) // faults become U+FFFD
		}
		operations = append(operations, op)
	})
	return operations
}

// decoderFor knows the two kinds of font that reports have.
func decoderFor(font pdf.Value) *encoding.Decoder {
	if font.Key("Subtype").Name() == "Type0" {
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder()
	}
	return charmap.Windows1252.NewDecoder()
}

func (op *operation) take(v pdf.Value) {
	switch v.Kind() {
	case pdf.Integer, pdf.Real:
		op.Numbers = append(op.Numbers, v.Float64())
	case pdf.Array:
		for i := range v.Len() {
			op.take(v.Index(i))
		}
	case pdf.String:
		op.Text += v.RawString()
	default:
		op.Text += v.String()
	}
}

// walk records a structure, leaving out how its streams are stored.
func (c *content) walk(v pdf.Value, name string, depth int) {
	if c.spend(1000); depth > 10 {
		panic("nested too deeply")
	}
	op := operation{Name: name}
	switch v.Kind() {
	case pdf.Null:
		return
	case pdf.Stream:
		op.Text = c.digest(v)
	case pdf.Dict:
		for _, key := range v.Keys() {
			if key != "P" && key != "Parent" && key != "Dest" { // these lead back to the pages
				c.walk(v.Key(key), name, depth+1)
			}
		}
	case pdf.Array:
		for i := range v.Len() {
			c.walk(v.Index(i), name, depth+1)
		}
	default:
		op.take(v)
	}
	c.rest = append(c.rest, op)
}

// Producer returns the program that a PDF says wrote it, or "".
func Producer(data []byte) string {
	c, err := read(data)
	if err != nil {
		return ""
	}
	return c.producer
}
