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

// Orphans lists the files of the given formats in an output folder that mirror one of
// the named folders but belong to no scenario.
func (l *Library) Orphans(output string, formats ...string) (orphans []string, errs []error) {
	stems := map[string]bool{}
	for _, study := range l.Studies {
		stems[study.Stem] = true
	}
	for folders := slices.Clone(l.Folders); len(folders) > 0; folders = folders[1:] {
		folder := folders[0]
		top := filepath.Join(output, folder.Mirror)
		if err := links.Confine(l.root, top); err != nil {
			errs = append(errs, err)
			continue
		}
		// The walk returns no error of its own.
		_ = fs.WalkDir(os.DirFS(top), ".", func(name string, entry fs.DirEntry, err error) error {
			if errors.Is(err, fs.ErrPermission) {
				errs = append(errs, fmt.Errorf("%s cannot be searched for orphans; make it readable",
					filepath.Join(top, name)))
			}
			if err != nil || name != "." && entry.IsDir() && strings.HasPrefix(entry.Name(), ".") {
				return fs.SkipDir
			}
			// The walk does not follow a link, so one that mirrors a searched folder gets a walk of its own.
			dir := filepath.Join(folder.Path, name)
			if name != "." && entry.Type()&fs.ModeSymlink != 0 && slices.Contains(l.Dirs, dir) {
				folders = append(folders, Folder{dir, filepath.Join(folder.Mirror, name)})
			}
			extension := filepath.Ext(name)
			stem := filepath.FromSlash(strings.TrimSuffix(name, extension))
			if !entry.IsDir() && slices.Contains(formats, strings.TrimPrefix(extension, ".")) &&
				!stems[filepath.Join(folder.Mirror, stem)] && !hasScenario(filepath.Join(folder.Path, stem)) {
				orphans = append(orphans, filepath.Join(top, stem+extension))
			}
			return nil
		})
	}
	slices.Sort(orphans)
	return slices.Compact(orphans), errs
}

// hasScenario finds a scenario that the search left out, such as one behind a link.
func hasScenario(stem string) bool {
	return slices.ContainsFunc([]string{".yaml", ".yml"}, func(extension string) bool {
		_, err := os.Lstat(stem + extension)
		return !errors.Is(err, fs.ErrNotExist)
	})
}
