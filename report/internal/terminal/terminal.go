// Package terminal draws a report as plain text. It leaves out the charts.
package terminal

import (
	"strings"

	"github.com/rivo/uniseg"

	"github.com/exact-edr/edr/report/internal/doc"
)

// maxColumn is the width at which a cell wraps.
const maxColumn = 44

// Draw returns the blocks as text.
func Draw(blocks []doc.Block) []byte {
	var parts []string
	underlined := func(text, mark string) string {
		text = doc.OneLine(text)
		return text + "\n" + strings.Repeat(mark, min(uniseg.StringWidth(text), 80))
	}
	for _, block := range blocks {
		switch b := block.(type) {
		case doc.Title:
			parts = append(parts, underlined(string(b), "="))
		case doc.Heading:
			parts = append(parts, underlined(string(b), "-"))
		case doc.Paragraph:
			parts = append(parts, doc.Plain(b.Text))
		case doc.Bullets:
			lines := make([]string, len(b))
			for i, item := range b {
				lines[i] = "- " + doc.OneLine(item)
			}
			parts = append(parts, strings.Join(lines, "\n"))
		case doc.Table:
			parts = append(parts, table(b))
		}
	}
	return []byte(strings.Join(parts, "\n\n") + "\n")
}

func table(t doc.Table) string {
	widths := make([]int, len(t.Header))
	for c, heading := range t.Header {
		for word := range strings.FieldsSeq(doc.OneLine(heading)) {
			widths[c] = max(widths[c], uniseg.StringWidth(word))
		}
		for _, row := range t.Rows {
			widths[c] = max(widths[c], uniseg.StringWidth(doc.OneLine(row[c])))
		}
		widths[c] = min(widths[c], maxColumn)
	}
	rule := make([]string, len(widths))
	for c, width := range widths {
		rule[c] = strings.Repeat("-", width)
	}
	var lines []string
	for _, row := range append([][]string{t.Header, rule}, t.Rows...) {
		cells, height := make([][]string, len(row)), 0
		for c, cell := range row {
			cells[c] = wrap(doc.OneLine(cell), widths[c])
			height = max(height, len(cells[c]))
		}
		for n := range height {
			line := make([]string, len(row))
			for c := range row {
				if n < len(cells[c]) {
					line[c] = cells[c][n]
				}
				if padding := strings.Repeat(" ", max(0, widths[c]-uniseg.StringWidth(line[c]))); c < t.TextColumns {
					line[c] += padding
				} else {
					line[c] = padding + line[c]
				}
			}
			lines = append(lines, strings.TrimRight(strings.Join(line, "  "), " "))
		}
	}
	return strings.Join(lines, "\n")
}

// wrap breaks text between words. A longer word overflows.
func wrap(text string, width int) []string {
	var lines []string
	for word := range strings.FieldsSeq(text) {
		if last := len(lines) - 1; last >= 0 && uniseg.StringWidth(lines[last])+1+uniseg.StringWidth(word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
