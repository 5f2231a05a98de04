package workbook

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"path"
	"strconv"
	"strings"

	"github.com/exact-edr/edr/lifetables/internal/lazy"
)

// An xlsx is what the sheets of an Office Open XML workbook share.
type xlsx struct {
	strings []string
	styles  []string // the format code of each style
	// Programs that cannot calculate store 0 for each formula, and ask for a calculation on opening.
	uncalculated bool
}

// IsXLSX reports whether an archive is an .xlsx or .xlsm workbook.
func IsXLSX(archive *zip.Reader) bool { return member(archive, "[Content_Types].xml") != nil }

// OpenXLSX opens an .xlsx or .xlsm workbook. Macros are never read.
func OpenXLSX(archive *zip.Reader) (*Book, error) {
	main := "xl/workbook.xml"
	if roots, err := relationships(archive, ""); err == nil && roots["officeDocument"] != "" {
		main = roots["officeDocument"]
	}
	if strings.HasSuffix(main, ".bin") {
		return nil, errors.New("it is a binary .xlsb, which cannot be read")
	}
	parts, err := relationships(archive, main)
	if err != nil {
		return nil, err
	}
	x := &xlsx{}
	book := &Book{}
	var sheets []string
	err = walkElements(member(archive, main), func(element xml.StartElement) {
		switch element.Name.Local {
		case "sheet":
			book.Sheets = append(book.Sheets, attribute(element, "name"))
			sheets = append(sheets, parts[attribute(element, "id")])
		case "workbookPr":
			book.From1904 = book.From1904 || isTrue(attribute(element, "date1904"))
		case "calcPr":
			x.uncalculated = isTrue(attribute(element, "fullCalcOnLoad"))
		}
	})
	if err != nil {
		return nil, err
	}
	book.Read = func(sheet int, add func(Cell) error) ([]Range, error) {
		return x.readSheet(member(archive, sheets[sheet]), add)
	}
	return book, errors.Join(
		x.readStrings(member(archive, parts["sharedStrings"])),
		x.readStyles(member(archive, parts["styles"])),
	)
}

// relationships returns the parts that a part refers to, both by id and by kind.
func relationships(archive *zip.Reader, part string) (map[string]string, error) {
	folder, name := path.Split(part)
	parts := map[string]string{"sharedStrings": "xl/sharedStrings.xml", "styles": "xl/styles.xml"}
	err := walkElements(member(archive, folder+"_rels/"+name+".rels"), func(element xml.StartElement) {
		target, absolute := strings.CutPrefix(strings.ReplaceAll(attribute(element, "Target"), `\`, "/"), "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		parts[attribute(element, "Id")] = target
		parts[path.Base(attribute(element, "Type"))] = target
	})
	return parts, err
}

func (x *xlsx) readStrings(file *zip.File) error {
	if file == nil {
		return nil
	}
	var text richText
	return walk(file, func(token xml.Token) error {
		text.take(token)
		if end, ok := token.(xml.EndElement); ok && end.Name.Local == "si" {
			x.strings = append(x.strings, text.finish())
		}
		return nil
	})
}

func (x *xlsx) readStyles(file *zip.File) error {
	if file == nil {
		return nil
	}
	codes := formats{}
	list := ""
	return walkElements(file, func(element xml.StartElement) {
		switch name := element.Name.Local; {
		case name == "numFmts" || name == "cellXfs" || name == "cellStyleXfs" || name == "dxfs":
			list = name
		case name == "numFmt" && list == "numFmts":
			codes[whole(element, "numFmtId", 0)] = attribute(element, "formatCode")
		case name == "xf" && list == "cellXfs":
			x.styles = append(x.styles, codes.code(whole(element, "numFmtId", 0)))
		}
	})
}

// richText gathers the runs of one string from its tokens.
type richText struct {
	runs                     []run
	inText, raised, phonetic bool
}

func (t *richText) take(token xml.Token) {
	switch token := token.(type) {
	case xml.StartElement:
		switch token.Name.Local {
		case "t":
			t.inText = !t.phonetic
		case "vertAlign":
			t.raised = attribute(token, "val") == "superscript"
		case "rPh":
			t.phonetic = true
		}
	case xml.CharData:
		if t.inText {
			t.runs = append(t.runs, run{string(token), t.raised})
		}
	case xml.EndElement:
		t.inText = false
		t.raised = t.raised && token.Name.Local != "r"
		t.phonetic = t.phonetic && token.Name.Local != "rPh"
	}
}

func (t *richText) finish() string {
	text := unescape(joinRuns(t.runs))
	*t = richText{runs: t.runs[:0]}
	return text
}

var escaped = lazy.Compile(`_x[0-9A-Fa-f]{4}_`)

// unescape restores the characters that XML cannot hold, such as _x000D_.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escaped().ReplaceAllStringFunc(text, func(code string) string {
		r, _ := strconv.ParseUint(code[2:6], 16, 16) // hexadecimal, by the pattern
		return string(rune(r))
	})
}
