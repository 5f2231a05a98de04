package files

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
)

// Locate returns the path of a file that a scenario names. It starts from the scenario's real folder,
// so that a study gives one result by whichever link it is reached. Only a file that is not there
// is looked for from the link. A scenario with no path starts from the working folder.
// Missing is the other place that was tried, where a new file would be taken instead.
func (r Root) Locate(scenario, name string) (path string, missing []string) {
	name = filepath.FromSlash(strings.ReplaceAll(name, `\`, "/"))
	if filepath.IsAbs(name) {
		return name, nil
	}
	fromLink := filepath.Join(filepath.Dir(scenario), name)
	if scenario == "" {
		return fromLink, nil
	}
	fromTarget := filepath.Join(filepath.Dir(r.target(scenario)), name)
	switch {
	case fromTarget == fromLink || !r.lacks(fromTarget):
		return fromTarget, nil
	case r.lacks(fromLink):
		return fromTarget, []string{fromLink}
	}
	return fromLink, []string{fromTarget}
}

func (r Root) lacks(path string) bool {
	var err error
	if r.FS != nil {
		_, err = fs.Stat(r.FS, filepath.ToSlash(path))
	} else {
		_, err = os.Stat(path)
	}
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrInvalid)
}

// target returns a path without its links, or as it is if they cannot be followed.
func (r Root) target(path string) string {
	if r.FS != nil {
		return filepath.FromSlash(targetIn(r.FS, filepath.ToSlash(path)))
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

// targetIn is filepath.EvalSymlinks for a file system, which shows its links if it is an fs.ReadLinkFS.
func targetIn(files fs.FS, name string) string {
	const mostLinks = 64
	reached, ahead := ".", strings.Split(path.Clean(name), "/")
	for links := 0; len(ahead) > 0; {
		next := path.Join(reached, ahead[0])
		ahead = ahead[1:]
		destination, err := fs.ReadLink(files, next)
		if err != nil {
			reached = next
			continue
		}
		links++
		if links > mostLinks || filepath.IsAbs(destination) {
			return name
		}
		ahead = append(strings.Split(filepath.ToSlash(destination), "/"), ahead...)
	}
	return reached
}

// Within returns path from r.Dir, if by name it lies inside. Links on the way
// to that folder are followed; those below it are left for os.Root to check.
func (r Root) Within(path string) (string, bool) {
	rootInfo, err := os.Stat(r.Dir)
	if err != nil {
		return "", false
	}
	if !filepath.IsAbs(path) {
		// The shell's name for the working folder may hold links, and then ".." would go astray.
		here, err := os.Getwd()
		if err != nil {
			return "", false
		}
		path = filepath.Join(r.target(here), path)
	}
	path = filepath.Clean(path)
	inside := ""
	for dir := filepath.Dir(path); ; dir = filepath.Dir(dir) {
		if info, err := os.Stat(dir); err == nil && os.SameFile(info, rootInfo) {
			inside, _ = filepath.Rel(dir, path) // both are absolute
		}
		if dir == filepath.Dir(dir) {
			return inside, inside != ""
		}
	}
}
