package parse

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/exact-edr/edr/scenarios/internal/files"
)

// path resolves a file's name from the scenario's folder, and counts the
// reading of it, in the given way, against the limit.
func (p *parser) path(n *node, way string) (string, bool) {
	name, ok := n.Text(maxName)
	if !ok {
		return "", false
	}
	path := p.locate(name)
	file, err := p.Root.Open(path)
	if err != nil {
		n.Fail("%.200s: %v", name, err)
		return "", false
	}
	defer file.Close()
	if key := path + "\x00" + way; !p.reads[key] {
		p.reads[key], p.read = true, p.read+unpackedSize(file)
	}
	if p.read > maxRead {
		n.Fail("the total work is past the limit of 4 GB of files read by one scenario; " +
			"use fewer, or cut them to the rows that you need")
	}
	return path, p.read <= maxRead
}

// locate returns the path of a file that the scenario names, and records where a change would affect it.
func (p *parser) locate(name string) string {
	path, missing := p.Root.Locate(p.Path, name)
	p.depend(path)
	p.depend(missing...)
	return path
}

// depend records files whose change would change the result.
func (p *parser) depend(paths ...string) {
	for _, path := range paths {
		if !slices.Contains(p.Files, path) {
			p.Files = append(p.Files, path)
		}
	}
}

// unpackedSize counts a workbook or gzip file as ten times its size.
func unpackedSize(file *files.File) int64 {
	magic := make([]byte, 2)
	if _, err := io.ReadFull(file, magic); err == nil && (string(magic) == "PK" || string(magic) == "\x1f\x8b") {
		return min(10*file.Info.Size(), maxRead/2)
	}
	return file.Info.Size()
}

// readFile passes the named file to read, and faults the name if that fails.
// It returns the file's name without its folder.
func (p *parser) readFile(n *node, read func(io.Reader) error) string {
	if n == nil {
		return ""
	}
	path, ok := p.path(n, fmt.Sprint(n.Position))
	if !ok {
		return ""
	}
	file, err := p.Root.Open(path)
	if err == nil {
		defer file.Close()
		err = read(file)
	}
	if err != nil {
		n.Fail("%s: %v", filepath.Base(path), err)
	}
	return filepath.Base(path)
}
