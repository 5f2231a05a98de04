package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/exact-edr/edr/golden"
	"github.com/exact-edr/edr/report"
)

// mostChanges is the number of one study's changes that are listed.
const mostChanges = 30

// A verdict is how one study compares with its golden files.
type verdict struct {
	study    string
	changes  []golden.Change
	distance float64 // how far its main results moved
	missing  []string
	older    bool // the golden files are of an older edition
	err      error
}

// A review is the outcome of a check, for a reader.
type review struct {
	studies          int
	changed          []finding
	older            int  // studies whose golden files are of an older edition
	olderChanged     bool // some of those differ
	orphans, foreign []string
	links            []string // to folders that were not checked
	errors           []error
	updated, strict  bool
}

// A finding is a study that differs.
type finding struct {
	study    string
	kind     golden.Kind     // the weightiest among its changes
	changes  []golden.Change // the first few
	total    int
	distance float64
	missing  []golden.Change
}

// missingFile follows the kinds of package golden.
const missingFile = golden.Unreadable + 1

var findingKinds = [...]string{
	golden.Numbers:    "numbers changed",
	golden.Wording:    "wording changed",
	golden.Layout:     "layout changed",
	golden.Unreadable: "golden file unreadable",
	missingFile:       "golden file missing",
}

func (r *review) add(v verdict) {
	r.studies++
	if v.err != nil {
		r.errors = append(r.errors, v.err)
		return
	}
	if v.older {
		r.older++
		r.olderChanged = r.olderChanged || len(v.changes) > 0
	}
	if len(v.changes)+len(v.missing) == 0 {
		return
	}
	f := finding{study: filepath.ToSlash(v.study), kind: missingFile, distance: v.distance}
	for _, change := range v.changes {
		switch {
		case change.Kind != golden.Layout:
		case f.kind <= golden.Wording:
			continue // the PDF only follows the JSON
		case len(v.changes)+len(v.missing) == 1:
			change.What += " (layout only: the numbers are the same)"
		}
		f.kind = min(f.kind, change.Kind)
		f.total++
		if len(f.changes) <= mostChanges {
			f.changes = append(f.changes, change)
		}
	}
	for _, path := range v.missing {
		what := "missing golden file "
		if r.updated {
			what = "new golden file "
		}
		f.missing = append(f.missing, golden.Change{What: what + filepath.ToSlash(path)})
	}
	r.changed = append(r.changed, f)
}

// lines lists most of the changes, counts the rest, and names the missing files.
func (f finding) lines(most int) []golden.Change {
	if more := f.total - most; more > 1 {
		rest := []golden.Change{{What: fmt.Sprintf("and %d more changes", more)}}
		return slices.Concat(f.changes[:most], rest, f.missing)
	}
	return slices.Concat(f.changes, f.missing)
}

func (r *review) differs() bool { return len(r.changed)+len(r.orphans) > 0 }

func (r *review) fails() bool { return !r.updated && (r.differs() || r.strict && r.older > 0) }

// conclusion is the summary, and then a line on older editions if there are any.
func (r *review) conclusion() []string {
	if r.older == 0 {
		return []string{r.summary()}
	}
	return []string{r.summary(), r.advice()}
}

func (r *review) summary() string {
	var counts [len(findingKinds)]int
	for _, f := range r.changed {
		counts[f.kind]++
	}
	var parts []string
	for kind, n := range counts {
		if n > 0 {
			parts = append(parts, fmt.Sprintf("%s in %d", findingKinds[kind], n))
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

func (r *review) advice() string {
	advice := "The golden files of " + count(r.older, "study", "studies")
	switch {
	case r.updated:
		advice += fmt.Sprintf(" were brought up to edition %d", report.Edition())
	case r.strict:
		advice += " are of an older edition, which --strict refuses"
	default:
		advice += " are of an older edition, so warnings, new fields and PDFs were not compared"
	}
	switch {
	case r.olderChanged:
		advice += "; docs/upgrading.md says which results move between editions, and why"
	case !r.updated && !r.differs():
		advice += fmt.Sprintf("; run with --update to bring them up to edition %d", report.Edition())
	}
	return advice + "."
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
		for _, change := range f.lines(mostChanges) {
			lines = append(lines, f.study+": "+change.String())
		}
	}
	lines = slices.Concat(lines, r.strays(), r.conclusion())
	for i := range lines {
		lines[i] = oneLine(lines[i])
	}
	return strings.Join(lines, "\n") + "\n"
}
