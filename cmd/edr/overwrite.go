package main

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/exact-edr/edr/cmd/edr/internal/formats"
	"github.com/exact-edr/edr/cmd/edr/internal/library"
	"github.com/exact-edr/edr/cmd/edr/internal/links"
	"github.com/exact-edr/edr/scenarios"
)

// A destination is where output is to go, and what is there now.
type destination struct {
	path, target   string // as named, and behind any link
	exists, isLink bool
}

func destinationOf(path string) destination {
	d := destination{path: path, target: path}
	info, err := os.Lstat(path)
	d.exists = err == nil
	d.isLink = d.exists && info.Mode()&fs.ModeSymlink != 0
	if d.isLink {
		d.target = realPath(path)
	}
	return d
}

func realPath(path string) string {
	route, _ := links.Follow(path) // a loop is refused when it is written to
	return route.Target
}

// checkKind refuses the files that output can never be meant for, as in `--book studies/*.yaml`.
func (d destination) checkKind() error {
	switch {
	case strings.HasPrefix(d.path, "--"):
		return fmt.Errorf("%s looks like a flag; give a file's name to the flag before it", d.path)
	case library.IsScenario(d.target):
		return fmt.Errorf("%s is a scenario's name, so no report is written there; give the report's own name", d.path)
	case d.isLink && slices.Contains(strings.Split(filepath.ToSlash(d.target), "/"), ".git"):
		return fmt.Errorf("%s is a link into git's own folder; remove the link", d.path)
	}
	return nil
}

// checkForeign refuses another program's file that lies beside a scenario, where its paper and its data are kept.
func (d destination) checkForeign(scenarios ...string) error {
	isBeside := func(scenario string) bool { return library.SameFile(filepath.Dir(d.target), filepath.Dir(scenario)) }
	if d.exists && slices.ContainsFunc(scenarios, isBeside) && formats.OriginOf(d.path) == formats.Foreign {
		return fmt.Errorf("%s is a file that edr did not write; write the report elsewhere, or remove that file", d.path)
	}
	return nil
}

// A run is the studies that are written together, none of which may harm another's files.
// Its lists take a pass over all the studies, so they are made only when a destination is in doubt.
type run struct {
	readers, writers func() map[string][]string // scenarios, by the real path of a file
}

// newRun takes the paths to which each study is written.
func newRun(ctx context.Context, loader *scenarios.Loader, all []library.Study, paths func(library.Study) []string) *run {
	byFile := func(files func(library.Study) []string) func() map[string][]string {
		return sync.OnceValue(func() map[string][]string {
			studies := map[string][]string{}
			for _, study := range all {
				for _, file := range files(study) {
					target := realPath(file)
					studies[target] = append(studies[target], study.Path)
				}
			}
			return studies
		})
	}
	inputs := func(study library.Study) []string { return load(study.Path, fromFile(ctx, loader)).files }
	return &run{readers: byFile(inputs), writers: byFile(paths)}
}

// check refuses a destination that a study reads, or that two reports share through a link.
func (r *run) check(d destination) error {
	// Only a table or a link can be an input by a report's name.
	mayBeInput := d.isLink || slices.Contains([]string{".csv", ".xlsx"}, filepath.Ext(d.path))
	if r == nil || !d.exists || !mayBeInput {
		return nil
	}
	target := realPath(d.path)
	if readers := r.readers()[target]; len(readers) > 0 {
		return fmt.Errorf("its report would overwrite %s, an input of %s; write it elsewhere", d.path, readers[0])
	}
	if !d.isLink {
		return nil
	}
	if writers := r.writers()[target]; len(writers) > 1 {
		return fmt.Errorf("%s is a link to a file that reports of %s and %s would share; remove the link",
			d.path, writers[0], writers[1])
	}
	return nil
}
