package atomic

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// contents returns every file of a folder by name.
func contents(t *testing.T, dir string) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	for _, entry := range entries {
		data, _ := os.ReadFile(filepath.Join(dir, entry.Name())) // a folder has none
		files[entry.Name()] = string(data)
	}
	return files
}

func TestAFailureLeavesTheFolderAsItWas(t *testing.T) {
	dir := t.TempDir()
	old := filepath.Join(dir, "old")
	if _, err := Write("", File{old, []byte("before")}); err != nil {
		t.Fatal(err)
	}
	changed, err := Write("", File{filepath.Join(dir, "new"), []byte("a")}, File{old, []byte("b")}, File{dir, nil})
	if changed || err == nil {
		t.Errorf("got %v and %v, want no change and an error", changed, err)
	}
	if diff := cmp.Diff(map[string]string{"old": "before"}, contents(t, dir)); diff != "" {
		t.Error(diff)
	}
}

func TestADraftReplacesAFileThatAppearsMeanwhile(t *testing.T) {
	dir := t.TempDir()
	target := filepath.Join(dir, "report")
	d, err := stage(target, []byte("ours"), nil)
	if err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(target, []byte("another's"), 0o666); err != nil {
		t.Fatal(err)
	}
	if err := d.place(); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(map[string]string{"report": "ours"}, contents(t, dir)); diff != "" {
		t.Error(diff)
	}
}

func TestADraftThatCannotBePlacedLeavesNothing(t *testing.T) {
	dir := t.TempDir()
	target := filepath.Join(dir, "report")
	d, err := stage(target, []byte("ours"), nil)
	if err != nil {
		t.Fatal(err)
	}
	if err := os.MkdirAll(filepath.Join(target, "another's"), 0o777); err != nil {
		t.Fatal(err)
	}
	placeErr := d.place()
	if entries, _ := os.ReadDir(dir); placeErr == nil || len(entries) != 1 {
		t.Errorf("got %v and %v", placeErr, entries)
	}
}

func TestANewFileHasTheUsualPermissions(t *testing.T) {
	dir := t.TempDir()
	plain, ours := filepath.Join(dir, "plain"), filepath.Join(dir, "ours")
	if err := os.WriteFile(plain, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	if _, err := Write("", File{ours, []byte("a")}); err != nil {
		t.Fatal(err)
	}
	want, _ := os.Stat(plain)
	got, err := os.Stat(ours)
	if err != nil || got.Mode() != want.Mode() {
		t.Errorf("got %v and %v, want the mode %v", got, err, want.Mode())
	}
}
