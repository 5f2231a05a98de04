package atomic

import (
	"path/filepath"
	"strconv"

	"golang.org/x/sys/unix"
)

// An unnamed draft is in no folder until it is linked to its target. That changes the
// folder once, where a named draft changes it three times, and a kill leaves nothing behind.
type unnamed struct {
	descriptor int
	target     string
	data       []byte
}

// stageUnnamed writes the draft of a new file. It reports false if that cannot be
// done, and leaves it to a named draft to make the folder or find the reason.
func stageUnnamed(target string, data []byte) (draft, bool) {
	dir, _ := filepath.Split(target)
	descriptor, err := unix.Open(dir+".", unix.O_TMPFILE|unix.O_WRONLY|unix.O_CLOEXEC, 0o666)
	if err != nil {
		return nil, false
	}
	d := unnamed{descriptor, target, data}
	if written, _ := unix.Write(descriptor, data); written != len(data) || mayIgnoreUmask(descriptor) {
		d.discard()
		return nil, false
	}
	return d, true
}

// mayIgnoreUmask reports whether anyone can write to a file, as they could
// to an unnamed one on some file systems before Linux 6.0.
func mayIgnoreUmask(descriptor int) bool {
	var status unix.Stat_t
	return unix.Fstat(descriptor, &status) != nil || status.Mode&unix.S_IWOTH != 0
}

// place falls back on a named draft, since a link may be refused, and replaces no file that has appeared since.
func (d unnamed) place() error {
	linkErr := d.link()
	closeErr := unix.Close(d.descriptor)
	if linkErr == nil && closeErr == nil {
		return nil
	}
	second, err := stageNamed(d.target, d.data, nil)
	if err != nil {
		return err
	}
	return second.place()
}

// link names the file. Before Linux 6.10 only a privileged user may do that without /proc.
func (d unnamed) link() error {
	if unix.Linkat(d.descriptor, "", unix.AT_FDCWD, d.target, unix.AT_EMPTY_PATH) == nil {
		return nil
	}
	own := "/proc/self/fd/" + strconv.Itoa(d.descriptor)
	return unix.Linkat(unix.AT_FDCWD, own, unix.AT_FDCWD, d.target, unix.AT_SYMLINK_FOLLOW)
}

func (d unnamed) discard() {
	_ = unix.Close(d.descriptor) // nothing else holds it, so this removes it
}
