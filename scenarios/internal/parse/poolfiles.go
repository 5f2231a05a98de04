package parse

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/scenarios/internal/yamlnode"
)

// takeFiles takes the file that n names, or all that it matches. Group may be nil.
func (p *poolParser) takeFiles(n, group *node) {
	name, ok := n.Text(maxName)
	if !ok {
		return
	}
	if p.Root.IsPattern(p.Path, name) {
		p.takeMatches(n, name, group)
		return
	}
	path := p.locate(name)
	switch {
	case p.isSelf(path):
		n.Fail("%.200s is this pool itself; list only the files of its studies", name)
	case p.Root.IsFolder(path):
		n.Fail("%.200s is a folder; to pool the studies in it, write %.200s/*.yaml",
			name, strings.TrimRight(name, `/\`))
	default:
		source := p.source(n, path)
		if source.leftOut != "" {
			n.Fail("%.200s is %s, which cannot be pooled; list survival scenarios only", name, source.leftOut)
		}
		p.take(source, group)
	}
}

// takeMatches passes over what is no study, so that a pool can share a folder with its studies.
func (p *poolParser) takeMatches(n *node, pattern string, group *node) {
	search, err := p.Root.Search(p.Path, pattern)
	p.depend(search.Patterns...)
	if err != nil {
		n.Fail("%.200s: %v", pattern, err)
		return
	}
	for _, link := range search.Links {
		p.warn("pool-link", "%s is a link to a folder, which ** does not follow; name it to pool its studies",
			filepath.Base(link))
	}
	for _, link := range search.Broken {
		p.warn("pool-link", "%s is a link that leads nowhere, so any studies behind it were left out; mend or remove it",
			filepath.Base(link))
	}
	found := false
	for _, path := range search.Files {
		if p.isSelf(path) {
			continue
		}
		if len(p.sources) > maxStudies {
			n.Fail("%.200s takes the pool past %d files, the limit; use fewer", pattern, maxStudies)
			return
		}
		p.depend(path)
		source := p.source(n, path)
		if source.leftOut != "" {
			p.warn("pool-not-a-study", "%s matches %s but is %s, so it was left out",
				filepath.Base(path), filepath.Base(pattern), source.leftOut)
			continue
		}
		found = true
		p.take(source, group)
	}
	switch {
	case found:
	case len(search.Files) > 0:
		n.Fail("the pattern %.200s matches no study, only pools or rates scenarios; check its folder and name", pattern)
	default:
		n.Fail("the pattern %.200s matches no .yaml or .yml file; it starts from the pool's own folder", pattern)
	}
}

func (p *poolParser) isSelf(path string) bool {
	return p.Path != "" && p.Root.Identify(path).Is(p.self)
}

// source reads a file once, by however many names it is reached. Its Survival is nil unless it is a valid study.
func (p *poolParser) source(entry *node, path string) *Source {
	identity := p.Root.Identify(path)
	for _, s := range p.sources {
		if s.path != "" && s.identity.Is(identity) {
			return s
		}
	}
	s := &Source{Scenario: &Scenario{}, path: path, entry: entry, identity: identity}
	p.sources = append(p.sources, s)
	data, err := p.Root.Read(path, yamlnode.MaxBytes)
	if err != nil {
		entry.Fail("%.200s: %v", path, err)
		return s
	}
	// The kind is read first, since two pools that match each other must not read each other's studies.
	switch kind, _ := new(yamlnode.Document).Parse(data).Has("kind").Choice("pool", "rates"); kind {
	case "pool":
		s.leftOut = "another pool"
		return s
	case "rates":
		s.leftOut = "a rates scenario"
		return s
	}
	doc := &yamlnode.Document{}
	s.Scenario = Parse(data, Environment{Path: path, Root: p.Root, Tables: p.Tables}, doc)
	p.depend(s.Files...)
	s.Font = nil // only the pool's own is used, and a font is large
	for _, fault := range doc.Faults() {
		s.Fail(p.doc, fault.Position, fault.Message)
		s.Survival = nil
	}
	return s
}

// take marks a source, or one group of it, as wanted.
func (p *poolParser) take(s *Source, group *node) {
	name, isNamed := group.Text(maxName)
	if s.Survival == nil {
		return
	}
	isRepeat := s.isWhole
	if isNamed {
		names := groupNames(s.Survival.Groups)
		i := slices.Index(names, name)
		if i < 0 {
			group.Fail("%.200s has no group %q%.200s", s.path, group, yamlnode.Suggest(name, names))
			return
		}
		isRepeat = slices.Contains(s.named, i)
		if !isRepeat {
			s.named = append(s.named, i)
		}
	} else {
		s.isWhole = true
	}
	if isRepeat {
		p.warn("pool-listed-twice", "%s is listed more than once, and counts once", filepath.Base(s.path))
	}
}

func groupNames(groups []engine.Group) []string {
	names := make([]string, len(groups))
	for i, g := range groups {
		names[i] = g.Name
	}
	return names
}
