package workbook

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"strconv"
	"strings"

	"github.com/exact-edr/edr/lifetables/internal/lazy"
)

// An ods is the state of reading an OpenDocument spreadsheet, whose sheets are all in one part.
type ods struct {
	names  []string
	sheets []odsSheet

	style     string            // the style being defined
	raised    map[string]bool   // by text style
	dataStyle map[string]string // by cell style
	factors   map[string]string // by data style: the commas that would scale an Excel format as it does

	row, column, rowRepeats int
	columnStyles            []string
	cell                    xml.StartElement
	runs                    []run
	spans                   []bool // whether each open paragraph or span is raised
	skipped                 int    // the depth inside a comment or a drawing
}

type odsSheet struct {
	blocks []odsBlock
	merged []Range
}

// An odsBlock is a cell, and how often it repeats down and across.
type odsBlock struct {
	Cell
	rows, columns int
}

// IsODS reports whether an archive is an OpenDocument file.
func IsODS(archive *zip.Reader) bool {
	return member(archive, "content.xml") != nil && member(archive, "mimetype") != nil
}

// OpenODS opens an OpenDocument spreadsheet.
func OpenODS(archive *zip.Reader) (*Book, error) {
	o := &ods{raised: map[string]bool{}, dataStyle: map[string]string{}, factors: map[string]string{}}
	if styles := member(archive, "styles.xml"); styles != nil {
		if err := walkElements(styles, o.define); err != nil {
			return nil, err
		}
	}
	if err := walk(member(archive, "content.xml"), o.take); err != nil {
		return nil, err
	}
	return &Book{Sheets: o.names, Read: o.read}, nil
}

func (o *ods) read(sheet int, add func(Cell) error) ([]Range, error) {
	for _, block := range o.sheets[sheet].blocks {
		if block.Row+block.rows > maxRows || block.Column+block.columns > maxColumns {
			return nil, errOutside
		}
		for i := range block.rows * block.columns {
			cell := block.Cell
			cell.Row += i / block.columns
			cell.Column += i % block.columns
			if err := add(cell); err != nil {
				return nil, err
			}
		}
	}
	return o.sheets[sheet].merged, nil
}

// define notes the styles that raise text or show numbers in thousands.
func (o *ods) define(element xml.StartElement) {
	switch element.Name.Local {
	case "style", "number-style":
		o.style = attribute(element, "name")
		o.dataStyle[o.style] = attribute(element, "data-style-name")
	case "text-properties":
		position := attribute(element, "text-position")
		isAbove := position != "" && position[0] > '0' && position[0] <= '9' // a percent of the height
		o.raised[o.style] = isAbove || strings.HasPrefix(position, "super")
	case "number":
		o.factors[o.style] = map[int]string{1e3: ",", 1e6: ",,"}[whole(element, "display-factor", 1)]
	}
}

func (o *ods) take(token xml.Token) error {
	switch token := token.(type) {
	case xml.StartElement:
		if name := token.Name.Local; o.skipped > 0 || name == "annotation" || name == "frame" || name == "shapes" {
			o.skipped++
			return nil
		}
		o.start(token)
	case xml.CharData:
		o.write(string(token))
	case xml.EndElement:
		if o.skipped > 0 {
			o.skipped--
			return nil
		}
		return o.end(token.Name.Local)
	}
	return nil
}

func (o *ods) write(text string) {
	if len(o.spans) > 0 && o.skipped == 0 {
		o.runs = append(o.runs, run{text, o.spans[len(o.spans)-1]})
	}
}

func (o *ods) start(element xml.StartElement) {
	switch element.Name.Local {
	case "table":
		o.names = append(o.names, attribute(element, "name"))
		o.sheets = append(o.sheets, odsSheet{})
		o.row = 0
		o.columnStyles = o.columnStyles[:0]
	case "table-column":
		// Far columns only pad the sheet, and would cost time in each of many sheets.
		for range min(whole(element, "number-columns-repeated", 1), 1024-len(o.columnStyles)) {
			o.columnStyles = append(o.columnStyles, attribute(element, "default-cell-style-name"))
		}
	case "table-row":
		o.column = 0
		o.rowRepeats = whole(element, "number-rows-repeated", 1)
	case "table-cell", "covered-table-cell":
		o.cell = element.Copy()
		o.runs = o.runs[:0]
	case "p":
		if len(o.runs) > 0 {
			o.runs = append(o.runs, run{text: "\n"})
		}
		o.spans = append(o.spans, false)
	case "span":
		o.spans = append(o.spans, o.raised[attribute(element, "style-name")])
	case "s", "tab", "line-break":
		o.write(" ")
	default:
		o.define(element)
	}
}

func (o *ods) end(name string) error {
	switch name {
	case "p", "span":
		o.spans = o.spans[:len(o.spans)-1]
	case "table-row":
		o.row += o.rowRepeats
	case "covered-table-cell":
		o.column += whole(o.cell, "number-columns-repeated", 1)
	case "table-cell":
		if len(o.sheets) == 0 {
			return errors.New("it has cells outside any sheet")
		}
		sheet := &o.sheets[len(o.sheets)-1]
		repeats := whole(o.cell, "number-columns-repeated", 1)
		if cell := o.content(); cell.Kind != Text || cell.Text != "" {
			sheet.blocks = append(sheet.blocks, odsBlock{cell, o.rowRepeats, repeats})
		}
		if rows := whole(o.cell, "number-rows-spanned", 1); rows > 1 {
			right := o.column + whole(o.cell, "number-columns-spanned", 1) - 1
			sheet.merged = append(sheet.merged, Range{o.row, o.column, o.row + rows - 1, right})
		}
		o.column += repeats
	}
	return nil
}

var aroundDigits = lazy.Compile(`^([^\d"]*?)-?\d(?:[^"]*\d)?([^\d"]*)$`)

// content returns the cell just read. The file keeps the text that was shown,
// so a number's format is made from what stands around its digits.
func (o *ods) content() Cell {
	cell := Cell{Row: o.row, Column: o.column, Text: joinRuns(o.runs)}
	kind := attribute(o.cell, "value-type")
	number, err := strconv.ParseFloat(attribute(o.cell, "value"), 64)
	switch {
	case kind == "date" && len(cell.Text) != len("2006"):
		cell.Text, _, _ = strings.Cut(attribute(o.cell, "date-value"), "T")
	case kind == "boolean":
		cell.Text = truth(isTrue(attribute(o.cell, "boolean-value")))
	case err == nil && kind == "percentage":
		cell.Kind, cell.Number, cell.Format = Number, number, "0%"
	case err == nil && kind != "string" && !strings.HasPrefix(cell.Text, "#"):
		cell.Kind, cell.Number = Number, number
		style := attribute(o.cell, "style-name")
		if style == "" && o.column < len(o.columnStyles) {
			style = o.columnStyles[o.column]
		}
		if around := aroundDigits().FindStringSubmatch(cell.Text); around != nil {
			cell.Format = `"` + around[1] + `"0` + o.factors[o.dataStyle[style]] + `"` + around[2] + `"`
		}
	case cell.Text == "" && kind == "" && len(o.runs) == 0 && attribute(o.cell, "formula") != "":
		cell.Kind = Unsaved
		_, cell.Text, _ = strings.Cut(attribute(o.cell, "formula"), "=")
	case cell.Text == "":
		cell.Text = attribute(o.cell, "string-value")
	}
	return cell
}
