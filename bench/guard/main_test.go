package main

import (
	"errors"
	"io"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/semg-go/semg/internal/cpu"
)

func TestVerdictFollowsTheFloor(t *testing.T) {
	work := func() error {
		time.Sleep(time.Microsecond)
		return nil
	}
	for floor, want := range map[float64]error{0: nil, math.Inf(1): errSlow} {
		p := path{
			name: "sleep", floors: floors{cpu.Active(): floor},
			prepare: func() (_, _ func() error, _ error) { return work, work, nil },
		}
		var out strings.Builder
		if err := run(&out, []path{p}, "", 0); !errors.Is(err, want) || strings.Contains(out.String(), "SLOW") != (want != nil) {
			t.Errorf("floor %v: got %v and\n%s", floor, err, &out)
		}
	}
	if err := run(io.Discard, paths, "no such path", 0); err == nil {
		t.Error("a pattern that matches nothing passed")
	}
}

// BenchmarkPaths gives the same work to go test -bench and benchstat.
func BenchmarkPaths(b *testing.B) {
	for _, p := range paths {
		b.Run(strings.ReplaceAll(p.name, " ", "/"), func(b *testing.B) {
			ours, baseline, err := p.prepare()
			if err != nil {
				b.Fatal(err)
			}
			for i, f := range []func() error{ours, baseline} {
				b.Run([]string{"ours", "baseline"}[i], func(b *testing.B) {
					for b.Loop() {
						if err := f(); err != nil {
							b.Fatal(err)
						}
					}
				})
			}
		})
	}
}
