// Package scratch lends the lists that a calculation needs only for a while. They are
// half of all the memory that a study takes, and one used again is still in the processor's cache.
package scratch

import (
	"slices"
	"sync"
)

// A List is on loan. Once it is returned, neither it nor any slice of its Values may be used.
type List struct {
	Values []float64
}

var spare = sync.Pool{New: func() any { return new(List) }}

// Borrow returns a list of n zeros. One that is never returned is collected like any other.
func Borrow(n int) *List {
	l := spare.Get().(*List)
	l.Values = slices.Grow(l.Values[:0], n)[:n]
	clear(l.Values)
	return l
}

// Return gives the list back.
func (l *List) Return() { spare.Put(l) }
