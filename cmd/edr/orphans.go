package main

import (
	"slices"

	"github.com/exact-edr/edr/cmd/edr/internal/formats"
	"github.com/exact-edr/edr/cmd/edr/internal/library"
	"github.com/exact-edr/edr/cmd/edr/internal/links"
)

// orphans returns the reports whose scenario has been removed or renamed.
func (b *builder) orphans(l *library.Library) []string {
	paths, _ := l.Orphans(b.output, formats.Names()...) // a folder that cannot be read stops no build
	return slices.DeleteFunc(paths, func(path string) bool {
		return links.Confine(b.root, path) != nil || formats.OriginOf(path) != formats.Report
	})
}

// announceOrphans removes nothing, since a report may have been signed or sent.
func (b *builder) announceOrphans(paths []string) {
	const mostNamed = 10
	for _, path := range paths[:min(len(paths), mostNamed)] {
		b.note("%s: warning: this report has no scenario, so it is not kept fresh; remove it", path)
	}
	if len(paths) > mostNamed {
		b.note("%s: warning: %d more reports have no scenario", b.output, len(paths)-mostNamed)
	}
}
