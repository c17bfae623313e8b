package dtw_test

import (
	"math"
	"os"
	"testing"
	"time"

	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/segment"
)

func benchmark(b *testing.B, name string, f func() error) {
	b.Run(name, func(b *testing.B) {
		for b.Loop() {
			testkit.NoError(b, f())
		}
	})
}

func BenchmarkVariants(b *testing.B) {
	rng := testkit.Rand(1)
	x, y, long := testkit.Noise(rng, 320, 8, 200), testkit.Noise(rng, 320, 8, 200), testkit.Noise(rng, 100_000, 8, 200)
	var w dtw.Workspace
	squared, spring := dtw.Options{Cost: dtw.Squared}, dtw.Spring{Template: x, Threshold: 1}.Stage()
	benchmark(b, "exact", func() error { return errOf(w.Distance(x, y, dtw.Options{})) })
	benchmark(b, "soft", func() error { return errOf(w.SoftDistance(x, y, 1, squared)) })
	benchmark(b, "soft-definition", func() error {
		definition{opt: squared}.soft(x, y, 1)
		return nil
	})
	benchmark(b, "spring", func() error { return spring.Process(y, func(dtw.Match) error { return nil }) })
	benchmark(b, "long-exact", func() error { return errOf(w.Distance(x, long, dtw.Options{})) })
	benchmark(b, "long-best-match", func() error { return errOf(w.BestMatch(x, long, dtw.Options{})) })
	benchmark(b, "long-50-matches", func() error { return errOf(w.BestMatches(nil, x, long, 50, dtw.Options{})) })
}

// gestures returns the envelopes of 150 gestures, each cut to its activity or to
// a fixed length. They are a real person's if SEMG_SHARED is set.
func gestures(b *testing.B, length int) (all []emg.Signal) {
	trials, err := new(synth.Person).Trials(30, 5*time.Second)
	testkit.NoError(b, err)
	trials = trials[30:]
	if os.Getenv("SEMG_SHARED") != "" {
		people, err := epn.ReadDir(testkit.Shared(b, "data/myo10"), epn.Options{})
		testkit.NoError(b, err)
		trials = people[0].Testing
	}
	for _, trial := range trials {
		s, err := filter.Envelope{}.ZeroPhase().Apply(emg.Signal{}, trial.Signal)
		testkit.NoError(b, err)
		span, err := segment.Spectral{}.Span(s)
		testkit.NoError(b, err)
		if start := min(int(span.Start), s.Len()-length); length > 0 {
			s = s.Slice(start, start+length)
		} else if !span.Empty() {
			s = s.Slice(start, int(span.End))
		}
		all = append(all, s)
	}
	testkit.Rand(1).Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	return all
}

// BenchmarkNearest shows what early abandoning saves, and what the bounds add.
func BenchmarkNearest(b *testing.B) {
	for _, c := range []struct {
		name   string
		length int
		opt    dtw.Options
	}{
		{"unequal", 0, dtw.Options{}},
		{"equal-band", 320, dtw.Options{Cost: dtw.Squared, Constraint: dtw.Band(16)}},
	} {
		all := gestures(b, c.length)
		queries, all := all[:15], all[15:]
		index, err := dtw.NewIndex(all, c.opt)
		testkit.NoError(b, err)
		var w dtw.Workspace
		scan := func(query emg.Signal, abandon bool) error {
			opt := c.opt
			for _, s := range all {
				d, err := w.Distance(query, s, opt)
				if err != nil {
					return err
				}
				if abandon && !math.IsInf(d, 1) {
					opt.Bound = d
				}
			}
			return nil
		}
		each := func(name string, search func(emg.Signal) error) {
			benchmark(b, c.name+"/"+name, func() (err error) {
				for i := 0; i < len(queries) && err == nil; i++ {
					err = search(queries[i])
				}
				return err
			})
		}
		each("exhaustive", func(q emg.Signal) error { return scan(q, false) })
		each("abandoning", func(q emg.Signal) error { return scan(q, true) })
		each("index", func(q emg.Signal) error { return errOf(index.Nearest(nil, q, 1)) })
	}
}
