package formats

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/exact-edr/edr/golden"
	"github.com/exact-edr/edr/report"
)

// An Origin is who wrote a file, as far as its contents show.
type Origin int

// The origins of a file.
const (
	Unknown  Origin = iota // it is damaged, or not of the format that its name says
	Foreign                // another program wrote it
	Report                 // edr wrote it for one scenario
	Overview               // edr wrote it as a book or an index
)

// MaxBytes is far larger than any report.
const MaxBytes = 256 << 20

// OriginOf returns the origin of a file, in the format of its extension.
func OriginOf(path string) Origin {
	format, isFormat := Named(strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")))
	info, err := os.Stat(path)
	if !isFormat || err != nil || !info.Mode().IsRegular() {
		return Unknown
	}
	if info.Size() > MaxBytes {
		return Foreign
	}
	data, _ := os.ReadFile(path) // one that cannot be read shows nothing
	return format.origin(data)
}

func pdfOrigin(data []byte) Origin {
	switch {
	case !bytes.HasPrefix(data, []byte("%PDF-")):
		return Unknown
	case golden.IsReport(data):
		return Report
	case bytes.Contains(data, []byte("/Producer ("+report.Generator+" book)")):
		return Overview
	}
	return Foreign
}

func jsonOrigin(data []byte) Origin {
	switch {
	case golden.IsReport(data):
		return Report
	case json.Valid(data):
		return Foreign
	}
	return Unknown
}

// reportHeadings are how each kind of CSV report starts.
var reportHeadings = []string{"group,years,", "study,years,", "population,deaths,person_years,person_days,"}

func csvOrigin(data []byte) Origin {
	startsWith := func(headings string) bool { return bytes.HasPrefix(data, []byte(headings)) }
	switch {
	case slices.ContainsFunc(reportHeadings, startsWith):
		return Report
	case bytes.ContainsAny(bytes.TrimSpace(data), "\r\n"):
		return Foreign
	}
	return Unknown
}

func htmlOrigin(data []byte) Origin {
	generator := `<meta name="generator" content="` + report.Generator
	switch {
	case bytes.Contains(data, []byte(generator+`">`)):
		return Report
	case bytes.Contains(data, []byte(generator+` index">`)):
		return Overview
	case bytes.Contains(bytes.ToLower(data), []byte("<html")):
		return Foreign
	}
	return Unknown
}

func workbookOrigin(data []byte) Origin {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return Unknown
	}
	file, err := archive.Open("docProps/app.xml")
	if err != nil {
		return Foreign
	}
	defer file.Close()
	properties, _ := io.ReadAll(io.LimitReader(file, 1<<16)) // what could not be read names no program
	if bytes.Contains(properties, []byte("<Application>"+report.Generator+"</Application>")) {
		return Report
	}
	return Foreign
}
