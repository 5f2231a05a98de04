package main

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/fsnotify/fsnotify"

	"github.com/exact-edr/edr/cmd/edr/internal/library"
)

// settle is how long an editor may take over the steps of one save.
const settle = 100 * time.Millisecond

// watch builds, and then rebuilds what each change affects until ctx is done.
// It watches folders, not files, because many editors save by renaming.
func (b *builder) watch(ctx context.Context, paths []string) error {
	watcher, err := fsnotify.NewWatcher()
	if err != nil {
		return fmt.Errorf("files cannot be watched: %w", err)
	}
	defer watcher.Close()
	var changed map[string]bool
	problems := ""
	for first := true; ctx.Err() == nil; first = false {
		l := library.Find(paths)
		if first && len(l.Studies)+len(l.Folders) == 0 {
			b.announce(l)
			return badInput
		}
		if now := fmt.Sprint(l.Errors, l.Links); now != problems {
			problems = now
			b.announce(l)
		}
		b.follow(watcher, l, paths)
		stale, gone := b.stale(l, changed)
		if len(stale) > 0 || gone && b.book != "" {
			b.build(ctx, l, stale)
			b.follow(watcher, l, paths)
		}
		if first {
			b.note("watching for changes; press Ctrl-C to stop")
		}
		// A file may have been saved while its folder was being added.
		if changed = nil; !slices.Equal(library.Find(paths).Dirs, l.Dirs) {
			continue
		}
		if changed, err = wait(ctx, watcher); err != nil {
			b.note("edr: warning: some changes were missed (%v), so everything is rebuilt", err)
			clear(b.built)
		}
	}
	return nil
}

// stale returns the studies that are new or affected, and whether any have gone.
func (b *builder) stale(l *library.Library, changed map[string]bool) (stale []library.Study, gone bool) {
	present := map[library.Study]bool{}
	for _, study := range l.Studies {
		made, known := b.built[study]
		if present[study] = true; !known || slices.ContainsFunc(inputs(study.Path, made.files...), func(path string) bool { return isUnder(path, changed) }) {
			stale = append(stale, study)
		}
	}
	before := len(b.built)
	maps.DeleteFunc(b.built, func(study library.Study, _ built) bool { return !present[study] })
	return stale, len(b.built) < before
}

// inputs returns the absolute paths of files, with those of what they link to.
func inputs(first string, rest ...string) []string {
	var all []string
	for _, path := range append([]string{first}, rest...) {
		if absolute, err := filepath.Abs(path); err == nil {
			all = append(all, absolute)
			if target, err := filepath.EvalSymlinks(absolute); err == nil && target != absolute {
				all = append(all, target)
			}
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

// follow watches the library's folders and the folder of each input, or for
// one that does not exist yet, the nearest above it that does.
func (b *builder) follow(watcher *fsnotify.Watcher, l *library.Library, paths []string) {
	files := slices.Clone(paths)
	for _, dir := range l.Dirs {
		files = append(files, filepath.Join(dir, "any"))
	}
	for study, made := range b.built {
		files = append(append(files, study.Path), made.files...)
	}
	dirs := map[string]bool{}
	for _, path := range inputs(files[0], files[1:]...) {
		dirs[filepath.Dir(path)] = true
	}
	for dir := range dirs {
		for !exists(dir) && dir != filepath.Dir(dir) {
			dir = filepath.Dir(dir)
		}
		if err := watcher.Add(dir); err != nil {
			b.note("%s: warning: it cannot be watched (%v)", dir, err)
		}
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// wait returns the paths that changed in the next burst of events.
func wait(ctx context.Context, watcher *fsnotify.Watcher) (map[string]bool, error) {
	changed := map[string]bool{}
	var quiet, deadline <-chan time.Time
	for {
		select {
		case event := <-watcher.Events:
			if event.Op == fsnotify.Chmod {
				continue
			}
			if changed[filepath.Clean(event.Name)], quiet = true, time.After(settle); deadline == nil {
				deadline = time.After(20 * settle) // a log in the same folder may never fall quiet
			}
		case err := <-watcher.Errors:
			return nil, err
		case <-quiet:
			return changed, nil
		case <-deadline:
			return changed, nil
		case <-ctx.Done():
			return changed, nil
		}
	}
}
