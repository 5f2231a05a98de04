// Package grid turns a file as people save it into rows of cells, and reads the
// numbers, ages and sexes that such cells hold. It opens text in any common
// encoding and separator, .xlsx, .xlsm, .xls and .ods workbooks, gzip, and a
// .zip that holds one table.
//
// Life tables, digitised curves and counts of deaths all pass through it, so
// they accept the same spellings.
//
// # Cells of a workbook
//
// A cell's text is what the spreadsheet showed, but unrounded:
//
//   - A number shown as a percent ends in a percent sign: 0.125 is "12.5%", as
//     it would be in a CSV. [IsPercent] tells such a cell, and [Numbers.Value]
//     divides it by 100, so a scale in its heading must not be applied as well.
//   - A format that shows 85 as "85+", or 21000 as "21", is applied.
//   - A date is "2019-03-04", or "2019" if only its year is shown.
//   - A truth value is "TRUE" or "FALSE".
//   - A raised footnote mark is left out.
//   - A label merged over several rows stands in each of them. A merged figure
//     stands only in the first, and a cell merged across only at the left.
//   - A formula that was never calculated is the text "formula with no stored
//     value", which is neither a number nor missing. A row of nothing else is an
//     error, as is a sheet that breaks off.
package grid

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/exact-edr/edr/lifetables/internal/workbook"
)

// MaxText is the most text, after decompression, that a file may hold.
const MaxText int64 = 2 << 30

// headSize is how much of a file decides its encoding and separator.
const headSize = 64 << 10

// A Row is one non-empty row. Its cells are trimmed, and are valid only until
// the next row is read. In aligned text a gap under a column is an empty cell.
type Row struct {
	Number int // line of text or row of the sheet, from 1
	Cells  []string
}

// Cell returns cell i, or "" past the end of the row.
func (r Row) Cell(i int) string {
	if i < 0 || i >= len(r.Cells) {
		return ""
	}
	return r.Cells[i]
}

// A File is an opened grid. Text is streamed, so its one sheet can be read once.
type File struct {
	text      *bufio.Reader
	head      []byte
	separator rune
	book      *workbook.Book
}

// Open recognises the format of r by its content. If reads of r come to fail
// with a context's error, the unpacking of a workbook stops too.
func Open(r io.Reader) (*File, error) { return open(r, r, true) }

// open reads r, which is the source or a file packed in it.
func open(r, source io.Reader, mayBeArchive bool) (*File, error) {
	in := bufio.NewReaderSize(r, headSize)
	if hasMagic(in, "\x1f\x8b") {
		unzipped, err := gzip.NewReader(in)
		if err != nil {
			return nil, fmt.Errorf("the gzip file is damaged (%w); download it again", err)
		}
		in = bufio.NewReaderSize(unzipped, headSize)
	}
	switch {
	case hasMagic(in, "PK\x03\x04"):
		return openZip(in, source, mayBeArchive)
	case hasMagic(in, "\xd0\xcf\x11\xe0"):
		return openXLS(in)
	case hasMagic(in, "%PDF-"):
		return nil, errors.New("this is a PDF; download the table as a workbook or CSV")
	}
	tooLong := errors.New("the file holds more than 2 GB of text, the limit; cut it to the rows that you need")
	text := bufio.NewReaderSize(&capped{decoded(in), MaxText, tooLong}, headSize)
	head, err := text.Peek(headSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("the file cannot be read (%w)", err)
	}
	if bytes.IndexByte(head, 0) >= 0 {
		return nil, errors.New("this is neither text nor a workbook; save it as CSV")
	}
	f := &File{text: text, head: bytes.Clone(head)}
	f.separator = findSeparator(f.head)
	return f, nil
}

func hasMagic(in *bufio.Reader, magic string) bool {
	got, _ := in.Peek(len(magic)) // a short file has no magic
	return string(got) == magic
}

// Sheets lists a workbook's sheets. Text has one, with an empty name.
func (f *File) Sheets() []string {
	if f.book == nil {
		return []string{""}
	}
	return f.book.Sheets
}

// Sheet returns the sheet's name as the workbook spells it.
func (f *File) Sheet(name string) (string, error) {
	if f.book == nil {
		return "", errors.New("this file is text and has no sheets; remove `sheet`")
	}
	for _, sheet := range f.book.Sheets {
		if strings.EqualFold(strings.TrimSpace(sheet), strings.TrimSpace(name)) {
			return sheet, nil
		}
	}
	return "", fmt.Errorf("there is no sheet %q; set `sheet` to one of: %s", name, strings.Join(f.book.Sheets, ", "))
}

// Rows yields the non-empty rows of a sheet, and stops after an error.
func (f *File) Rows(sheet string) iter.Seq2[Row, error] {
	if f.book != nil {
		return bookRows(f.book, sheet)
	}
	return textRows(f.text, f.head, f.separator)
}

// Markup returns the file's text if it is XML or HTML and so not a grid.
func (f *File) Markup() (io.Reader, bool) {
	head := bytes.ToLower(bytes.TrimSpace(f.head[:min(len(f.head), 200)]))
	for _, start := range []string{"<?xml", "<xtbml", "<!", "<html"} {
		if bytes.HasPrefix(head, []byte(start)) {
			return f.text, true
		}
	}
	return nil, false
}

// Aligned reports whether columns are separated by spaces, so that every word
// of a title is a cell of its own.
func (f *File) Aligned() bool { return f.book == nil && f.separator == ' ' }

// capped fails once more than left bytes have been read.
type capped struct {
	r    io.Reader
	left int64
	err  error
}

func (c *capped) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	if c.left -= int64(n); c.left < 0 {
		return 0, c.err
	}
	return n, err
}
