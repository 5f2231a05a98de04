// Package library finds the scenarios under some paths, and works through them on every core.
package library

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/exact-edr/edr/cmd/edr/internal/links"
)

// A Study is a scenario file, with the path of its reports inside an output
// folder, less their extension.
type Study struct {
	Path, Stem string
}

// A Folder is one that was named, with its path inside an output folder.
type Folder struct {
	Path, Mirror string
}

// A Library is what some paths hold.
type Library struct {
	Studies []Study // in order of Stem
	Folders []Folder
	Dirs    []string // every folder that was searched
	Errors  []error  // paths that cannot be read, and studies left out because they would share reports
	Links   []string // links to folders, which are not followed

	root, golden string
}

// Find lists the named files, and the .yaml and .yml files under the named
// folders, other than hidden ones. It enters no folder to which a link leads out of root.
func Find(paths []string, root string) *Library { return FindChecked(paths, root, "") }

// FindChecked is Find, but follows a link to a folder whose studies have
// golden files, which would otherwise go unchecked.
func FindChecked(paths []string, root, golden string) *Library {
	l := &Library{root: root, golden: golden}
	for _, path := range paths {
		path = filepath.Clean(path)
		if err := links.Confine(root, path); err != nil {
			l.Errors = append(l.Errors, err)
			continue
		}
		switch info, err := os.Stat(path); {
		case errors.Is(err, fs.ErrNotExist):
			l.Errors = append(l.Errors, fmt.Errorf("%s: there is no such file or folder; check its name", path))
		case err == nil && info.IsDir():
			go widenHeap() // on a core that the search leaves idle
			stem := mirror(path)
			l.Folders = append(l.Folders, Folder{path, stem})
			l.search(path, stem)
		default:
			l.add(path, mirror(path))
		}
	}
	l.settle()
	return l
}

// mirror returns a path from the working folder, or for one outside it, its last element.
func mirror(path string) string {
	if filepath.IsLocal(path) {
		return path
	}
	absolute, err := filepath.Abs(path)
	if err != nil {
		return filepath.Base(path)
	}
	if inside, ok := links.Inside(".", absolute); ok {
		return inside
	}
	return filepath.Base(absolute)
}

func (l *Library) add(path, mirror string) {
	l.Studies = append(l.Studies, Study{path, strings.TrimSuffix(mirror, filepath.Ext(mirror))})
}

func (l *Library) search(dir, mirror string) {
	entries, err := os.ReadDir(dir)
	l.Dirs = append(l.Dirs, dir)
	if err != nil {
		l.Errors = append(l.Errors, err)
	}
	for _, entry := range entries {
		name := entry.Name()
		path := filepath.Join(dir, name)
		switch {
		case strings.HasPrefix(name, "."):
		case entry.IsDir():
			l.search(path, filepath.Join(mirror, name))
		case IsScenario(name):
			if dir == mirror {
				l.add(path, path) // one string for both keeps a large library small
			} else {
				l.add(path, filepath.Join(mirror, name))
			}
		case entry.Type()&fs.ModeSymlink != 0:
			if info, err := os.Stat(path); err == nil && info.IsDir() {
				l.searchLink(path, filepath.Join(mirror, name))
			}
		}
	}
}

// searchLink follows no link behind another, so that it cannot go round a loop.
func (l *Library) searchLink(link, mirror string) {
	info, err := os.Stat(filepath.Join(l.golden, mirror))
	if l.golden == "" || err != nil || !info.IsDir() {
		l.Links = append(l.Links, link)
		return
	}
	if err := links.Confine(l.root, link); err != nil {
		l.Errors = append(l.Errors, err)
		return
	}
	golden := l.golden
	l.golden = ""
	l.search(link, mirror)
	l.golden = golden
}

// IsScenario reports whether a file is named as a scenario is.
func IsScenario(name string) bool {
	extension := strings.ToLower(filepath.Ext(name))
	return extension == ".yaml" || extension == ".yml"
}

// settle orders the studies, drops a file named twice, and refuses different
// files with one output. Letter case does not tell outputs apart, since it does
// not on Windows or macOS.
func (l *Library) settle() {
	slices.SortFunc(l.Studies, func(a, b Study) int {
		if order := strings.Compare(strings.ToLower(a.Stem), strings.ToLower(b.Stem)); order != 0 {
			return order
		}
		return strings.Compare(a.Path, b.Path)
	})
	all := l.Studies
	l.Studies = all[:0]
	for len(all) > 0 {
		first, rival, n := all[0], "", 1
		for ; n < len(all) && strings.EqualFold(all[n].Stem, first.Stem); n++ {
			if all[n].Stem != first.Stem || !SameFile(all[n].Path, first.Path) {
				rival = all[n].Path
				l.Errors = append(l.Errors, fmt.Errorf("%s and %s would share the reports named %s; rename one", first.Path, rival, first.Stem))
			}
		}
		if all = all[n:]; rival == "" {
			l.Studies = append(l.Studies, first)
		}
	}
}

// SameFile reports whether two paths name one file, which need not exist yet.
func SameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return os.SameFile(infoA, infoB)
	}
	routeA, errA := links.Follow(a)
	routeB, errB := links.Follow(b)
	return errA == nil && errB == nil && routeA.Target == routeB.Target
}
