// Package parse turns a scenario's YAML into engine input, noting where each
// part stands so that the engine's errors can point at a line too.
package parse

import (
	"fmt"
	"slices"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/engine/rates"
	"github.com/exact-edr/edr/scenarios/internal/files"
	"github.com/exact-edr/edr/scenarios/internal/yamlnode"
)

type (
	node   = yamlnode.Node
	fields = yamlnode.Fields
)

// The limits on a scenario, set well above real use.
const (
	maxGroups      = 1000
	maxYears       = 150
	maxHorizons    = 10_000
	maxParameters  = 20
	maxModels      = 100
	maxIndividuals = 1000
	maxBaselines   = 100 // compared, or in one blend
	maxStrata      = 10_000
	maxRows        = 200_000 // observed rows or strata, over all groups
	maxName        = 1000
	maxProse       = 20_000
	maxFont        = 50 << 20
	maxRead        = 4 << 30 // bytes of files that one scenario may have read
)

// Environment is where a scenario's files come from.
type Environment struct {
	Path   string // of the scenario, or "" if it has no file
	Root   files.Root
	Tables *files.Tables
}

// A Scenario is the valid parts of a file. With faults, Survival or Rates
// holds those that can still be solved, to find the rest of the errors.
type Scenario struct {
	Survival *engine.Study
	Rates    *rates.Study
	Pool     *Pool
	Letter   bool
	Font     []byte
	Warnings []engine.Warning
	Files    []string
	Readings []string // how each curve or file of counts was read

	Places      map[engine.Place]yamlnode.Position
	Populations []Origin // by Rates.Populations
}

// An Origin is where a population and each of its strata stand.
type Origin struct {
	yamlnode.Position
	Strata []yamlnode.Position
}

type parser struct {
	Environment
	*Scenario
	doc      *yamlnode.Document
	rows     int
	patients int
	read     int64
	reads    map[string]bool
	warned   map[engine.Warning]bool
}

var commonKeys = []string{"version", "kind", "title", "source", "notes", "baseline", "confidence", "report"}

// Parse reads a scenario, and records its faults in doc.
func Parse(data []byte, env Environment, doc *yamlnode.Document) *Scenario {
	p := &parser{
		Environment: env, Scenario: &Scenario{Places: map[engine.Place]yamlnode.Position{}},
		doc: doc, reads: map[string]bool{}, warned: map[engine.Warning]bool{},
	}
	root := doc.Parse(data)
	if root == nil {
		return p.Scenario
	}
	if version, ok := root.Has("version").Number(0, 1e6); ok && version != 1 {
		root.Has("version").Fail("version %g is not one that this edr reads; write version: 1, or upgrade edr", version)
		return p.Scenario
	}
	switch kind, ok := root.Has("kind").Choice("survival", "rates", "pool"); {
	case kind == "rates":
		p.rates(root)
	case kind == "pool":
		p.pool(root)
	case !ok && root.Has("studies") != nil:
		if root.Has("kind") == nil {
			root.Has("studies").FailKey("studies belong to a pool; add `kind: pool` at the top")
		}
	case !ok && root.Has("populations") != nil:
		if root.Has("kind") == nil {
			root.Has("populations").FailKey("populations belong to a rates scenario; add `kind: rates` at the top")
		}
	default:
		p.survival(root)
	}
	return p.Scenario
}

// clean reports whether read recorded no fault.
func (p *parser) clean(read func()) bool {
	before := p.doc.Failures
	read()
	return p.doc.Failures == before
}

func (p *parser) warn(code, format string, args ...any) {
	w := engine.Warning{Code: code, Message: fmt.Sprintf(format, args...)}
	if !p.warned[w] {
		p.warned[w], p.Warnings = true, append(p.Warnings, w)
	}
}

// explain records, as a sentence for the report, how a file was read.
func (p *parser) explain(sentence string) {
	if !slices.Contains(p.Readings, sentence) {
		p.Readings = append(p.Readings, sentence)
	}
}

// countRows keeps the total of rows within its limit.
func (p *parser) countRows(n *node, rows int) bool {
	if p.rows += rows; p.rows > maxRows {
		n.Fail("the total work is past the limit of %d rows over all groups or populations; use fewer, or split the scenario", maxRows)
	}
	return p.rows <= maxRows
}

// common reads the keys that both kinds of scenario have, other than the baseline.
func (p *parser) common(f fields) (about engine.About, confidence float64) {
	prose := func(n *node, most int) string {
		if n == nil || n.IsBlank() || n.String() == "" && !n.IsMap() && !n.IsList() {
			return ""
		}
		text, _ := n.Text(most)
		return text
	}
	for _, cut := range p.doc.Cuts {
		p.warn("text-cut", "the %s on line %d was read as %.60q, since %.60q starts a comment; "+
			"put quotes round the whole text",
			cut.Key, cut.Line, cut.Kept, cut.Lost)
	}
	about = engine.About{
		Title:  prose(f.Get("title"), 2*maxName),
		Source: prose(f.Get("source"), maxProse),
		Notes:  prose(f.Get("notes"), maxProse),
	}
	level := f.Get("confidence")
	confidence, ok := level.Share()
	if ok && (confidence < 0.5 || confidence > 0.99999) {
		level.Fail("confidence %s is out of range; give a level from 50%% to 99.999%%, such as 95%%", level)
		confidence = 0
	}
	report, _ := f.Get("report").Fields("paper", "font", "author", "reference", "date")
	about.Author = prose(report.Get("author"), maxName)
	about.Reference = prose(report.Get("reference"), maxName)
	about.Date = prose(report.Get("date"), maxName)
	paper, _ := report.Get("paper").Choice("a4", "letter")
	p.Letter, p.Font = paper == "letter", p.font(report.Get("font"))
	return about, confidence
}

// texts reads a mapping of text, with only the given keys if there are any.
func texts(n *node, keys ...string) map[string]string {
	var entries []*node
	if len(keys) > 0 {
		f, _ := n.Fields(keys...)
		for _, key := range keys {
			if f.Get(key) != nil {
				entries = append(entries, f.Get(key))
			}
		}
	} else {
		entries, _ = n.Entries("a mapping, such as {Race: White}")
	}
	values := map[string]string{}
	for _, entry := range entries {
		values[entry.Name], _ = entry.Text(maxName)
	}
	return values
}

// uniqueName reads a name that must be present and differ from those seen.
func uniqueName(item *node, f fields, what string, seen map[string]bool) string {
	name, ok := f.Get("name").Text(maxName)
	if f.Get("name") == nil && item.IsMap() {
		item.Fail("this %s has no name; add `name`", what)
	} else if ok && seen[name] {
		f.Get("name").Fail("another %s is already named %.40q; give each its own name", what, name)
	}
	seen[name] = true
	return name
}
