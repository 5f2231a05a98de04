package main

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/exact-edr/edr/cmd/edr/internal/folders"
	"github.com/exact-edr/edr/cmd/edr/internal/library"
	"github.com/exact-edr/edr/cmd/edr/internal/links"
)

// watch builds, and then rebuilds what each change affects until ctx is done.
func (b *builder) watch(ctx context.Context, paths []string) error {
	watcher, err := folders.NewWatcher()
	if err != nil {
		return fmt.Errorf("files cannot be watched: %w", err)
	}
	defer watcher.Close()
	var changed map[string]bool
	problems := ""
	for first := true; ctx.Err() == nil; first = false {
		l := library.Find(paths, b.root)
		if first && len(l.Studies)+len(l.Folders) == 0 {
			b.announce(l)
			return badInput
		}
		orphans := b.orphans(l)
		if now := fmt.Sprint(l.Errors, l.Links, orphans); now != problems {
			problems = now
			b.announce(l)
			b.announceOrphans(orphans)
		}
		started := time.Now()
		if stale, gone := b.stale(l, changed); len(stale) > 0 || gone && len(b.overviews()) > 0 {
			b.build(ctx, l, stale)
		}
		var errs []error
		changed, errs = follow(watcher, b.inputs(l, paths), started)
		for _, err := range errs {
			b.note("edr: warning: %v", err)
		}
		if first {
			b.note("watching for changes; press Ctrl-C to stop")
		}
		// No event tells of what was saved in a folder before it was watched.
		now := library.Find(paths, b.root)
		if len(changed) > 0 || !slices.Equal(now.Dirs, l.Dirs) || !slices.Equal(now.Studies, l.Studies) {
			continue
		}
		changed, err = watcher.Wait(ctx)
		if err != nil {
			b.note("edr: warning: some changes were missed (%v), so everything is rebuilt", err)
			clear(b.built)
		}
	}
	return nil
}

// follow is watcher.Follow, and also returns what came to match a pool's pattern before its folder was watched.
func follow(watcher *folders.Watcher, inputs []string, since time.Time) (map[string]bool, []error) {
	before := reached(inputs)
	changed, errs := watcher.Follow(slices.AppendSeq(slices.Clip(inputs), maps.Keys(before)), since)
	for path := range reached(inputs) {
		if !before[path] {
			changed[path] = true
		}
	}
	return changed, errs
}

// reached returns what the patterns among the inputs match now, and those of their folders that exist.
func reached(inputs []string) map[string]bool {
	paths := map[string]bool{}
	for _, input := range inputs {
		if library.IsPattern(input) && exists(filepath.Dir(input)) {
			paths[filepath.Dir(input)] = true
		}
		for _, match := range library.Matches(input) {
			paths[match] = true
		}
	}
	return paths
}

// stale returns the studies that are new, are affected or have lost a report, and whether any have gone.
func (b *builder) stale(l *library.Library, changed map[string]bool) (stale []library.Study, gone bool) {
	present := map[library.Study]bool{}
	isChanged := func(path string) bool { return isUnder(path, changed) || gainedMatch(path, changed) }
	isMissing := func(path string) bool { return !exists(path) }
	for _, study := range l.Studies {
		present[study] = true
		made, known := b.built[study]
		lostReport := made.isWritten && slices.ContainsFunc(b.paths(study), isMissing)
		if !known || lostReport || slices.ContainsFunc(made.inputs, isChanged) {
			stale = append(stale, study)
		}
	}
	before := len(b.built)
	maps.DeleteFunc(b.built, func(study library.Study, _ built) bool { return !present[study] })
	return stale, len(b.built) < before
}

// inputs returns the real path of all that could change a report or bring a new study.
func (b *builder) inputs(l *library.Library, named []string) []string {
	paths := slices.Clone(named)
	for _, dir := range l.Dirs {
		paths = append(paths, filepath.Join(dir, "any"))
	}
	inputs := realPaths(paths)
	for _, made := range b.built {
		inputs = append(inputs, made.inputs...)
	}
	return inputs
}

// realPaths returns where paths lead, and each link on the way, since that can be pointed elsewhere.
// The system names a folder's events in one way only, however many links reach it.
func realPaths(paths []string) (all []string) {
	for _, path := range paths {
		route, _ := links.Follow(path) // the links of a loop are still worth watching
		all = append(all, route.Links...)
		if route.Target != "" {
			all = append(all, route.Target)
		}
	}
	return all
}

// isUnder reports whether a path, or a folder above it, is among the changed ones.
func isUnder(path string, changed map[string]bool) bool {
	for ; !changed[path]; path = filepath.Dir(path) {
		if path == filepath.Dir(path) {
			return false
		}
	}
	return true
}

// gainedMatch reports whether an input is a pool's pattern, and something that it matches has changed.
// A study that has gone needs no such test, since it was an input itself.
func gainedMatch(input string, changed map[string]bool) bool {
	return slices.ContainsFunc(library.Matches(input), func(path string) bool { return changed[path] })
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
