package abstract

import (
	"slices"
	"strings"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/lifetables"
	"github.com/exact-edr/edr/report/internal/doc"
)

// opening adds what follows the findings in every report: the warnings, who signs it, and the scenario's notes.
func (p *page) opening(s engine.Summary) {
	const roomOnPage = 2400 // characters of findings and warnings that leave room below them on the first page
	var warnings doc.Warnings
	length := 0
	for _, block := range p.blocks {
		if paragraph, ok := block.(doc.Paragraph); ok {
			length += len(paragraph.Text)
		}
	}
	for _, w := range s.Warnings {
		warnings = append(warnings, warningSentence(w.Message))
		length += len(w.Message)
	}
	if length > roomOnPage {
		p.signature(s.About)
	}
	if warnings != nil {
		p.heading("Warnings")
		p.blocks = append(p.blocks, warnings)
	}
	p.blocks = append(p.blocks, doc.Fold{})
	if length <= roomOnPage {
		p.signature(s.About)
	}
	if s.Notes != "" {
		p.say(doc.Body, "%s", strings.TrimSpace(s.Notes))
	}
}

// signature gives an author a line to sign on.
func (p *page) signature(about engine.About) {
	line := ""
	if about.Author != "" {
		line = strings.Repeat("_", 28)
	}
	if about.Author+about.Reference+about.Date != "" {
		header := []string{"Author", "Reference", "Date", "Signature"}
		p.table(len(header), header, [][]string{{about.Author, about.Reference, about.Date, line}})
	}
}

// warningSentence starts a warning with a capital, unless it opens with the name of a table, a file or a group.
func warningSentence(message string) string {
	first, _, _ := strings.Cut(message, " ")
	isWord := strings.Trim(first, "abcdefghijklmnopqrstuvwxyz-") == "" && !slices.Contains(lifetables.Names(), first)
	if first != "" && isWord {
		message = capital(message)
	}
	return message + "."
}

// capital starts a sentence with words of our own.
func capital(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

// Brief returns the title, the findings and the warnings.
func (a Abstract) Brief() []doc.Block {
	var brief []doc.Block
	for _, block := range a.Blocks {
		switch block.(type) {
		case doc.Fold:
			return brief
		case doc.Table: // the signature
		default:
			brief = append(brief, block)
		}
	}
	return brief
}
