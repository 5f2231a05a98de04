//go:build !linux

package atomic

// stageUnnamed reports false, since only Linux has files with no name.
func stageUnnamed(string, []byte) (draft, bool) { return nil, false }
