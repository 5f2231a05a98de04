// Package doc is a report as a list of blocks, which the PDF and the terminal each draw.
package doc

// A Block is a Title, Heading, Paragraph, Bullets, Table or Charts.
type Block interface{ block() }

// Title opens a report.
type Title string

// Heading opens a section.
type Heading string

// A Paragraph is running text.
type Paragraph struct {
	Text  string
	Style Style
}

// A Style is the weight that a paragraph carries.
type Style int

// The styles.
const (
	Body    Style = iota
	Finding       // the result, set off at the top
	Label         // names the table or chart below it
	Note          // small print
)

// Bullets is a list.
type Bullets []string

// A Table has TextColumns columns of words, and then columns of figures.
type Table struct {
	Header      []string
	Rows        [][]string
	TextColumns int
	// Links makes each row a link to a section of the document, by its index.
	Links []int
}

// Charts stand two to a row, or one across the page if Wide.
type Charts struct {
	Charts []Chart
	Wide   bool
}

// A Chart plots series on two axes. With Categories the vertical axis lists
// them from the top, and a point's Y is an index among them.
type Chart struct {
	Title, XLabel string
	Series        []Series
	Categories    []string
	// X and Y are values that each axis must reach, besides those of the data.
	X, Y []float64
	// LogY means that each Y is already a base-10 logarithm, to be labelled as the value itself.
	LogY bool
}

// A Series is drawn in one manner. Look picks its dashes, marker and colour.
type Series struct {
	Name   string
	Manner Manner
	Look   int
	Points []Point
}

// A Manner is how a series is drawn.
type Manner int

// The manners.
const (
	Line Manner = iota
	Markers
	MarkedLine
	Bars
)

// A Point may have limits, which are drawn as a bar, and a width, drawn as a
// level line (or as the width of a bar).
type Point struct {
	X, Y   float64
	Limits *[2]float64
	Width  float64
}

func (Title) block()     {}
func (Heading) block()   {}
func (Paragraph) block() {}
func (Bullets) block()   {}
func (Table) block()     {}
func (Charts) block()    {}

// Compact removes the columns that are empty in every row.
func (t Table) Compact() Table {
	result := Table{Rows: make([][]string, len(t.Rows)), Links: t.Links}
	for c, heading := range t.Header {
		used := false
		for _, row := range t.Rows {
			used = used || c < len(row) && row[c] != ""
		}
		if !used {
			continue
		}
		if result.Header = append(result.Header, heading); c < t.TextColumns {
			result.TextColumns++
		}
		for i, row := range t.Rows {
			cell := ""
			if c < len(row) {
				cell = row[c]
			}
			result.Rows[i] = append(result.Rows[i], cell)
		}
	}
	return result
}
