// Package golden compares a fresh report with a committed one, and says what moved.
//
// Numbers count as the same within one part in a million or 1e-9, and PDFs are
// compared by their decoded content, with positions to 0.02 points. So another
// processor's rounding, another compressor or CRLF line ends change nothing.
package golden

import (
	"bytes"
	"encoding/json"

	"github.com/exact-edr/edr/golden/internal/numbers"
	"github.com/exact-edr/edr/golden/internal/pages"
	"github.com/exact-edr/edr/report"
)

// A Kind is what sort of thing changed.
type Kind int

// The kinds of change.
const (
	Numbers    Kind = iota // a result moved, appeared or went
	Wording                // a title, name or warning in the JSON
	Layout                 // the PDF's text or drawing
	Unreadable             // the golden file is damaged
)

// A Change is one difference, as a reviewer would want to read it:
// Place "women, 10 years", What "EDR 7.56 → 8.90 per 1000".
type Change struct {
	Kind        Kind
	Place, What string
}

func (c Change) String() string {
	if c.Place == "" {
		return c.What
	}
	return c.Place + ": " + c.What
}

// CompareJSON returns the changes from a golden JSON report to a fresh one, the
// main results first.
func CompareJSON(golden, fresh []byte) []Change {
	if sameButForLineEnds(golden, fresh) {
		return nil
	}
	differences, err := numbers.Compare(withoutMark(golden), fresh)
	if err != nil {
		return []Change{{Unreadable, "", "the golden JSON cannot be read: " + err.Error()}}
	}
	changes := make([]Change, len(differences))
	for i, d := range differences {
		if changes[i] = (Change{Numbers, d.Place, d.What}); d.IsText {
			changes[i].Kind = Wording
		}
	}
	return changes
}

// ComparePDF returns the first change from a golden PDF to a fresh one, if there is any.
func ComparePDF(golden, fresh []byte) []Change {
	if sameButForLineEnds(golden, fresh) {
		return nil
	}
	place, what, err := pages.Compare(golden, fresh)
	switch {
	case err != nil:
		return []Change{{Unreadable, "", "the golden PDF cannot be read: " + err.Error()}}
	case what != "":
		return []Change{{Layout, place, what}}
	}
	return nil
}

// IsReport reports whether data is the JSON or PDF that edr writes for a scenario.
func IsReport(data []byte) bool {
	var head struct{ Generator string }
	if json.Unmarshal(withoutMark(data), &head) == nil {
		return head.Generator == report.Generator
	}
	return pages.Producer(data) == report.Generator
}

func withoutMark(data []byte) []byte { return bytes.TrimPrefix(data, []byte("\ufeff")) }

// sameButForLineEnds also passes a PDF that a checkout took for text, although that breaks it.
func sameButForLineEnds(golden, fresh []byte) bool {
	if bytes.Equal(golden, fresh) {
		return true
	}
	unix := func(data []byte) []byte { return bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")) }
	golden = unix(golden)
	return bytes.Equal(golden, fresh) || bytes.Equal(golden, unix(fresh))
}
