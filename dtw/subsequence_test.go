package dtw_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// randomSearch is a template a and a recording b, with options that a search
// takes. If exact, the values are few and whole, so that ties are common and no
// sum is rounded.
func randomSearch(rng *rand.Rand, longest int, exact bool) trial {
	channels := 1 + rng.IntN(5)
	c := trial{a: randomSeries(rng, 1+rng.IntN(longest/6), channels), b: randomSeries(rng, 1+rng.IntN(longest), channels)}
	c.opt = dtw.Options{Cost: dtw.Cost(rng.IntN(5)), Penalty: float64(rng.IntN(2)*rng.IntN(8)) / 4}
	if oneIn(rng, 3) {
		c.opt.Weights = []float64{4, 0, 1, 0.25, 1}[:channels]
	}
	if exact {
		c.opt.Cost = dtw.Squared + dtw.Cost(rng.IntN(3))
		for _, data := range [][]float64{c.a.Data, c.b.Data} {
			for i, v := range data {
				data[i] = math.Round(v)
			}
		}
	}
	if oneIn(rng, 8) {
		c.useCostFunc()
	}
	return c
}

func (c trial) spanDistance(s emg.Span) float64 {
	return c.distance(c.a, c.b.Slice(int(s.Start), int(s.End)))
}

// everySpan returns each stretch of b with its distance from a: by their ends, and
// of those with one end the shortest first.
func (c trial) everySpan() (all []dtw.Match) {
	for end := int64(1); end <= int64(c.b.Len()); end++ {
		for start := end - 1; start >= 0; start-- {
			span := emg.Span{Start: start, End: end}
			all = append(all, dtw.Match{Span: span, Distance: c.spanDistance(span)})
		}
	}
	return all
}

func firstBest(matches []dtw.Match) dtw.Match {
	best := matches[0]
	for _, m := range matches {
		if m.Distance < best.Distance {
			best = m
		}
	}
	return best
}

func TestBestMatchesAreTheGreedyChoiceAmongAllSpans(t *testing.T) {
	for seed := range trials(100) {
		rng := testkit.Rand(uint64(seed))
		c, k := randomSearch(rng, 40, true), 1+rng.IntN(30)
		c.opt.Bound = float64(rng.IntN(2) * rng.IntN(20))
		var want []dtw.Match
		for left := c.everySpan(); len(left) > 0 && len(want) < k; {
			best := firstBest(left)
			if c.opt.Bound > 0 && best.Distance > c.opt.Bound {
				break
			}
			want = append(want, best)
			left = slices.DeleteFunc(left, func(m dtw.Match) bool { return !m.Span.Intersect(best.Span).Empty() })
		}
		eachKernel(c.opt, func(opt dtw.Options) {
			if opt.CostFunc != nil {
				opt.Kernel = dtw.Fastest
			}
			got, err := dtw.BestMatches(nil, c.a, c.b, k, opt)
			if testkit.NoError(t, err); !slices.Equal(got, want) {
				t.Fatalf("seed %d, %v, float32 %v:\n got %v\nwant %v\n%v", seed, opt.Kernel, opt.Float32, got, want, c)
			}
		})
	}
}

// Templates of several strips, and sums that round.
func TestEachMatchIsTheBestOfWhatIsLeft(t *testing.T) {
	for seed := range trials(20) {
		c := randomSearch(testkit.Rand(uint64(seed)), 700, false)
		free := c.definition
		free.opt.Relax = dtw.Relax{StartB: c.b.Len(), EndB: c.b.Len()}
		kernels := dtw.Kernels()
		if c.opt.Float32 = seed%2 == 0; c.opt.CostFunc == nil {
			c.opt.Kernel = kernels[seed/2%len(kernels)]
		}
		matches, err := dtw.BestMatches(nil, c.a, c.b, 4, c.opt)
		testkit.NoError(t, err)
		gaps := []emg.Span{{End: int64(c.b.Len())}}
		for _, m := range matches {
			best := math.Inf(1)
			for _, g := range gaps {
				best = min(best, free.distance(c.a, c.b.Slice(int(g.Start), int(g.End))))
			}
			in := slices.IndexFunc(gaps, func(g emg.Span) bool { return g.Intersect(m.Span) == m.Span })
			if own := c.spanDistance(m.Span); in < 0 || !near(m.Distance, best, c.opt) || !near(own, best, c.opt) {
				t.Fatalf("seed %d: %v, whose span is at %v; the best in %v is at %v\n%v", seed, m, own, gaps, best, c)
			}
			gaps = append(gaps, emg.Span{Start: m.Span.End, End: gaps[in].End})
			gaps[in].End = m.Span.Start
			gaps = slices.DeleteFunc(gaps, emg.Span.Empty)
		}
		if len(matches) < 4 && len(gaps) > 0 {
			t.Fatalf("seed %d: only %d matches, with %v left", seed, len(matches), gaps)
		}
	}
}

func TestBestMatchMayBeFarLongerThanTheTemplate(t *testing.T) {
	recording := series(slices.Concat([]float64{9, 1}, slices.Repeat([]float64{5}, 100), []float64{-3, 9})...)
	got, err := dtw.BestMatch(series(1, 5, -3), recording, dtw.Options{})
	if want := (dtw.Match{Span: emg.Span{Start: 1, End: 103}}); err != nil || got != want {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

// The first match could go on at no cost through the whole plateau, but the second
// may not begin where it did.
func TestLaterMatchCannotBorrowFromAnEarlier(t *testing.T) {
	recording := series(slices.Concat([]float64{0, 5}, slices.Repeat([]float64{9}, 100))...)
	got, err := dtw.BestMatches(nil, series(0, 5, 9), recording, 2, dtw.Options{})
	if want := []dtw.Match{match(0, 3, 0), match(3, 4, 13)}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func TestNoMatchWithinBound(t *testing.T) {
	got, err := dtw.BestMatch(series(0, 0), series(3, 4), dtw.Options{Bound: 5.9})
	if err != nil || got != (dtw.Match{Distance: math.Inf(1)}) {
		t.Errorf("got %v, %v", got, err)
	}
	_, err = dtw.BestMatches(nil, series(1), series(1), 0, dtw.Options{})
	testkit.IsError(t, err, emg.ErrConfig, "k is 0")
}

func TestSearchMemoryIsLinear(t *testing.T) {
	rng := testkit.Rand(1)
	template, recording := testkit.Noise(rng, 200, 1, 0), testkit.Noise(rng, trials(50_000), 1, 0)
	var w dtw.Workspace
	got := allocatedBytes(func() {
		_, err := w.BestMatches(nil, template, recording, 5, dtw.Options{})
		testkit.NoError(t, err)
	})
	if most := uint64(48 * recording.Len()); got > most {
		t.Errorf("the search took %d bytes, want at most %d", got, most)
	}
}
