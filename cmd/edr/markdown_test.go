package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/exact-edr/edr/golden"
)

func TestTheMarkdownSummaryFitsGitHubWithTheLargestChangesFirst(t *testing.T) {
	withEDR := func(edr float64) []byte { return fmt.Appendf(nil, `{"groups": [{"name": "a", "edr": %v}]}`, edr) }
	changes := slices.Repeat([]golden.Change{{Place: "women, 10 years", What: "EDR 9.53 → 10.97 per 1000"}}, 40)
	for studies, allFit := range map[int]bool{1500: true, 20_000: false} {
		var r review
		for i := range studies {
			before, after := 0.02, 0.021
			switch i {
			case 700:
				after = 0.04
			case 900:
				before, after = 0.00001, 0.0001 // ten times as much, and still next to nothing
			}
			distance := golden.Distance(withEDR(before), withEDR(after))
			r.add(verdict{study: fmt.Sprintf("studies/%d.yaml", i), changes: changes, distance: distance})
			r.add(verdict{err: errors.New(strings.Repeat("<fault> ", 20))})
			r.orphans = append(r.orphans, strings.Repeat("orphan", 20))
			r.links = append(r.links, strings.Repeat("link", 30))
		}
		summary := r.markdown()
		_, rows, _ := strings.Cut(summary, "|---|\n")
		if len(summary) > 1<<20 || !strings.HasPrefix(rows, "| studies/700.yaml |") {
			t.Errorf("%d studies: %d bytes, starting %.60q", studies, len(summary), rows)
		}
		if strings.Contains(rows, "studies/900.yaml") != allFit || strings.Contains(rows, "more studies") == allFit {
			t.Errorf("%d studies: the smallest change and the note of those left out are wrong", studies)
		}
		for _, section := range []string{"### Errors", "### Without a scenario", "### Linked folders"} {
			if !strings.Contains(rows, section) {
				t.Errorf("%d studies: %s was crowded out", studies, section)
			}
		}
	}
}
