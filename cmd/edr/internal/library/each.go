package library

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// window is how far the workers may run ahead of the slowest study.
const window = 256

// Each calls work for the studies on every core, and then use for each result
// in the studies' order, so that output does not depend on the number of cores.
// Once ctx is done it starts no more, and drops the results of those under way.
func Each[R any](ctx context.Context, studies []Study, work func(Study) R, use func(Study, R)) {
	// The live heap is a few megabytes, so the collector would run after every
	// few studies. This block is never touched, so it takes no real memory.
	if len(studies) > 8 {
		defer runtime.KeepAlive(make([]byte, 24<<20))
	}
	var (
		next     atomic.Int64
		mu       sync.Mutex
		advanced = sync.NewCond(&mu)
		done     = map[int]R{}
		used     int
		workers  sync.WaitGroup
	)
	for range min(runtime.GOMAXPROCS(0), len(studies)) {
		workers.Go(func() {
			for ctx.Err() == nil {
				i := int(next.Add(1)) - 1
				if i >= len(studies) {
					return
				}
				result := work(studies[i])
				mu.Lock()
				done[i] = result
				for result, ready := done[used]; ready; result, ready = done[used] {
					if ctx.Err() == nil {
						use(studies[used], result)
					}
					delete(done, used)
					used++
					advanced.Broadcast()
				}
				for i >= used+window {
					advanced.Wait()
				}
				mu.Unlock()
				runtime.Gosched() // or the collector waits for a turn, and every write is slower until it has had one
			}
		})
	}
	workers.Wait()
}
