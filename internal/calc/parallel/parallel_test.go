package parallel_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"xlproc/internal/calc/parallel"
)

func TestEachItemIsDoneOnce(t *testing.T) {
	for _, n := range []int{0, 1, 7, 1000} {
		done, reported := make([]int, n), 0
		ctx := parallel.WithProgress(t.Context(), func(done, _ int) { reported = done })
		err := parallel.Chunks(ctx, n, 7, func() func(lo, hi int) {
			return func(lo, hi int) {
				for i := lo; i < hi; i++ {
					done[i]++
				}
			}
		})
		if err != nil || reported != n || slices.ContainsFunc(done, func(times int) bool { return times != 1 }) {
			t.Errorf("%d items: %v, %d reported, done %v", n, err, reported, done)
		}
	}
}

func TestItStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	if err := parallel.Chunks(ctx, 1<<40, 1, func() func(int, int) { return func(int, int) { cancel() } }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestAWorkersPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if text, _ := recover().(string); !strings.HasPrefix(text, "boom") {
			t.Errorf("recovered %q", text)
		}
	}()
	_ = parallel.Chunks(t.Context(), 100, 1, func() func(int, int) { return func(int, int) { panic("boom") } })
}

func TestWorkAheadGivesItsOutcomeOrItsPanic(t *testing.T) {
	if n, err := parallel.Ahead(func() (int, error) { return 7, context.Canceled })(); n != 7 || !errors.Is(err, context.Canceled) {
		t.Errorf("got %d and %v", n, err)
	}
	outcome := parallel.Ahead(func() (int, error) { panic("asked to") })
	defer func() {
		if recover() != "asked to" {
			t.Error("the panic did not reach the caller")
		}
	}()
	_, _ = outcome()
}
