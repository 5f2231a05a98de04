// Package atomic replaces files so that a kill or a full disk leaves the old ones whole.
package atomic

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// A File is content for a path.
type File struct {
	Path string
	Data []byte
}

// Write writes every file beside its target before it renames any into place,
// and leaves alone those that already have their content. It reports whether
// it changed any.
func Write(files ...File) (changed bool, err error) {
	var staged [][2]string
	defer func() {
		for _, names := range staged {
			_ = os.Remove(names[0]) // the error to report is the one that left it behind
		}
	}()
	for _, f := range files {
		info, err := os.Stat(f.Path)
		if err == nil && !info.Mode().IsRegular() {
			return false, fmt.Errorf("%s cannot be written: it is not a regular file; name another", f.Path)
		}
		if err == nil && info.Size() == int64(len(f.Data)) {
			if old, err := os.ReadFile(f.Path); err == nil && bytes.Equal(old, f.Data) {
				continue
			}
		}
		temporary := filepath.Join(filepath.Dir(f.Path), fmt.Sprintf(".edr-%016x.tmp", rand.Uint64()))
		staged = append(staged, [2]string{temporary, f.Path})
		if err := stage(temporary, f.Data, info); err != nil {
			return false, failure(f.Path, err)
		}
	}
	for ; len(staged) > 0; staged, changed = staged[1:], true {
		if err := os.Rename(staged[0][0], staged[0][1]); err != nil {
			return changed, failure(staged[0][1], err)
		}
	}
	return changed, nil
}

// stage writes a temporary file, with the permissions of the one that it will replace.
func stage(path string, data []byte, old fs.FileInfo) error {
	err := os.WriteFile(path, data, 0o666)
	if errors.Is(err, fs.ErrNotExist) {
		if err = os.MkdirAll(filepath.Dir(path), 0o777); err == nil {
			err = os.WriteFile(path, data, 0o666)
		}
	}
	if err == nil && old != nil {
		err = os.Chmod(path, old.Mode().Perm())
	}
	return err
}

func failure(path string, err error) error {
	if cause := errors.Unwrap(err); cause != nil {
		err = cause // without the temporary name
	}
	return fmt.Errorf("%s cannot be written: %w; check the folder and the free space", path, err)
}
