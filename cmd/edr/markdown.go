package main

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// GitHub drops a step's summary of over 1 MiB. These budgets, in bytes, leave room for the headings and notes.
const (
	tablesBudget = 800_000
	listBudget   = 70_000
)

const seeText = "`edr check` without `--format markdown` lists them"

// markdown gives the review as a summary for a pull request, the largest changes first.
func (r *review) markdown() string {
	var b strings.Builder
	fmt.Fprintf(&b, "## edr check\n\n%s\n", strings.Join(r.conclusion(), "\n\n"))
	findings := slices.Clone(r.changed)
	slices.SortStableFunc(findings, func(a, b finding) int {
		return cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(b.distance, a.distance))
	})
	// Each study gives up its lesser changes before any study is left out.
	var text string
	var shown int
	for _, most := range []int{mostChanges, 10, 3, 1} {
		text, shown = tables(findings, most)
		if shown == len(findings) {
			break
		}
	}
	b.WriteString(text)
	if rest := len(findings) - shown; rest > 0 {
		fmt.Fprintf(&b, "\nThere is no room for %s; %s.\n", count(rest, "more study", "more studies"), seeText)
	}
	var faults []string
	for _, err := range r.errors {
		faults = append(faults, strings.Split(err.Error(), "\n")...)
	}
	b.WriteString(bullets("Without a scenario", r.strays()))
	b.WriteString(bullets("Linked folders that were not checked; name them to include them", r.links))
	b.WriteString(bullets("Errors", faults))
	return b.String()
}

// tables lists up to most changes of each finding, under its kind, and returns how many findings fit.
func tables(findings []finding, most int) (text string, shown int) {
	var b strings.Builder
	for i, f := range findings {
		var rows strings.Builder
		if i == 0 || f.kind != findings[i-1].kind {
			kind := findingKinds[f.kind]
			fmt.Fprintf(&rows, "\n### %s\n\n", strings.ToUpper(kind[:1])+kind[1:])
			rows.WriteString("| Study | Place | Change |\n|---|---|---|\n")
		}
		for _, change := range f.lines(most) {
			fmt.Fprintf(&rows, "| %s | %s | %s |\n", literal(f.study), literal(change.Place), literal(change.What))
		}
		if b.Len()+rows.Len() > tablesBudget {
			return b.String(), i
		}
		b.WriteString(rows.String())
	}
	return b.String(), len(findings)
}

func bullets(heading string, lines []string) string {
	if len(lines) == 0 {
		return ""
	}
	var b strings.Builder
	fmt.Fprintf(&b, "\n### %s\n\n", heading)
	for i, line := range lines {
		item := blockMarker.ReplaceAllString(strings.TrimSpace(literal(line)), `$1\$2`)
		if b.Len()+len(item) > listBudget {
			fmt.Fprintf(&b, "\nThere is no room for %d more; %s.\n", len(lines)-i, seeText)
			break
		}
		fmt.Fprintf(&b, "- %s\n", item)
	}
	return b.String()
}

var (
	// A zero-width space keeps GitHub from making links of addresses, mentions and issue numbers.
	markup = strings.NewReplacer(
		`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "|", `\|`, "~", `\~`,
		"$", `\$`, "!", `\!`, "<", "&lt;", ">", "&gt;", "&", "&amp;",
		"#", `\#&#8203;`, "@", "@&#8203;", "://", ":&#8203;//", "www.", "www&#8203;.",
	)
	blockMarker = regexp.MustCompile(`^(\d*)([-+.)=])`)
)

// literal makes text show as itself in Markdown.
func literal(text string) string { return markup.Replace(oneLine(text)) }
