package dtw_test

import (
	"cmp"
	"context"
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func standardized(s emg.Signal) emg.Signal {
	out, n := s.Clone(), float64(s.Len())
	for c := range s.Channels {
		x, _ := s.Channel(nil, c)
		var mean, variance float64
		for _, v := range x {
			mean += (v - x[0]) / n
		}
		for _, v := range x {
			variance += (v - x[0] - mean) * (v - x[0] - mean) / n
		}
		for i, v := range x {
			out.Sample(i)[c] = (v - x[0] - mean) / math.Sqrt(cmp.Or(variance, 1))
		}
	}
	return out
}

// everyStretch measures them all, and takes the best that is left k times.
func everyStretch(t *testing.T, s dtw.Search, recording emg.Signal, k int) (matches []dtw.Match) {
	var all []dtw.Match
	template := standardized(s.Template)
	for end := range recording.Len() + 1 {
		for length := s.MinLength; length <= min(s.MaxLength, end); length++ {
			if d := distance(t, template, standardized(recording.Slice(end-length, end)), s.DTW); !math.IsInf(d, 1) {
				all = append(all, dtw.Match{Span: emg.Span{Start: int64(end - length), End: int64(end)}, Distance: d})
			}
		}
	}
	for len(all) > 0 && len(matches) < k {
		best := slices.MinFunc(all, func(a, b dtw.Match) int { return cmp.Compare(a.Distance, b.Distance) })
		matches = append(matches, best)
		all = slices.DeleteFunc(all, func(m dtw.Match) bool { return m.Span.Start < best.Span.End && best.Span.Start < m.Span.End })
	}
	return matches
}

func sameMatches(got, want []dtw.Match) bool {
	return slices.EqualFunc(got, want, func(a, b dtw.Match) bool { return a.Span == b.Span && testkit.Near(a.Distance, b.Distance, 1e-6, 1e-9) })
}

func TestSearchIsTheExhaustiveOne(t *testing.T) {
	for seed := range trials(60) {
		rng := testkit.Rand(uint64(seed))
		n, channels := 8+rng.IntN(25), 1+seed%3/2
		recording := affine(walk(rng, 100+rng.IntN(2500), channels), 1, []float64{0, 1e7}[seed%2])
		for i := 0; seed%4 == 0 && i < len(recording.Data); i++ { // quiet stretches beside huge ones defeat running sums
			recording.Data[i] *= []float64{1e-4, 1e5}[i/150%2]
		}
		s := dtw.Search{Template: walk(rng, n, channels), MinLength: n - rng.IntN(2)*rng.IntN(3), MaxLength: n + rng.IntN(2)}
		s.DTW = dtw.Options{Cost: dtw.Cost(rng.IntN(4)), Constraint: dtw.Band(rng.IntN(5)), Normalize: oneIn(rng, 3), Derivative: oneIn(rng, 10)}
		k := 1 + rng.IntN(2)*rng.IntN(12)
		want := everyStretch(t, s, recording, k)
		if oneIn(rng, 3) {
			s.DTW.Bound = want[len(want)/2].Distance * (1 + 1e-7)
			want = want[:len(want)/2+1]
		}
		for _, s.DTW.Kernel = range dtw.Kernels() {
			if got, err := s.Find(t.Context(), recording, k); err != nil || !sameMatches(got, want) {
				t.Fatalf("seed %d: %v\n got %v\nwant %v\n%+v", seed, err, got, want, s.DTW)
			}
		}
	}
}

func TestSearchFindsPlantedShapesAndTheirPaths(t *testing.T) {
	rng := testkit.Rand(1)
	recording, template := walk(rng, 140_000, 1), walk(rng, 40, 1)
	clear(recording.Data[70_000:70_500])
	starts := []int64{0, 65_530, 139_960} // the second spans two pieces of the work
	for i, start := range starts {
		copy(recording.Data[start:], affine(template, []float64{1e-200, 3, 1e200}[i], 0).Data)
	}
	s := dtw.Search{Template: template, DTW: dtw.Options{Cost: dtw.Squared, Constraint: dtw.Band(2), Bound: 1e-9}}
	got, err := s.Find(t.Context(), recording, math.MaxInt)
	if testkit.NoError(t, err); len(got) != len(starts) {
		t.Fatalf("got %v", got)
	}
	for _, m := range got {
		alignment, err := s.Align(recording, m.Span)
		if err != nil || !slices.Contains(starts, m.Span.Start) || alignment.Distance != m.Distance || len(alignment.Path) != 40 ||
			alignment.Path[39] != (dtw.Pair{A: 39, B: int(m.Span.End) - 1}) {
			t.Errorf("%v has the path %v, %v", m, alignment, err)
		}
	}

	flat := dtw.Search{Template: series(7, 7, 7, 7), DTW: dtw.Options{Constraint: dtw.Band(1)}}
	if got, err := flat.Find(t.Context(), recording.Slice(69_000, 71_000), 1); err != nil || got[0] != (dtw.Match{Span: emg.Span{Start: 1000, End: 1004}}) {
		t.Errorf("a flat template: %v, %v", got, err)
	}
}

// Running sums lose a faint shape that follows loud noise.
func TestSearchFindsFaintShapesInLoudNoise(t *testing.T) {
	rng := testkit.Rand(2)
	recording, template := affine(testkit.Noise(rng, 4000, 1, 0), 1e5, 0), walk(rng, 30, 1)
	for start := 70; start < 4000; start += 100 {
		copy(recording.Data[start:], affine(template, 1e-3, 0).Data)
	}
	for _, kernel := range dtw.Kernels() {
		s := dtw.Search{Template: template, DTW: dtw.Options{Cost: dtw.Squared, Constraint: dtw.Band(1), Bound: 1e-9, Kernel: kernel}}
		if got, err := s.Find(t.Context(), recording, 100); err != nil || len(got) != 40 {
			t.Errorf("%v: %d of 40 matches, %v", kernel, len(got), err)
		}
	}
}

// A long stretch that is found late may displace two short ones.
func TestSearchForCrowdedMatchesIsTheExhaustiveOne(t *testing.T) {
	for seed := range trials(100) {
		rng := testkit.Rand(uint64(seed))
		recording := testkit.Noise(rng, 40, 1, 0)
		s := dtw.Search{Template: walk(rng, 9, 1), MinLength: 5, MaxLength: 11, DTW: dtw.Options{Cost: dtw.Squared, Normalize: true}}
		got, err := s.Find(t.Context(), recording, 2+seed%4)
		if want := everyStretch(t, s, recording, 2+seed%4); err != nil || !sameMatches(got, want) {
			t.Fatalf("seed %d: %v\n got %v\nwant %v", seed, err, got, want)
		}
	}
}

func TestSearchErrors(t *testing.T) {
	s, recording := dtw.Search{Template: series(1, 2, 3), MaxLength: math.MaxInt}, series(1, 2, 3, 4)
	for cause, bad := range map[error]emg.Signal{
		emg.ErrTooShort: series(1, 2), emg.ErrEmpty: {}, emg.ErrNonFinite: series(1, 2, math.NaN()), emg.ErrChannels: {Data: recording.Data, Channels: 2},
	} {
		_, err := s.Find(t.Context(), bad, 1)
		testkit.IsError(t, err, cause)
	}
	_, err := s.Find(t.Context(), recording, 0)
	testkit.IsError(t, err, emg.ErrConfig, "k is 0")
	_, err = dtw.Search{}.Find(t.Context(), recording, 1)
	testkit.IsError(t, err, emg.ErrEmpty, "template")
	_, err = s.Align(recording, emg.Span{Start: 2, End: 5})
	testkit.IsError(t, err, emg.ErrLength, "span")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = s.Find(ctx, recording, 1)
	testkit.IsError(t, err, context.Canceled)
}
