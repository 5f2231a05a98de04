package library

import (
	"runtime"
	"runtime/debug"
	"sync"
)

// heapRoom is how much garbage the studies may make between collections. More saves nothing
// on a virtual machine, where memory that is touched for the first time costs as much as the collections.
const heapRoom = 24 << 20

// ballast is never touched, so it takes no real memory.
var ballast []byte

// widenHeap makes the collector run seldom. The live heap is a few megabytes, so it would run after every few
// studies. A higher GOGC would do the same, but would also multiply the memory for a large file of records.
var widenHeap = sync.OnceFunc(func() {
	percent := debug.SetGCPercent(-1) // or each block would start a collection of its own
	ballast = make([]byte, heapRoom)
	// Once this block is collected, the studies' garbage takes its place. Huge pages start
	// at round addresses, so the advice must reach past that garbage on both sides.
	preferHugePages(ballast)
	preferHugePages(make([]byte, len(ballast)+heapRoom/3))
	runtime.GC()
	debug.SetGCPercent(percent)
})
