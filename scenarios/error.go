package scenarios

import (
	"fmt"
	"strings"
)

// An Error is everything that is wrong with one scenario, in the file's order.
type Error struct {
	File   string
	Faults []Fault
	Files  []string // those that the scenario names, a change in which may mend it
}

// A Fault is one error. Line is 0 if the file could not be read at all.
type Fault struct {
	Line, Column int
	Message      string
}

var lineBreaks = strings.NewReplacer("\n", " ", "\r", " ")

// Error gives one line for each fault, as "study.yaml:12:17: message".
func (e *Error) Error() string {
	lines := make([]string, len(e.Faults))
	for i, f := range e.Faults {
		if lines[i] = fmt.Sprintf("%s:%d:%d: %s", e.File, f.Line, f.Column, f.Message); f.Line == 0 {
			lines[i] = e.File + ": " + f.Message
		}
		lines[i] = lineBreaks.Replace(lines[i])
	}
	return strings.Join(lines, "\n")
}
