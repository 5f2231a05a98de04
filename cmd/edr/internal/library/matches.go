package library

import (
	"os"
	"path"
	"path/filepath"
	"strings"
)

// IsPattern reports whether the last element of a path has wildcards.
func IsPattern(path string) bool { return strings.ContainsAny(filepath.Base(path), "*?[") }

// Matches returns the scenarios and folders that a path matches, if it is a pattern.
func Matches(pattern string) (paths []string) {
	if !IsPattern(pattern) {
		return nil
	}
	dir, element := filepath.Split(pattern)
	entries, _ := os.ReadDir(dir) // a folder that is missing has no matches yet
	for _, entry := range entries {
		matched, _ := path.Match(element, entry.Name())
		if matched && (IsScenario(entry.Name()) || !entry.Type().IsRegular()) {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	return paths
}
