// Package files opens the files that scenarios name: only regular ones, and
// only inside a root folder or file system if one is set.
package files

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/exact-edr/edr/lifetables/grid"
)

var (
	errOutside   = errors.New("it is outside the folder given by --root; move it inside")
	errOutsideFS = errors.New("it is outside the folder of studies; move it inside, and name it by a relative path")
)

// A Root is where one scenario's files are opened, and for how long.
type Root struct {
	Context context.Context // once it is done, every read fails
	FS      fs.FS           // if set, holds every file in place of the disk
	Dir     string          // if set, confines files on the disk to this folder
}

// A reader fails once its context is done. It takes a megabyte at a time, so that this is soon noticed.
type reader struct {
	ctx  context.Context
	from io.Reader
}

func (r reader) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := r.from.Read(p[:min(len(p), 1<<20)])
	return n, bare(err)
}

// A File is open for reading. Its errors do not repeat the path.
type File struct {
	io.Reader
	io.Closer
	Info fs.FileInfo
}

// Open opens a regular file.
func (r Root) Open(path string) (file *File, err error) {
	err = r.reach(path, func(from fs.FS, inside string, outside error) error {
		file, err = r.open(from, inside, outside)
		return err
	})
	return file, err
}

func (r Root) stat(path string) (info fs.FileInfo, err error) {
	err = r.reach(path, func(from fs.FS, inside string, _ error) error {
		info, err = fs.Stat(from, inside)
		return err
	})
	return info, err
}

// reach calls use with the file system that holds a path, the path's name in it, and the error for a link out of it.
func (r Root) reach(path string, use func(from fs.FS, inside string, outside error) error) error {
	switch {
	case r.FS != nil:
		path = filepath.ToSlash(filepath.Clean(path))
		if !fs.ValidPath(path) {
			return errOutsideFS
		}
		return use(r.FS, path, errOutsideFS)
	case r.Dir != "":
		confined, err := os.OpenRoot(r.Dir)
		if err != nil {
			return fmt.Errorf("the folder given by --root cannot be opened: %w", bare(err))
		}
		defer confined.Close()
		inside, ok := r.Within(path)
		if !ok {
			return errOutside
		}
		return use(opener{confined.Stat, confined.OpenFile}, inside, errOutside)
	}
	return use(opener{os.Stat, os.OpenFile}, path, errOutside)
}

// escapes reports whether os.Root refused a link out of it. Package os exports no such error.
func escapes(err error) bool {
	return err != nil && strings.HasSuffix(err.Error(), "path escapes from parent")
}

// An opener is an fs.FS that takes the system's paths, which may be absolute or not UTF-8.
type opener struct {
	stat func(string) (fs.FileInfo, error)
	open func(string, int, fs.FileMode) (*os.File, error)
}

func (o opener) Stat(path string) (fs.FileInfo, error) { return o.stat(path) }

// Open does not wait, should a pipe have taken the file's place. That also saves four system calls.
func (o opener) Open(path string) (fs.File, error) {
	return o.open(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
}

func (r Root) open(from fs.FS, path string, outside error) (*File, error) {
	// Opening a pipe would wait for a writer, so the kind is checked first.
	info, err := fs.Stat(from, path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, errors.New("there is no such file; check its name and folder")
	case escapes(err):
		return nil, outside
	case err != nil:
		return nil, bare(err)
	case !info.Mode().IsRegular():
		return nil, errors.New("it is not a regular file; name a file, not a folder, pipe or device")
	case info.Size() > grid.MaxText:
		return nil, errors.New("it is larger than 2 GB, the limit; cut it to the rows that you need")
	}
	file, err := from.Open(path)
	if err != nil {
		return nil, bare(err)
	}
	return &File{reader{r.Context, file}, file, info}, nil
}

// Read returns up to limit+1 bytes of a file, so that the caller can tell if it is too long.
func (r Root) Read(path string, limit int64) ([]byte, error) {
	file, err := r.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, limit+1))
}

func bare(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("it cannot be read (%w)", pathErr.Err)
	}
	return err
}
