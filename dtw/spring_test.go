package dtw_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func stream(values ...float64) emg.Signal { return emg.Signal{Data: values, Channels: 1, Rate: 200} }

func match(start, end int64, d float64) dtw.Match {
	return dtw.Match{Span: emg.Span{Start: start, End: end}, Distance: d}
}

func TestEverySpringMatchIsTheDistanceOfItsSpan(t *testing.T) {
	for seed := range trials(400) {
		rng := testkit.Rand(uint64(seed))
		c := randomSearch(rng, 100, seed%2 == 0)
		free := c.definition
		free.opt.Relax = dtw.Relax{StartB: c.b.Len(), EndB: c.b.Len()}
		best := free.distance(c.a, c.b)
		threshold := 0.1 + best*(1+3*rng.Float64())
		matches := testkit.AnyBlockSize(t, dtw.Spring{Template: c.a, Threshold: threshold, DTW: c.opt}.Stage(), c.b)
		var end int64
		for _, m := range matches {
			if want := c.spanDistance(m.Span); m.Span.Start < end || m.Distance > threshold || !near(m.Distance, want, c.opt) {
				t.Fatalf("seed %d: %v, whose span is at %v, among %v\n%v", seed, m, want, matches, c)
			}
			end = m.Span.End
		}
		if len(matches) == 0 || !near(firstBest(matches).Distance, best, c.opt) {
			t.Fatalf("seed %d: %v lack the best, %v\n%v", seed, matches, best, c)
		}
	}
}

func TestSpringFindsEveryCopy(t *testing.T) {
	rng := testkit.Rand(1)
	template := testkit.Noise(rng, 30, 8, 200)
	in, want := emg.Signal{Channels: 8, Rate: 200}, []emg.Span{}
	for _, pause := range []int{0, 40, 0, 0, 1, 200} {
		in.Data = append(in.Data, testkit.Noise(rng, pause, 8, 200).Data...)
		start := in.Len()
		for i := range template.Len() {
			for range 1 + min(i, 29-i, rng.IntN(3)) { // slowed unevenly
				in.Data = append(in.Data, affine(template.Slice(i, i+1), 1, 0.01*rng.NormFloat64()).Data...)
			}
		}
		want = append(want, emg.Span{Start: int64(start), End: int64(in.Len())})
	}
	stage := dtw.Spring{Template: template, Threshold: 10}.Stage()
	clear(template.Data)
	got := testkit.AnyBlockSize(t, stage, in)
	if !slices.EqualFunc(got, want, func(m dtw.Match, s emg.Span) bool { return m.Span == s }) {
		t.Errorf("got %v, want %v", got, want)
	}
	testkit.NoAllocs(t, stage, in)
}

func TestSpringHoldsAMatchOnlyWhileItMayBeBeaten(t *testing.T) {
	stage := dtw.Spring{Template: series(0, 5, 5, 8), Threshold: 4}.Stage()
	var got []dtw.Match
	emit := func(m dtw.Match) error {
		got = append(got, m)
		return nil
	}
	expect := func(err error, want ...dtw.Match) {
		t.Helper()
		if testkit.NoError(t, err); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
		got = nil
	}
	expect(stage.Process(stream(0, 5), emit))                    // 3 away, but an 8 may follow
	expect(stage.Process(stream(7), emit), match(0, 3, 1))       // 1 away, and the paths that go on are worse
	expect(stage.Process(stream(0, 5), emit))                    // held again
	expect(stage.Process(stream(20), emit), match(3, 5, 3))      // no 8 came
	expect(stage.Process(stream(0, 5), emit))                    // held again
	expect(stage.Flush(emit), match(6, 8, 3))                    // nothing will come
	expect(stage.Process(stream(0, 5, 8), emit), match(0, 3, 0)) // a new stream
}

func TestSpringInAnyUnits(t *testing.T) {
	for _, c := range []struct {
		template, in emg.Signal
		scale, want  float64
	}{
		{series(0, 2), stream(9, 0.3, 2.4, 9), 1e-200, 0.5},
		{series(0, 2), stream(9, 0.3, 2.4, 9), 1e200, 0.5},
		{series(0), stream(9, 0.3, 9), 1e-6, 0.3},
	} {
		spring := dtw.Spring{Template: affine(c.template, c.scale, 0), Threshold: c.scale, DTW: dtw.Options{Cost: dtw.RootSquared}}
		got, err := emg.Collect(spring.Stage(), affine(c.in, c.scale, 0))
		if err != nil || len(got) != 1 || !testkit.Near(got[0].Distance/c.scale, c.want, 1e-12, 0) {
			t.Errorf("%+v: got %v, %v", c, got, err)
		}
	}
}

func TestSpringGoesOnAfterErrors(t *testing.T) {
	picky := func(x, y []float64) float64 { return math.Abs(x[0]-y[0]) * math.Copysign(1, y[0]) }
	stage := dtw.Spring{Template: stream(1, 5), Threshold: 1, DTW: dtw.Options{CostFunc: picky}}.Stage()
	var got []dtw.Match
	emit := func(m dtw.Match) error {
		got = append(got, m)
		return nil
	}
	testkit.IsError(t, stage.Process(emg.Signal{Data: []float64{1}, Channels: 1, Rate: 50}, emit), emg.ErrRate, "template")
	testkit.IsError(t, stage.Process(emg.Signal{Data: []float64{1, 1}, Channels: 2, Rate: 200}, emit), emg.ErrChannels)
	errFull := errors.New("full")
	testkit.IsError(t, stage.Process(stream(1, 5, 1, 5, 1), func(dtw.Match) error { return errFull }), errFull)
	testkit.IsError(t, stage.Process(stream(9, math.NaN()), emit), emg.ErrNonFinite)
	testkit.IsError(t, stage.Process(stream(9, -1), emit), emg.ErrConfig, "CostFunc", "samples 0 and 6")
	testkit.NoError(t, stage.Process(stream(), emit))
	if testkit.NoError(t, stage.Process(stream(5), emit)); !slices.Equal(got, []dtw.Match{match(4, 6, 0)}) {
		t.Errorf("got %v", got)
	}

	for _, threshold := range []float64{0, -1, math.NaN(), math.Inf(1)} {
		_, err := emg.Collect(dtw.Spring{Template: stream(1), Threshold: threshold}.Stage(), stream(1))
		testkit.IsError(t, err, emg.ErrConfig, "Threshold")
	}
}

func TestSpringPlacesPass32Bits(t *testing.T) {
	const far = 1<<32 - 2
	stage := dtw.Spring{Template: series(1, 5), Threshold: 1}.Stage()
	dtw.SkipTo(stage, far)
	got, err := emg.Collect(stage, stream(9, 1, 5, 9))
	if err != nil || !slices.Equal(got, []dtw.Match{match(far+1, far+3, 0)}) {
		t.Errorf("got %v, %v", got, err)
	}
}
