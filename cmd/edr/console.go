package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"golang.org/x/term"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/report"
	"github.com/exact-edr/edr/scenarios"
)

// A console prints results to standard output and all else to standard error,
// with no control codes from users' text.
type console struct {
	stdout, stderr io.Writer
	isTerminal     bool
	barShown       bool
	barDrawn       time.Time
}

func newConsole(stdout, stderr io.Writer) *console {
	file, isFile := stderr.(*os.File)
	return &console{stdout: stdout, stderr: stderr, isTerminal: isFile && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"}
}

// write prints a result that is already safe.
func (c *console) write(data []byte) error {
	c.clearBar()
	if _, err := c.stdout.Write(data); err != nil {
		return fmt.Errorf("the output cannot be written: %w", err)
	}
	return nil
}

// tell prints to standard error. If that fails there is nowhere left to say so.
func (c *console) tell(text string) {
	c.clearBar()
	_, _ = io.WriteString(c.stderr, report.Plain(text)+"\n")
}

func oneLine(text string) string { return strings.ReplaceAll(report.Plain(text), "\n", " ") }

func (c *console) note(format string, args ...any) { c.tell(oneLine(fmt.Sprintf(format, args...))) }

func (c *console) warn(name string, warnings []engine.Warning) {
	for _, w := range warnings {
		c.note("%s: warning: %s", name, w.Message)
	}
}

func (c *console) fail(err error) {
	if inScenario := (*scenarios.Error)(nil); errors.As(err, &inScenario) {
		c.tell(err.Error())
	} else {
		c.tell("edr: " + strings.Join(strings.Fields(err.Error()), " "))
	}
}

const barWidth = 30

// progress draws a bar on a terminal, and nothing in a log.
func (c *console) progress(done, total int) {
	switch {
	case !c.isTerminal:
	case done == total:
		c.clearBar()
	case !c.barShown || time.Since(c.barDrawn) > 50*time.Millisecond:
		filled := barWidth * done / total
		_, _ = fmt.Fprintf(c.stderr, "\r[%s%s] %d/%d", strings.Repeat("#", filled), strings.Repeat("-", barWidth-filled), done, total)
		c.barShown, c.barDrawn = true, time.Now()
	}
}

func (c *console) clearBar() {
	if c.barShown {
		_, _ = fmt.Fprintf(c.stderr, "\r%*s\r", barWidth+20, "")
		c.barShown = false
	}
}

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}
