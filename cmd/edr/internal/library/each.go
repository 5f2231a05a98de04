package library

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// Work is what is done for each study. A core takes a batch of studies through one step before it begins the
// next, since the code of a step stays in the processor's cache and the code of all the steps does not.
type Work[J any] struct {
	Start func(Study) J
	Steps []func(J)
	Use   func(J) // called for one job at a time, in the studies' order
}

const (
	mostInBatch  = 16
	batchesAhead = 8 // of the slowest study, for each core
	// A batch is closed once it has taken this long to start, so that few large files are in memory together.
	longestStart = 5 * time.Millisecond
)

// Each does the work for the studies on every core. What is used does not depend on the number of cores.
// Once ctx is done it starts no more, and uses none of those under way.
func Each[J any](ctx context.Context, studies []Study, work Work[J]) {
	if len(studies) > 8 {
		widenHeap()
	}
	cores := runtime.GOMAXPROCS(0)
	q := &queue[J]{
		Work:    work,
		studies: studies,
		cores:   cores,
		window:  cores * batchesAhead * mostInBatch,
		done:    map[int]J{},
	}
	q.advanced.L = &q.mu
	var workers sync.WaitGroup
	for range min(cores, len(studies)) {
		workers.Go(func() { q.drain(ctx) })
	}
	workers.Wait()
}

// A queue hands out studies, and takes their jobs back in order.
type queue[J any] struct {
	Work[J]
	studies       []Study
	cores, window int
	next          atomic.Int64

	mu       sync.Mutex
	advanced sync.Cond
	done     map[int]J // by the study's place, until its turn comes
	used     int
}

type placed[J any] struct {
	place int
	job   J
}

func (q *queue[J]) drain(ctx context.Context) {
	for {
		batch := q.start(ctx)
		if len(batch) == 0 {
			return
		}
		for _, step := range q.Steps {
			for _, p := range batch {
				step(p.job)
			}
		}
		q.finish(ctx, batch)
		runtime.Gosched() // or the collector waits for a turn, and every write is slower until it has had one
	}
}

// batchSize is a small share of what is left, or one core would be left with the last or the slow
// studies while the others stood idle.
func (q *queue[J]) batchSize() int {
	left := len(q.studies) - int(q.next.Load())
	return min(max(left/(8*q.cores), 1), mostInBatch)
}

func (q *queue[J]) start(ctx context.Context) (batch []placed[J]) {
	began, size := time.Now(), q.batchSize()
	for ctx.Err() == nil {
		place := int(q.next.Add(1)) - 1
		if place >= len(q.studies) {
			break
		}
		batch = append(batch, placed[J]{place, q.Start(q.studies[place])})
		if len(batch) == size || time.Since(began) > longestStart {
			break
		}
	}
	return batch
}

// finish uses every job whose turn has come, and waits while the batch is too far ahead of the slowest study.
func (q *queue[J]) finish(ctx context.Context, batch []placed[J]) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for _, p := range batch {
		q.done[p.place] = p.job
	}
	for {
		job, isReady := q.done[q.used]
		if !isReady {
			break
		}
		if ctx.Err() == nil {
			q.Use(job)
		}
		delete(q.done, q.used)
		q.used++
	}
	q.advanced.Broadcast()
	for batch[len(batch)-1].place >= q.used+q.window {
		q.advanced.Wait()
	}
}
