package files

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// maxSearched bounds the folders that one pattern may search.
const maxSearched = 10_000

// A Search is what a pattern found.
type Search struct {
	Files []string // in order of path
	// Patterns are where a new file or folder could add to Files. Each has wildcards in its last element only.
	Patterns []string
	Links    []string // to folders, which ** did not follow
	Broken   []string // links that lead nowhere, and may have led to a folder

	root Root
}

// IsPattern reports whether a name in a scenario has wildcards, and is not just a file with an odd name.
func (r Root) IsPattern(scenario, name string) bool {
	if !hasWildcard(name) {
		return false
	}
	file, _ := r.Locate(scenario, name)
	_, err := r.stat(file)
	return err != nil
}

func hasWildcard(name string) bool { return strings.ContainsAny(name, "*?[") }

// Search finds the YAML files that match a pattern, from where Locate starts. The wildcards are those of path.Match,
// and ** for any depth of folders. They pass over hidden names, and ** follows no link.
// Even with an error, the Search holds the Patterns that were reached.
func (r Root) Search(scenario, pattern string) (*Search, error) {
	s := &Search{root: r}
	pattern = path.Clean(strings.ReplaceAll(pattern, `\`, "/"))
	if _, err := path.Match(pattern, ""); err != nil {
		return s, errors.New("it is not a valid pattern; close each [ with ]")
	}
	fixed, _ := path.Split(pattern[:strings.IndexAny(pattern+"*", "*?[")])
	start, _ := r.Locate(scenario, fixed)
	err := s.walk(start, strings.Split(pattern[len(fixed):], "/"))
	slices.SortFunc(s.Files, func(a, b string) int { return strings.Compare(filepath.ToSlash(a), filepath.ToSlash(b)) })
	s.Files = slices.Compact(s.Files)
	return s, err
}

// walk adds the files under dir that match the elements ahead.
func (s *Search) walk(dir string, ahead []string) error {
	if len(s.Patterns) >= maxSearched {
		return fmt.Errorf("it searches more than %d folders, the limit; name the folder of the studies", maxSearched)
	}
	element, rest := ahead[0], ahead[1:]
	isDeep := element == "**"
	if isDeep {
		if len(rest) == 0 {
			rest = []string{"*"}
		}
		if err := s.walk(dir, rest); err != nil {
			return err
		}
		rest = ahead
	}
	s.Patterns = append(s.Patterns, filepath.Join(dir, element))
	entries, err := s.root.list(dir)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		found := filepath.Join(dir, entry.Name())
		switch {
		case !matches(element, entry.Name()):
		case len(rest) == 0:
			if isYAML(found) && !entry.IsDir() {
				s.Files = append(s.Files, found)
			}
		case entry.IsDir():
			err = s.walk(found, rest)
		case entry.Type()&fs.ModeSymlink != 0:
			err = s.follow(found, rest, isDeep)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// follow walks a link that stands where the pattern has a folder, or else records why not.
// One that leads out of the root may be a folder of studies, so it is never passed over in silence.
func (s *Search) follow(link string, ahead []string, isDeep bool) error {
	info, err := s.root.stat(link)
	switch {
	case err == nil && !info.IsDir():
	case errors.Is(err, fs.ErrNotExist):
		s.Broken = append(s.Broken, link)
	case isDeep:
		s.Links = append(s.Links, link)
	default:
		if err := s.walk(link, ahead); err != nil {
			return fmt.Errorf("%s: %w", filepath.Base(link), err)
		}
	}
	return nil
}

// matches reports whether one element of a pattern takes a name.
func matches(element, name string) bool {
	matched, _ := path.Match(element, name) // a faulty pattern matches nothing
	return matched && (!strings.HasPrefix(name, ".") || strings.HasPrefix(element, "."))
}

// isYAML reports whether a file is named as a scenario is.
func isYAML(name string) bool {
	extension := strings.ToLower(filepath.Ext(name))
	return extension == ".yaml" || extension == ".yml"
}

// IsFolder reports whether a path leads to a folder.
func (r Root) IsFolder(path string) bool {
	info, err := r.stat(path)
	return err == nil && info.IsDir()
}

// list returns a folder's entries, or none if there is no such folder.
func (r Root) list(dir string) ([]fs.DirEntry, error) {
	if err := r.Context.Err(); err != nil {
		return nil, err
	}
	var entries []fs.DirEntry
	// Only what is inside the root can be reached, so the root itself is reached by way of an entry.
	err := r.reach(filepath.Join(dir, "entry"), func(from fs.FS, entry string, outside error) error {
		folder := filepath.ToSlash(filepath.Dir(entry))
		info, err := fs.Stat(from, folder)
		switch {
		case errors.Is(err, fs.ErrNotExist) || err == nil && !info.IsDir():
			return nil
		case escapes(err):
			return outside
		case err == nil:
			entries, err = fs.ReadDir(from, folder)
		}
		return bare(err)
	})
	return entries, err
}

// An Identity tells whether two paths lead to one file.
type Identity struct {
	target string
	info   fs.FileInfo
}

// Identify returns the identity of the file at a path.
func (r Root) Identify(path string) Identity {
	info, _ := r.stat(path) // one that cannot be reached is known by its path alone
	return Identity{filepath.Clean(r.target(path)), info}
}

// Is reports whether both are one file.
func (a Identity) Is(b Identity) bool { return a.target == b.target || os.SameFile(a.info, b.info) }
