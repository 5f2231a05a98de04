package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/exact-edr/edr/cmd/edr/internal/atomic"
	"github.com/exact-edr/edr/cmd/edr/internal/library"
	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/report"
)

// An overview is one file about all the studies of a build: the book, or the index of their web pages.
type overview struct {
	what, path string
	ifTaken    string // the fix when a study has that path
	draw       func(*library.Library, []report.Chapter) ([]byte, []engine.Warning, error)
}

func (b *builder) overviews() (list []overview) {
	if b.book != "" {
		list = append(list, overview{"book", b.book, "give it another name", drawBook})
	}
	if slices.Contains(b.formats, "html") {
		list = append(list, overview{"index", filepath.Join(b.output, "index.html"), "rename that file", drawIndex})
	}
	return list
}

func drawBook(_ *library.Library, chapters []report.Chapter) ([]byte, []engine.Warning, error) {
	return report.Book(chapters)
}

func drawIndex(l *library.Library, chapters []report.Chapter) ([]byte, []engine.Warning, error) {
	var paths []string
	for _, study := range l.Studies {
		paths = append(paths, filepath.ToSlash(study.Stem)+".html")
	}
	data, err := report.Index(chapters, paths)
	return data, nil, err
}

func (b *builder) writeOverview(o overview, l *library.Library) error {
	var chapters []report.Chapter
	var scenarios []string
	for _, study := range l.Studies {
		scenarios = append(scenarios, study.Path)
		made := b.built[study]
		others := slices.Concat([]string{study.Path}, made.files, b.paths(study))
		if i := slices.IndexFunc(others, func(path string) bool { return library.SameFile(path, o.path) }); i >= 0 {
			return fmt.Errorf("the %s would overwrite %s, which belongs to %s; %s",
				o.what, others[i], study.Path, o.ifTaken)
		}
		if made.chapter != nil {
			chapters = append(chapters, *made.chapter)
		}
	}
	if len(chapters) < len(l.Studies) || len(l.Errors) > 0 {
		return fmt.Errorf("%s was not written, since it would lack the studies that have errors", o.path)
	}
	d := destinationOf(o.path)
	if err := cmp.Or(d.checkKind(), d.checkForeign(scenarios...)); err != nil {
		return err
	}
	data, warnings, err := o.draw(l, chapters)
	b.warn(o.path, warnings)
	if err != nil {
		return err
	}
	_, err = atomic.Write(b.root, atomic.File{Path: o.path, Data: data})
	return err
}
