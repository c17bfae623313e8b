package parallel

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"
)

func TestEveryJobRunsOnce(t *testing.T) {
	for _, workers := range []int{1, 2, 7} {
		runs, byWorker := make([]int, 100), make([]int, workers)
		reported := 0
		progress := func(done, total int) {
			if reported++; done != reported || total != len(runs) {
				t.Errorf("report %d is %d of %d", reported, done, total)
			}
		}
		err := For(t.Context(), len(runs), workers, progress, func(worker, i int) error {
			runs[i]++
			byWorker[worker]++ // a race unless a worker's jobs never overlap
			return nil
		})
		if err != nil || reported != len(runs) || slices.Min(runs) != 1 || slices.Max(runs) != 1 {
			t.Errorf("%d workers: %v, %d reports, runs %v", workers, err, reported, runs)
		}
	}
}

func TestLowestFailureWins(t *testing.T) {
	later := make(chan struct{})
	err := For(t.Context(), 100, 2, nil, func(_, i int) error {
		switch i {
		case 3:
			<-later
		case 4:
			close(later)
		default:
			return nil
		}
		return fmt.Errorf("job %d", i)
	})
	if err == nil || err.Error() != "job 3" {
		t.Errorf("got %v, want job 3", err)
	}
}

func TestCancellingStopsTheJobs(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	ran := 0
	err := For(ctx, 100, 1, nil, func(_, _ int) error {
		ran++
		cancel()
		return nil
	})
	if !errors.Is(err, context.Canceled) || ran != 1 {
		t.Errorf("got %v after %d jobs", err, ran)
	}
}
