// Package workbook reads the stored cells of .xlsx, .xlsm, .xls and .ods files.
//
// Spreadsheet libraries hide what a careful reader needs: where a sheet breaks
// off, which formulas have no stored value, and which digits are raised. So the
// cell records are read here, and nothing else of a workbook is.
package workbook

import (
	"errors"
	"strings"

	"github.com/exact-edr/edr/lifetables/internal/lazy"
)

// The size of the largest sheet that a spreadsheet program makes.
const (
	maxRows    = 1 << 20
	maxColumns = 1 << 14
)

var errOutside = errors.New("a cell lies outside the sheet")

// A Book is an opened workbook.
type Book struct {
	Sheets   []string
	From1904 bool // its dates count days from 1904, not 1900

	// Read passes on each filled cell of a sheet, and returns its merged ranges.
	Read func(sheet int, add func(Cell) error) ([]Range, error)
}

// A Cell is one filled cell. Rows and columns count from 0.
type Cell struct {
	Row, Column int
	Kind        Kind
	Text        string
	Number      float64
	Format      string // a Number's format code, such as 0.0%
}

// A Kind says which of a cell's fields holds its content.
type Kind int

// The kinds of cell.
const (
	Text    Kind = iota
	Number       // also a date, as a count of days
	Unsaved      // a formula, in Text, that has no stored value
)

// A Range is a block of cells, with both ends included.
type Range struct{ Top, Left, Bottom, Right int }

// formats holds a workbook's own format codes by their number.
type formats map[int]string

// code returns a format's code. Of those that are built in, only percents and
// dates change what a number says.
func (f formats) code(id int) string {
	switch code, own := f[id]; {
	case own:
		return code
	case id == 9 || id == 10:
		return "0%"
	case id >= 14 && id <= 17 || id == 22:
		return "yyyy-mm-dd"
	}
	return ""
}

// A run is a stretch of a cell's text in one font.
type run struct {
	text   string
	raised bool
}

var (
	exponent = lazy.Compile(`^[-−]?\d$`)
	ofTen    = lazy.Compile(`[^\d.,]10$`)
	raise    = strings.NewReplacer("-", "⁻", "−", "⁻", "0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴",
		"5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹")
)

// joinRuns returns a cell's text without the marks of footnotes. The only
// raised text that it keeps is a power of ten, as in "per 10⁵".
func joinRuns(runs []run) string {
	var text strings.Builder
	for _, r := range runs {
		sofar := text.String()
		switch {
		case !r.raised:
			text.WriteString(r.text)
		case exponent().MatchString(r.text) && ofTen().MatchString(sofar[max(0, len(sofar)-6):]):
			text.WriteString(raise.Replace(r.text))
		}
	}
	return text.String()
}

func truth(value bool) string {
	if value {
		return "TRUE"
	}
	return "FALSE"
}
