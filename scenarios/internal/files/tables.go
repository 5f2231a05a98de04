package files

import (
	"fmt"
	"path/filepath"
	"sync"

	"github.com/exact-edr/edr/lifetables"
)

// maxCached bounds memory when every scenario of a large library has a table of its own.
const maxCached = 256

// Tables reads each life table file once. It is safe for concurrent use.
type Tables struct {
	mu     sync.Mutex
	cached map[string]func() (*lifetables.Table, error)
	order  []string
}

// Read returns the table in a file.
func (t *Tables) Read(root, path string, options lifetables.Options) (*lifetables.Table, error) {
	key := fmt.Sprintf("%q %#v", path, options)
	t.mu.Lock()
	read := t.cached[key]
	if read == nil {
		if t.cached == nil {
			t.cached = map[string]func() (*lifetables.Table, error){}
		}
		if len(t.order) == maxCached {
			delete(t.cached, t.order[0])
			t.order = t.order[1:]
		}
		read = sync.OnceValues(func() (*lifetables.Table, error) {
			file, err := Open(root, path)
			if err != nil {
				return nil, fmt.Errorf("%.200s: %w", filepath.Base(path), err)
			}
			defer file.Close()
			return lifetables.Read(file, filepath.Base(path), options)
		})
		t.cached[key], t.order = read, append(t.order, key)
	}
	t.mu.Unlock()
	return read()
}
