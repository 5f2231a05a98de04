package yamlnode

import (
	"cmp"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/exact-edr/edr/scenarios/internal/lazy"
)

// YAML drops two things that people mean to keep: a ! before a value, and what follows " #" in a text.

const bangFix = "in a formula write `not` for !, and put quotes round other text that starts with it"

// A Cut is free text that a # seems to have ended early.
type Cut struct {
	Line            int
	Key, Kept, Lost string
}

// freeText are the keys whose values are the writer's own words.
var freeText = []string{"title", "source", "notes", "name", "category", "group", "author", "reference", "file", "sheet"}

var (
	// bang matches a ! that stands alone where a value starts, or after its anchor.
	bang = lazy.Compile(`^(&\S+\s+)?!(\s|$)`)
	// A comment has a space after its #, where "#2" and "#4471-B" have none.
	gluedHash  = lazy.Compile(`^#[^\s#]`)
	numberHash = lazy.Compile(`^# \d`)
)

// findDropped faults each bare !, and notes each Cut.
func (d *Document) findDropped(root *yaml.Node, text string) {
	if !strings.ContainsAny(text, "!#") {
		return
	}
	lines := sourceOf(text)
	bangs := lines.bangs()
	var visit func(n *yaml.Node)
	visit = func(n *yaml.Node) {
		if at := (Position{n.Line, n.Column}); bangs[at] {
			d.Fail(at, "YAML drops a ! that stands alone here; "+bangFix)
		}
		for i, child := range n.Content {
			if n.Kind == yaml.MappingNode && i%2 == 1 {
				d.noteCut(n.Content[i-1], child, lines)
			}
			visit(child)
		}
	}
	visit(root)
}

// bangs returns the places at which a value would start with a bare !.
func (s source) bangs() map[Position]bool {
	places := map[Position]bool{}
	for i, line := range s {
		column := 0
		for offset, r := range line {
			column++
			if (r == '!' || r == '&') && bang().MatchString(line[offset:min(offset+100, len(line))]) {
				places[Position{i + 1, column}] = true
			}
		}
	}
	return places
}

func (d *Document) noteCut(key, value *yaml.Node, lines source) {
	isPlain := value.Kind == yaml.ScalarNode && value.Style == 0
	comment := cmp.Or(value.LineComment, key.LineComment)
	if !isPlain || comment == "" || !slices.Contains(freeText, strings.ToLower(key.Value)) {
		return
	}
	isSetApart := strings.Contains(lines.line(value.Line), "  "+comment)
	if gluedHash().MatchString(comment) || numberHash().MatchString(comment) && !isSetApart {
		d.Cuts = append(d.Cuts, Cut{key.Line, strings.ToLower(key.Value), value.Value, strings.TrimSpace(comment)})
	}
}
