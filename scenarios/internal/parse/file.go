package parse

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/image/font/sfnt"

	"github.com/exact-edr/edr/scenarios/internal/files"
)

// path resolves a file's name from the scenario's folder, and counts the
// reading of it, in the given way, against the limit.
func (p *parser) path(n *node, way string) (string, bool) {
	name, ok := n.Text(maxName)
	if !ok {
		return "", false
	}
	path := filepath.FromSlash(strings.ReplaceAll(name, `\`, "/"))
	if !filepath.IsAbs(path) {
		path = filepath.Join(p.Dir, path)
	}
	if !slices.Contains(p.Files, path) {
		p.Files = append(p.Files, path)
	}
	file, err := files.Open(p.Root, path)
	if err != nil {
		n.Fail("%.200s: %v", name, err)
		return "", false
	}
	defer file.Close()
	if key := path + "\x00" + way; !p.reads[key] {
		p.reads[key], p.read = true, p.read+unpackedSize(file)
	}
	if p.read > maxRead {
		n.Fail("the total work is past the limit of 4 GB of files read by one scenario; use fewer, or cut them to the rows that you need")
	}
	return path, p.read <= maxRead
}

// unpackedSize counts a workbook or gzip file as ten times its size.
func unpackedSize(file *os.File) int64 {
	info, err := file.Stat()
	if err != nil {
		return 0
	}
	magic := make([]byte, 2)
	if _, err := io.ReadFull(file, magic); err == nil && (string(magic) == "PK" || string(magic) == "\x1f\x8b") {
		return min(10*info.Size(), maxRead/2)
	}
	return info.Size()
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
	file, err := files.Open(p.Root, path)
	if err == nil {
		defer file.Close()
		err = read(file)
	}
	if err != nil {
		n.Fail("%s: %v", filepath.Base(path), err)
	}
	return filepath.Base(path)
}

func (p *parser) font(n *node) (font []byte) {
	p.readFile(n, func(r io.Reader) (err error) {
		if font, err = io.ReadAll(io.LimitReader(r, maxFont+1)); err != nil {
			return err
		}
		isTrueType := bytes.HasPrefix(font, []byte("\x00\x01\x00\x00")) || bytes.HasPrefix(font, []byte("true"))
		if _, err := sfnt.Parse(font); err != nil || !isTrueType || len(font) > maxFont {
			return fmt.Errorf("it is not a TrueType font of at most %d MB; use a .ttf file, not .otf or .ttc", maxFont>>20)
		}
		return nil
	})
	return font
}
