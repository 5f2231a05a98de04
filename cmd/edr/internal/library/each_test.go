package library

import (
	"context"
	"runtime"
	"strconv"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

func numbered(count int) []Study {
	studies := make([]Study, count)
	for i := range studies {
		studies[i].Path = strconv.Itoa(i)
	}
	return studies
}

func TestEachTakesEveryStudyThroughEveryStepAndUsesThemInOrder(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, cores := range []int{1, 2, 7} {
		runtime.GOMAXPROCS(cores)
		for _, count := range []int{0, 1, 33, 3000} {
			var got, want []string
			studies := numbered(count)
			for _, study := range studies {
				want = append(want, study.Path+" solved written")
			}
			solve := func(job *string) {
				if *job == "5" {
					time.Sleep(20 * time.Millisecond) // the others run ahead, and must wait
				}
				*job += " solved"
			}
			Each(t.Context(), studies, Work[*string]{
				Start: func(study Study) *string { return &study.Path },
				Steps: []func(*string){solve, func(job *string) { *job += " written" }},
				Use:   func(job *string) { got = append(got, *job) },
			})
			if diff := cmp.Diff(want, got); diff != "" {
				t.Errorf("%d studies on %d cores: %s", count, cores, diff)
			}
		}
	}
}

func TestAStudyThatIsSlowToStartClosesItsBatch(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	const slow = 3
	var held, most int
	Each(t.Context(), numbered(1000), Work[bool]{
		Start: func(study Study) (isLarge bool) {
			if place, _ := strconv.Atoi(study.Path); place >= slow {
				return false
			}
			time.Sleep(2 * longestStart)
			held++
			most = max(most, held)
			return true
		},
		Steps: []func(bool){func(bool) { held = 0 }},
		Use:   func(bool) {},
	})
	if most != 1 {
		t.Errorf("%d large studies were held together, want 1", most)
	}
}

func TestEachStopsWhenItsContextIsDone(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var started atomic.Int64
	studies, used := numbered(100_000), 0
	Each(ctx, studies, Work[int64]{
		Start: func(Study) int64 { return started.Add(1) },
		Use: func(int64) {
			used++
			cancel()
		},
	})
	if used != 1 || started.Load() == int64(len(studies)) {
		t.Errorf("started %d and used %d, want some and 1", started.Load(), used)
	}
}
