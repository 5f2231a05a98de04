// Package files opens the files that scenarios name: only regular ones, and
// only inside a root folder if one is set.
package files

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
)

var errOutside = errors.New("it is outside the folder given by --root; move it inside")

// Open opens a regular file, confined to root unless that is empty. Its errors
// do not repeat the path.
func Open(root, path string) (*os.File, error) {
	stat, open := os.Stat, os.Open
	if root != "" {
		confined, err := os.OpenRoot(root)
		if err != nil {
			return nil, fmt.Errorf("the folder given by --root cannot be opened: %w", bare(err))
		}
		defer confined.Close()
		var inside bool
		if path, inside = Within(root, path); !inside {
			return nil, errOutside
		}
		stat, open = confined.Stat, confined.Open
	}
	// Opening a pipe would wait for a writer, so the kind is checked first.
	info, err := stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, errors.New("there is no such file; check its name and folder")
	case err != nil && root != "" && strings.Contains(err.Error(), "escapes"):
		return nil, errOutside
	case err != nil:
		return nil, bare(err)
	case !info.Mode().IsRegular():
		return nil, errors.New("it is not a regular file; name a file, not a folder, pipe or device")
	case info.Size() > grid.MaxText:
		return nil, errors.New("it is larger than 2 GB, the limit; cut it to the rows that you need")
	}
	file, err := open(path)
	return file, bare(err)
}

// Within returns path from root, if by name it lies inside. Links on the way
// to the root are followed; those below it are left for os.Root to check.
func Within(root, path string) (string, bool) {
	rootInfo, err := os.Stat(root)
	absolute, absErr := filepath.Abs(path)
	if err != nil || absErr != nil {
		return "", false
	}
	inside := ""
	for dir := filepath.Dir(absolute); ; dir = filepath.Dir(dir) {
		if info, err := os.Stat(dir); err == nil && os.SameFile(info, rootInfo) {
			inside, _ = filepath.Rel(dir, absolute) // both are absolute
		}
		if dir == filepath.Dir(dir) {
			return inside, inside != ""
		}
	}
}

// Read returns up to limit+1 bytes of a file, so that the caller can tell if it is too long.
func Read(root, path string, limit int64) ([]byte, error) {
	file, err := Open(root, path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	return data, bare(err)
}

func bare(err error) error {
	if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
		return fmt.Errorf("it cannot be read (%w)", pathErr.Err)
	}
	return err
}
