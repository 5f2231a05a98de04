package main

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/exact-edr/edr/golden"
)

// mostChanges is the number of one study's changes that are listed.
const mostChanges = 30

// A verdict is how one study compares with its golden files.
type verdict struct {
	study   string
	changes []golden.Change
	missing []string
	err     error
}

// A review is the outcome of a check, for a reader.
type review struct {
	studies          int
	changed          []finding
	orphans, foreign []string
	errors           []error
	updated          bool
}

// A finding is a study that differs, with a line for each difference.
type finding struct {
	study, kind string
	lines       []golden.Change
}

var findingKinds = []string{"numbers changed", "wording changed", "layout changed", "golden file unreadable", "golden file missing"}

func (r *review) add(v verdict) {
	if r.studies++; v.err != nil {
		r.errors = append(r.errors, v.err)
		return
	}
	if len(v.changes)+len(v.missing) == 0 {
		return
	}
	f, worst := finding{study: filepath.ToSlash(v.study)}, len(findingKinds)-1
	for _, change := range v.changes {
		switch {
		case change.Kind != golden.Layout:
		case worst <= int(golden.Wording):
			continue // the PDF only follows the JSON
		case len(v.changes)+len(v.missing) == 1:
			change.What += " (layout only: the numbers are the same)"
		}
		f.lines, worst = append(f.lines, change), min(worst, int(change.Kind))
	}
	if more := len(f.lines) - mostChanges; more > 1 {
		f.lines = append(slices.Clone(f.lines[:mostChanges]), golden.Change{What: fmt.Sprintf("and %d more changes", more)})
	}
	for _, path := range v.missing {
		what := "missing golden file "
		if r.updated {
			what = "new golden file "
		}
		f.lines = append(f.lines, golden.Change{What: what + filepath.ToSlash(path)})
	}
	f.kind = findingKinds[worst]
	r.changed = append(r.changed, f)
}

func (r *review) differs() bool { return len(r.changed)+len(r.orphans) > 0 }

func (r *review) summary() string {
	var parts []string
	for _, kind := range findingKinds {
		if n := len(slices.DeleteFunc(slices.Clone(r.changed), func(f finding) bool { return f.kind != kind })); n > 0 {
			parts = append(parts, fmt.Sprintf("%s in %d", kind, n))
		}
	}
	if len(r.orphans) > 0 {
		parts = append(parts, count(len(r.orphans), "orphan", "orphans"))
	}
	if len(r.errors) > 0 {
		parts = append(parts, fmt.Sprintf("%d failed", len(r.errors)))
	}
	if len(parts) == 0 {
		parts = []string{"no differences"}
	}
	summary := count(r.studies, "study", "studies") + " checked: " + strings.Join(parts, ", ") + "."
	if r.differs() && r.updated {
		summary += " The golden files were updated."
	} else if r.differs() {
		summary += " If that is intended, run again with --update."
	}
	return summary
}

// strays has a line for each golden file without a scenario.
func (r *review) strays() []string {
	var lines []string
	for _, path := range r.orphans {
		line := filepath.ToSlash(path) + ": orphan, with no scenario"
		if r.updated {
			line += "; removed"
		}
		lines = append(lines, line)
	}
	for _, path := range r.foreign {
		lines = append(lines, filepath.ToSlash(path)+": has no scenario, but edr did not write it; left alone")
	}
	return lines
}

func (r *review) text() string {
	var lines []string
	for _, f := range r.changed {
		for _, change := range f.lines {
			lines = append(lines, f.study+": "+change.String())
		}
	}
	lines = append(append(lines, r.strays()...), r.summary())
	for i := range lines {
		lines[i] = oneLine(lines[i])
	}
	return strings.Join(lines, "\n") + "\n"
}

func (r *review) markdown() string {
	var b strings.Builder
	fmt.Fprintf(&b, "## edr check\n\n%s\n", r.summary())
	for _, kind := range findingKinds {
		heading := fmt.Sprintf("\n### %s\n\n| Study | Place | Change |\n|---|---|---|\n", strings.ToUpper(kind[:1])+kind[1:])
		for _, f := range r.changed {
			if f.kind != kind {
				continue
			}
			for _, change := range f.lines {
				fmt.Fprintf(&b, "%s| %s | %s | %s |\n", heading, literal(f.study), literal(change.Place), literal(change.What))
				heading = ""
			}
		}
	}
	list := func(heading string, lines []string) {
		if len(lines) > 0 {
			fmt.Fprintf(&b, "\n### %s\n\n", heading)
		}
		for _, line := range lines {
			fmt.Fprintf(&b, "- %s\n", blockMarker.ReplaceAllString(strings.TrimSpace(literal(line)), `$1\$2`))
		}
	}
	var faults []string
	for _, err := range r.errors {
		faults = append(faults, strings.Split(err.Error(), "\n")...)
	}
	list("Without a scenario", r.strays())
	list("Errors", faults)
	return b.String()
}

var (
	// A zero-width space keeps GitHub from making links of addresses, mentions and issue numbers.
	markup = strings.NewReplacer(
		`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "|", `\|`, "~", `\~`, "$", `\$`, "!", `\!`,
		"<", "&lt;", ">", "&gt;", "&", "&amp;", "#", `\#&#8203;`, "@", "@&#8203;", "://", ":&#8203;//", "www.", "www&#8203;.",
	)
	blockMarker = regexp.MustCompile(`^(\d*)([-+.)=])`)
)

// literal makes text show as itself in Markdown.
func literal(text string) string { return markup.Replace(oneLine(text)) }
