package parse

import (
	"cmp"
	"fmt"
	"maps"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/engine/pool"
	"github.com/exact-edr/edr/scenarios/internal/files"
	"github.com/exact-edr/edr/scenarios/internal/yamlnode"
)

// maxStudies is the limit on the groups of one pool, and on the files that it reads.
const maxStudies = 1000

// A Pool is a pool's settings, with the studies that are yet to be solved.
type Pool struct {
	Settings pool.Pool
	Members  []Member
	At       yamlnode.Position // of `studies`
}

// A Member is one group of a scenario, which a pool takes as a study.
type Member struct {
	*Source
	Name  string
	Group int // in Survival.Groups
}

// A Source is a survival scenario that a pool draws on.
type Source struct {
	*Scenario
	path  string // "" if it is written out in the pool
	entry *node  // the first in `studies` that led to it

	identity files.Identity
	leftOut  string // what a file is instead, if it is no survival scenario
	isWhole  bool   // some entry takes it without naming a group
	named    []int  // the groups that entries name
}

// Fail records a fault at a place in the source. One in another file is
// given at the pool's entry for it, with that file's name and line.
func (s *Source) Fail(doc *yamlnode.Document, at yamlnode.Position, message string) {
	if s.path == "" {
		doc.Fail(at, message)
		return
	}
	doc.Fail(s.entry.Position, fmt.Sprintf("%s:%d:%d: %s", s.path, at.Line, at.Column, message))
}

// A poolParser gathers the sources of one pool.
type poolParser struct {
	*parser
	self    files.Identity
	sources []*Source
}

func (p *parser) pool(root *node) {
	f, known := root.Fields("version", "kind", "title", "source", "notes", "confidence", "report", "studies", "years")
	result := &Pool{At: root.Position}
	result.Settings.About, result.Settings.Confidence = p.common(f)
	result.Settings.Years, _ = f.Get("years").Positive(duration(f.Get("years")))
	if f.Get("studies") == nil {
		if known {
			root.Fail("this pool has no studies; add them, as in `studies: [copd/*.yaml]`")
		}
		return
	}
	result.At = f.Get("studies").Key
	pp := &poolParser{parser: p, self: p.Root.Identify(p.Path)}
	for _, entry := range f.Get("studies").Items(maxStudies) {
		pp.entry(entry)
	}
	for _, source := range pp.sources {
		result.Members = append(result.Members, pp.members(source)...)
	}
	if len(result.Members) > maxStudies {
		f.Get("studies").FailKey("this pool has %d studies, and the limit is %d; use fewer",
			len(result.Members), maxStudies)
	}
	tellApart(result.Members)
	p.Pool = result
}

// entry reads a file or pattern, perhaps with a group, or a study that is written out.
func (p *poolParser) entry(n *node) {
	switch {
	case !n.IsMap():
		p.takeFiles(n, nil)
	case n.Has("file") == nil && cmp.Or(n.Has("cohort"), n.Has("groups"), n.Has("baseline")) != nil:
		p.writtenOut(n)
	default:
		f, known := n.Fields("file", "group")
		if f.Get("file") != nil {
			p.takeFiles(f.Get("file"), f.Get("group"))
		} else if known {
			n.Fail("this study has no file; write it as {file: trial.yaml, group: placebo}")
		}
	}
}

// writtenOut reads a survival scenario that stands in the list of studies.
func (p *poolParser) writtenOut(n *node) {
	// It shares the pool's document and limits, but has its own places and warnings.
	own := *p.parser
	own.Scenario = &Scenario{Places: map[engine.Place]yamlnode.Position{}}
	own.warned = maps.Clone(p.warned)
	isValid := p.clean(func() {
		n.Has("kind").Choice("survival")
		own.survival(n)
	})
	p.rows = own.rows
	p.read = own.read
	p.depend(own.Files...)
	if isValid && own.Survival != nil {
		p.sources = append(p.sources, &Source{Scenario: own.Scenario, entry: n, isWhole: true})
	}
}
