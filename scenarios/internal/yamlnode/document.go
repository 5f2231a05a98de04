// Package yamlnode reads typed values from a YAML document, keeping the line and
// column of each and collecting every fault instead of stopping at the first.
//
// Scalars are read from their text, never from the YAML library's own guess at
// their type, which takes 065 for octal and a blank for 0.
package yamlnode

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/exact-edr/edr/lifetables/grid"
)

// The limits on a document.
const (
	MaxBytes  = 1 << 20
	maxDepth  = 20
	maxValues = 300_000 // with aliases expanded
	maxFaults = 200
)

// A Position is a place in the file, counted from 1.
type Position struct{ Line, Column int }

// A Fault is an error at a position.
type Fault struct {
	Position
	Message string
}

// A Document collects the faults found in one file.
type Document struct {
	faults []Fault
	// Failures counts faults, repeats included, so a caller can tell whether a part had any.
	Failures int
	Cuts     []Cut
}

// Fail records a fault, once.
func (d *Document) Fail(at Position, message string) {
	d.Failures++
	if fault := (Fault{at, message}); len(d.faults) <= maxFaults && !slices.Contains(d.faults, fault) {
		d.faults = append(d.faults, fault)
	}
}

// Faults returns the faults in the order of the file.
func (d *Document) Faults() []Fault {
	faults := slices.Clone(d.faults)
	slices.SortStableFunc(faults, func(a, b Fault) int { return cmp.Or(a.Line-b.Line, a.Column-b.Column) })
	if len(faults) > maxFaults {
		faults[maxFaults].Message = fmt.Sprintf("there are more than %d errors; mend these and run again", maxFaults)
	}
	return faults
}

// Parse returns the root of the one document in data, or nil after a fault.
func (d *Document) Parse(data []byte) *Node {
	start := Position{1, 1}
	if len(data) > MaxBytes {
		d.Fail(start, "the scenario is larger than 1 MB, the limit; move curves and strata to CSV files")
		return nil
	}
	text, err := grid.Decode(data)
	if err != nil {
		d.Fail(start, "the file is not text; save it as UTF-8")
		return nil
	}
	// Pasted text brings no-break spaces, which YAML does not count as spaces.
	text = strings.TrimRight(strings.ReplaceAll(text, "\u00a0", " "), "\x1a")
	if len(text) > maxValues/2 && countOpeners(text) > maxValues/2 {
		d.Fail(start, fmt.Sprintf("the scenario has more than %d values, the limit; "+
			"move curves and strata to CSV files", maxValues/2))
		return nil
	}
	var root *yaml.Node
	for decoder := yaml.NewDecoder(strings.NewReader(text)); ; {
		var doc yaml.Node
		if err := decoder.Decode(&doc); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			fault := sourceOf(text).syntaxFault()
			d.Fail(fault.Position, fault.Message)
			return nil
		}
		if len(doc.Content) == 0 || isBlank(doc.Content[0]) {
			continue
		}
		if root != nil {
			d.Fail(Position{doc.Line, 1}, "a second document starts here; keep one scenario in a file, or use `groups`")
			break
		}
		root = doc.Content[0]
	}
	if root == nil {
		d.Fail(start, "the file is empty; `edr new` prints a scenario to start from")
		return nil
	}
	if left := maxValues; !d.checkSize(root, 0, &left) {
		return nil
	}
	d.findDropped(root, text)
	return d.wrap(root, "the scenario")
}

// countOpeners counts the marks that open a value. The parser would build them all before any could be counted.
func countOpeners(text string) int {
	count := 0
	for _, opener := range []string{",", "- ", "-\n", ": ", ":\n", "?", "[", "{"} {
		count += strings.Count(text, opener)
	}
	return count
}

func (d *Document) checkSize(n *yaml.Node, depth int, left *int) bool {
	at := Position{n.Line, n.Column}
	if n.Alias != nil {
		n = n.Alias
	}
	// Long text counts for more, since each alias of it is copied into the reports.
	if *left -= 1 + len(n.Value)/16; *left < 0 {
		d.Fail(at, fmt.Sprintf("with its aliases expanded the scenario has more than %d values, the limit; "+
			"use fewer aliases", maxValues))
		return false
	}
	if depth > maxDepth {
		d.Fail(at, fmt.Sprintf("the nesting is deeper than %d levels, the limit; "+
			"look for an alias inside its own anchor", maxDepth))
		return false
	}
	for _, child := range n.Content {
		if !d.checkSize(child, depth+1, left) {
			return false
		}
	}
	return true
}

func isBlank(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.Tag == "!!null" }
