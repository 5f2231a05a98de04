package sheet

import (
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
)

// A sectionLine is text that stands alone among the rows, and may head those under it.
type sectionLine struct {
	number int
	text   string
}

var (
	// bandAsDate matches what a spreadsheet makes of 1-4: Jan-04, 2024-01-04 or 1/4/2024.
	bandAsDate = lazy.Compile(`^(?:\pL{3}-\d+|\d+[-/.]\d+[-/.]\d+)`)
	// goesOn matches what is printed where a table runs over a page.
	goesOn = lazy.Compile(`(?i)\bcon\.|\b(?:cont|cont'?d|continued|suite|fortsetzung|page)\b`)
	// opensNote matches the start of a footnote, or of a remark on the line above.
	opensNote = lazy.Compile(`(?i)^(?:[(\[*†‡§]|(?:source|note)s?\b)`)
)

// surelyOpens reports whether a line names a sex, or people of whom that is not known.
func (l sectionLine) surelyOpens() bool {
	age, _ := grid.ParseAge(l.text) // "not stated" is written alike for both
	return isSex(l.text) || age.Kind == grid.UnknownAge
}

// isRemark reports whether a line is a note, or is about the ages under it.
func (l sectionLine) isRemark() bool {
	const mostWords = 6
	_, isAge := grid.ParseAge(l.text)
	isNote := opensNote().MatchString(l.text) || len(grid.Words(l.text)) > mostWords
	return isNote || isAge || heading.Read(l.text).Quantity == heading.Age
}

// lineOf returns a row's only text, which a workbook repeats in merged cells, or else "".
// Of "Men (n = 412):" it is "Men".
func lineOf(row grid.Row) string {
	texts := slices.Compact(slices.DeleteFunc(slices.Clone(row.Cells), func(cell string) bool { return cell == "" }))
	if len(texts) != 1 {
		return ""
	}
	line := strings.TrimRight(texts[0], ": ")
	if name, _, _ := strings.Cut(line, "("); isSex(name) {
		return strings.TrimSpace(name)
	}
	return line
}

func isSex(label string) bool {
	_, ok := grid.ParseSex(label)
	return ok
}

func hasSex(labels []string, wanted grid.Sex) bool {
	return slices.ContainsFunc(labels, func(label string) bool {
		sex, ok := grid.ParseSex(label)
		return ok && sex == wanted
	})
}
