// Package formats lists the kinds of file that a report can be written as, and tells them from other files.
package formats

import (
	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/report"
)

// A Format is one kind of file. Its name is also the file's extension.
type Format struct {
	Name   string
	Label  string // of its button in the browser, or "" for none
	Render func(*report.Report) ([]byte, []engine.Warning, error)

	origin func([]byte) Origin
}

// All has the formats in the order in which they are offered.
var All = []Format{
	{"pdf", "PDF", (*report.Report).PDF, pdfOrigin},
	{"xlsx", "Excel", unwarned((*report.Report).Workbook), workbookOrigin},
	{"csv", "CSV", unwarned((*report.Report).CSV), csvOrigin},
	{"html", "Web page", unwarned((*report.Report).HTML), htmlOrigin},
	{"json", "", unwarned((*report.Report).JSON), jsonOrigin},
}

func unwarned(render func(*report.Report) ([]byte, error)) func(*report.Report) ([]byte, []engine.Warning, error) {
	return func(r *report.Report) ([]byte, []engine.Warning, error) {
		data, err := render(r)
		return data, nil, err
	}
}

// Names returns the name of each format.
func Names() (names []string) {
	for _, f := range All {
		names = append(names, f.Name)
	}
	return names
}

// Named finds a format.
func Named(name string) (Format, bool) {
	for _, f := range All {
		if f.Name == name {
			return f, true
		}
	}
	return Format{}, false
}
