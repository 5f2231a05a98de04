package atomic

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/exact-edr/edr/cmd/edr/internal/links"
)

// A named draft is a hidden file beside its target, and is renamed into place.
type named struct {
	temporary, target string
}

// stageNamed writes a draft with the permissions of the file that it will replace.
func stageNamed(target string, data []byte, old fs.FileInfo) (draft, error) {
	// Unlike Dir, Split leaves a ".." after a link for the system to resolve.
	dir, _ := filepath.Split(target)
	d := named{dir + fmt.Sprintf(".edr-%016x.tmp", rand.Uint64()), target}
	err := os.WriteFile(d.temporary, data, 0o666)
	if errors.Is(err, fs.ErrNotExist) {
		err = makeFolder(d.temporary)
		if err == nil {
			err = os.WriteFile(d.temporary, data, 0o666)
		}
	}
	if err == nil && old != nil {
		err = os.Chmod(d.temporary, old.Mode().Perm())
	}
	if err != nil {
		d.discard()
		return nil, err
	}
	return d, nil
}

func (d named) place() error {
	err := os.Rename(d.temporary, d.target)
	if err != nil {
		d.discard()
	}
	return err
}

func (d named) discard() {
	_ = os.Remove(d.temporary) // the error to report is the one that left it behind
}

// makeFolder makes the folder of a file, also where a link points to one that is not there yet.
func makeFolder(file string) error {
	route, err := links.Follow(file)
	if err != nil {
		return err
	}
	return os.MkdirAll(filepath.Dir(route.Target), 0o777)
}
