// Package atomic replaces files so that a kill or a full disk leaves the old ones whole.
package atomic

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/exact-edr/edr/cmd/edr/internal/links"
)

// A File is content for a path.
type File struct {
	Path string
	Data []byte
}

// A draft is content that is on the disk, but not yet in its place. It is either placed or discarded,
// once: one that cannot be placed discards itself.
type draft interface {
	place() error
	discard()
}

// A pending draft is for the file that was asked for as path.
type pending struct {
	draft
	path string
}

// Write writes every file beside its target before it puts any into place,
// and leaves alone those that already have their content. It reports whether
// it changed any. It writes through a link, unless that leads out of root.
func Write(root string, files ...File) (changed bool, err error) {
	var staged []pending
	defer func() {
		for _, p := range staged {
			p.discard()
		}
	}()
	for _, f := range files {
		target, info, err := locate(root, f.Path)
		if err != nil {
			return false, err
		}
		if info != nil && info.Size() == int64(len(f.Data)) {
			if old, err := os.ReadFile(target); err == nil && bytes.Equal(old, f.Data) {
				continue
			}
		}
		d, err := stage(target, f.Data, info)
		if err != nil {
			return false, failure(f.Path, err)
		}
		staged = append(staged, pending{d, f.Path})
	}
	for len(staged) > 0 {
		next := staged[0]
		staged = staged[1:]
		if err := next.place(); err != nil {
			return changed, failure(next.path, err)
		}
		changed = true
	}
	return changed, nil
}

// locate returns the file that path stands for, and its details if it exists.
func locate(root, path string) (target string, info fs.FileInfo, err error) {
	if err := links.Confine(root, path); err != nil {
		return "", nil, err
	}
	target = path
	info, _ = os.Lstat(path) // whatever hides it will also stop the writing
	if info != nil && info.Mode()&fs.ModeSymlink != 0 {
		route, err := links.Follow(path)
		if err != nil {
			return "", nil, err
		}
		target = route.Target
		info, _ = os.Stat(path)
	}
	if info != nil && !info.Mode().IsRegular() {
		return "", nil, fmt.Errorf("%s cannot be written: it is not a regular file; name another", path)
	}
	return target, info, nil
}

// stage drafts a target's content. Old is the file that it will replace, if there is one.
func stage(target string, data []byte, old fs.FileInfo) (draft, error) {
	if old == nil {
		if d, ok := stageUnnamed(target, data); ok {
			return d, nil
		}
	}
	return stageNamed(target, data, old)
}

func failure(path string, err error) error {
	if cause := errors.Unwrap(err); cause != nil {
		err = cause // without the temporary name
	}
	return fmt.Errorf("%s cannot be written: %w; check the folder and the free space", path, err)
}
