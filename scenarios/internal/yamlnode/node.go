package yamlnode

import (
	"fmt"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"
)

// A Node is one value. A nil Node is one that is absent: reading it gives no
// value and no fault.
type Node struct {
	Position
	Name string   // its key, for messages
	Key  Position // of that key

	yaml *yaml.Node
	doc  *Document
}

func (d *Document) wrap(n *yaml.Node, name string) *Node {
	if n.Alias != nil {
		n = n.Alias
	}
	at := Position{n.Line, n.Column}
	return &Node{at, name, at, n, d}
}

// Fail records a fault at the node.
func (n *Node) Fail(format string, args ...any) { n.doc.Fail(n.Position, fmt.Sprintf(format, args...)) }

// FailKey records a fault at the node's key.
func (n *Node) FailKey(format string, args ...any) { n.doc.Fail(n.Key, fmt.Sprintf(format, args...)) }

// IsMap reports whether the node is present and holds keys.
func (n *Node) IsMap() bool { return n != nil && n.yaml.Kind == yaml.MappingNode }

// IsList reports whether the node is present and holds a list.
func (n *Node) IsList() bool { return n != nil && n.yaml.Kind == yaml.SequenceNode }

// IsBlank reports whether the node's key is present with no value.
func (n *Node) IsBlank() bool { return n != nil && isBlank(n.yaml) }

// String returns a scalar as it was written, cut short for messages.
func (n *Node) String() string { return shortened(n.yaml.Value, 40) }

// shortened cuts text to a number of characters.
func shortened(text string, most int) string {
	if len(text) <= most {
		return text
	}
	return fmt.Sprintf("%.*s", most, text)
}

// is reports whether the node has the wanted kind, and faults it if not.
func (n *Node) is(kind yaml.Kind, wanted string) bool {
	switch {
	case n == nil:
	case n.IsBlank():
		n.Fail("%s is blank; give %s, or remove the key", n.Name, wanted)
	case n.yaml.Kind != kind:
		n.Fail("%s must be %s", n.Name, wanted)
	case n.yaml.Style&yaml.TaggedStyle != 0 && !slices.Contains([]string{"!!str", "!!float", "!!int", "!!map", "!!seq"}, n.yaml.Tag):
		n.Fail("%s has the YAML tag %.40s; %s", n.Name, n.yaml.Tag, bangFix)
	default:
		return true
	}
	return false
}

// Entries returns a mapping's values in order, each named by its key, with
// those of any merge key (<<) that it does not set itself.
func (n *Node) Entries(wanted string) ([]*Node, bool) {
	if !n.is(yaml.MappingNode, wanted) {
		return nil, false
	}
	content := withThousands(n.yaml)
	entries := make([]*Node, 0, len(content)/2)
	nodes := make([]Node, len(content)/2) // in one piece, since a file has many
	var merged []*Node
	lines := map[string]int{}
	for i := 0; i+1 < len(content); i += 2 {
		key, value := n.doc.wrap(content[i], "a key"), &nodes[i/2]
		*value = *n.doc.wrap(content[i+1], shortened(strings.TrimSpace(key.yaml.Value), 200))
		value.Key = key.Position
		switch line, seen := lines[value.Name]; {
		case key.yaml.Tag == "!!merge":
			for _, source := range value.Items(maxValues) {
				more, _ := source.Entries("an alias of a mapping")
				merged = append(merged, more...)
			}
		case !key.is(yaml.ScalarNode, "plain text"):
		case seen:
			key.Fail("%.40s is set twice, here and on line %d; remove one", value.Name, line)
		default:
			entries, lines[value.Name] = append(entries, value), key.Line
		}
	}
	return withMerged(entries, merged), true
}

// withMerged adds the merged values whose keys are not set already, in any letter case.
func withMerged(entries, merged []*Node) []*Node {
	if len(merged) == 0 {
		return entries
	}
	isSet := map[string]bool{}
	for _, value := range entries {
		isSet[strings.ToLower(value.Name)] = true
	}
	for _, value := range merged {
		if key := strings.ToLower(value.Name); !isSet[key] {
			isSet[key] = true
			entries = append(entries, value)
		}
	}
	return entries
}

// Has reports whether a mapping has a key, without reading it.
func (n *Node) Has(key string) *Node {
	mayGive := func(written *yaml.Node) bool {
		isIndirect := written.Alias != nil || written.Tag == "!!merge"
		return isIndirect || strings.EqualFold(strings.TrimSpace(written.Value), key)
	}
	if !n.IsMap() || !slices.ContainsFunc(n.yaml.Content, mayGive) {
		return nil
	}
	entries, _ := n.Entries("")
	if i := slices.IndexFunc(entries, func(value *Node) bool { return strings.EqualFold(value.Name, key) }); i >= 0 {
		return entries[i]
	}
	return nil
}

func (n *Node) failUnknown(keys []string) {
	switch before, _, glued := strings.Cut(n.Name, ":"); {
	case n.IsBlank() && strings.IndexAny(n.Name, "0123456789") == 0 && !closesBracket(n.Name):
		n.FailKey("a comma inside { } split a number before %.40q; write 1200 or 75.5%%, or put the number in quotes",
			n.Name)
	case glued && slices.Contains(keys, before):
		n.FailKey("%.40q needs a space after the colon", n.Name)
	case n.IsBlank() && strings.ContainsAny(n.Name, " ()"):
		n.FailKey("a comma inside { } split a value before %.40q; put quotes round the whole value", n.Name)
	case n.IsBlank() && n.yaml.Line == n.Key.Line && len(n.Name) <= 2:
		n.FailKey("unknown key %q; if it belongs to a list, put that in brackets, as fit: [a, b]", n.Name)
	default:
		n.FailKey("unknown key %.40q%s", n.Name, Suggest(n.Name, keys))
	}
}

// closesBracket accepts the "72-78)" that a comma parts from "75% (95% CI".
func closesBracket(text string) bool { return strings.Count(text, ")") > strings.Count(text, "(") }

// List reads a list of at most the given length.
func (n *Node) List(most int) []*Node {
	if !n.is(yaml.SequenceNode, "a list") {
		return nil
	}
	if len(n.yaml.Content) > most {
		n.FailKey("%s has %d entries, and the limit is %d; use fewer, or split the scenario",
			n.Name, len(n.yaml.Content), most)
		return nil
	}
	items := make([]*Node, len(n.yaml.Content))
	for i, item := range n.yaml.Content {
		items[i] = n.doc.wrap(item, n.Name)
	}
	return items
}

// Items reads a list like List, and takes a single value as a list of one.
func (n *Node) Items(most int) []*Node {
	if n == nil || n.IsList() {
		return n.List(most)
	}
	return []*Node{n}
}
