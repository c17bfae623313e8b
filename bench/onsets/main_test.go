package main

import (
	"io"
	"strings"
	"testing"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/segment"
)

func TestScore(t *testing.T) {
	bursts := func(edges ...int64) (events []segment.Event) {
		for _, at := range edges {
			events = append(events, segment.Event{At: at, Seen: at + 15})
		}
		return events
	}
	gesture := emg.Trial{Signal: emg.Signal{Rate: 100}, Label: 1, Active: emg.Span{Start: 100, End: 200}}
	var s score
	s.add(gesture, bursts(10, 20, 96, 140, 160, 207))
	s.add(gesture, bursts(102, 207))
	s.add(gesture, bursts(101, 190))
	s.add(gesture, bursts(200, 250))
	s.add(emg.Trial{}, bursts(1, 2, 3, 4, 5, 6))
	if got, want := s.row("x"), "| x | 10 ms | 20 ms | 40 ms | 160 ms | 70 ms | 1 | 1 | 2 | 3 |\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestRun(t *testing.T) {
	var out strings.Builder
	testkit.NoError(t, run(t.Context(), &out, synthetic(1), "synthetic data", false))
	if !strings.HasPrefix(out.String(), "synthetic data: 1 people, 50 gestures, 10 trials of rest") ||
		strings.Count(out.String(), " ms") != 5*len(entrants) {
		t.Errorf("the output is\n%s", &out)
	}
	testkit.IsError(t, run(t.Context(), io.Discard, recorded(t.TempDir()), "", false), dataset.ErrMissing)
	testkit.IsError(t, run(t.Context(), io.Discard, synthetic(0), "nobody", false), emg.ErrEmpty, "nobody")
}
