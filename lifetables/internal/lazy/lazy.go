// Package lazy puts off compiling a pattern until it is used. A command needs few of them, and compiling
// them all would slow every start.
package lazy

import (
	"regexp"
	"sync"
)

// A Pattern returns its regular expression, which the first call compiles.
type Pattern func() *regexp.Regexp

// Compile returns the pattern of a source, which must be valid.
func Compile(source string) Pattern {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(source) })
}
