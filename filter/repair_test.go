package filter_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
)

// spoil changes the samples [from, to) of a channel in a copy of s.
func spoil(s emg.Signal, c, from, to int, f func(i int, x float64) float64) emg.Signal {
	s = s.Clone()
	for i := from; i < to; i++ {
		s.Sample(i)[c] = f(i, s.Sample(i)[c])
	}
	return s
}

// watch runs a monitor, and returns its output and the faults that ended.
func watch(t *testing.T, stage func(func(filter.Fault)) emg.Stage[emg.Signal, emg.Signal], in emg.Signal) (out emg.Signal, faults []filter.Fault) {
	t.Helper()
	out = in
	out.Data = testkit.AnyBlockSizeJoined(t, stage(nil), in)
	_, err := emg.Collect(stage(func(f filter.Fault) {
		if f.Over {
			faults = append(faults, f)
		}
	}), in)
	testkit.NoError(t, err)
	return out, faults
}

func stretch(s emg.Signal, c, from, to int) []float64 {
	return storetest.Must(s.Slice(from, to).Channel(nil, c))
}

func TestRepairStandsInForAChannelWhileItIsBad(t *testing.T) {
	sound := testkit.Noise(testkit.Rand(1), 6000, 4, 200)
	sound = spoil(sound, 3, 0, 6000, func(_ int, x float64) float64 { return 3*x + 50 })
	sound = spoil(sound, 0, 0, 6000, func(_ int, x float64) float64 { return x - 20 })
	dead := func(int, float64) float64 { return 0 }
	for name, c := range map[string]struct {
		repair   filter.Repair
		fault    func(int, float64) float64
		kind     filter.FaultKind
		back     int64
		variance float64
	}{
		"dead":    {filter.Repair{}, dead, filter.Flat, 40, (1 + 9) / 2.0},
		"no ring": {filter.Repair{NoRing: true}, dead, filter.Flat, 40, 1},
		"faint":   {filter.Repair{FlatRange: 0.02}, func(_ int, x float64) float64 { return x / 1000 }, filter.Flat, 40, 5},
		"clipped": {filter.Repair{}, func(_ int, x float64) float64 { return max(-0.3, min(0.3, x+20)) }, filter.Clipped, 240, 5},
	} {
		in := spoil(sound, 0, 1000, 4000, c.fault)
		out, faults := watch(t, c.repair.Stage, in)
		if len(faults) != 1 || faults[0].Kind != c.kind || faults[0].Channel != 0 {
			t.Fatalf("%s: faults %v", name, faults)
		}
		span := faults[0].Span
		if span.Start < 1000 || span.Start > 1080 || span.End < 4000 || span.End > 4000+c.back {
			t.Errorf("%s: replaced %v", name, span)
		}
		likeness := stretch(out, 0, 1100, 4000)
		if v, r := stat.Variance(likeness, nil), stat.Correlation(likeness, stretch(out, 1, 1100, 4000), nil); !testkit.Near(v, c.variance, 0.1, 0) || r < 0.1 || r > 0.6 {
			t.Errorf("%s: variance %v, want %v; correlation %v", name, v, c.variance, r)
		}
		restored := spoil(out, 0, int(span.Start), int(span.End), func(i int, _ float64) float64 { return in.Sample(i)[0] })
		if !slices.Equal(restored.Data, in.Data) {
			t.Errorf("%s: samples outside the fault changed", name)
		}
		testkit.NoAllocs(t, c.repair.Stage(func(filter.Fault) {}), slices.Collect(in.Blocks(10))...)
	}
}

func TestRepairLeavesQuietCountsAndSilenceAlone(t *testing.T) {
	counts := testkit.Noise(testkit.Rand(2), 20000, 3, 200)
	for i, x := range counts.Data {
		if counts.Data[i] = math.Round(0.6 * x); i%3 == 0 {
			counts.Data[i] = math.Abs(counts.Data[i]) + float64(9*max(0, i%300-296)) // a spike now and then
		}
	}
	if out, faults := watch(t, filter.Repair{}.Stage, counts); len(faults) > 0 || !slices.Equal(out.Data, counts.Data) {
		t.Errorf("a quiet sensor was repaired: %v", faults)
	}
	clear(counts.Data)
	if out, faults := watch(t, filter.Repair{}.Stage, counts); len(faults) != 3 || !slices.Equal(out.Data, counts.Data) {
		t.Errorf("silence gave the faults %v, or was changed", faults)
	}
}

func TestDehumCancelsHumWhereAndWhileThereIsSome(t *testing.T) {
	for _, c := range []struct{ rate, hz float64 }{{200, 50}, {200, 60}, {200, 49.8}, {1000, 50}, {1000, 180}} {
		second := int(c.rate)
		sound := testkit.Noise(testkit.Rand(3), 20*second, 2, c.rate)
		// A strong contraction, after which a notch would ring.
		sound = spoil(sound, 1, 8*second, 10*second, func(_ int, x float64) float64 { return 40 * x })
		in := spoil(sound, 1, 4*second, 14*second, func(i int, x float64) float64 { return x + 5*math.Sin(2*math.Pi*c.hz*float64(i)/c.rate) })
		out, faults := watch(t, filter.Dehum{KeepOffset: true}.Stage, in)
		if len(faults) != 1 || faults[0].Kind != filter.Hum || faults[0].Channel != 1 ||
			faults[0].Span.Start > int64(4.6*c.rate) || faults[0].Span.End < int64(14*second) || faults[0].Span.End > int64(16*second) {
			t.Fatalf("%v: faults %v", c, faults)
		}
		if !slices.Equal(stretch(out, 0, 0, 20*second), stretch(in, 0, 0, 20*second)) {
			t.Errorf("%v: the channel without hum changed", c)
		}
		// The hum has a power of 12.5.
		if v := stat.Variance(stretch(out, 1, 5*second, 8*second), nil); v < 0.8 || v > 1.6 {
			t.Errorf("%v: a power of %v is left of 1", c, v)
		}
		// Hum that is off its frequency has to be found again.
		if v := stat.Variance(stretch(out, 1, 10*second, 11*second), nil); v > 7 {
			t.Errorf("%v: a power of %v after the contraction", c, v)
		}
		testkit.NoAllocs(t, filter.Dehum{}.Stage(nil), slices.Collect(in.Blocks(10))...)
	}
}

func TestDehumRemovesAnOffsetFromTheFirstSample(t *testing.T) {
	in := spoil(testkit.Noise(testkit.Rand(4), 2000, 1, 200), 0, 0, 2000, func(_ int, x float64) float64 { return x + 512 })
	out := storetest.Must(filter.Dehum{}.Apply(emg.Signal{}, in))
	if mean, sd := stat.MeanStdDev(out.Data, nil); math.Abs(mean) > 0.02 || !testkit.Near(sd, 1, 0.07, 0) || slices.Max(out.Data) > 5 {
		t.Errorf("mean %v, deviation %v, peak %v", mean, sd, slices.Max(out.Data))
	}
}

func TestRepairAndDehumRefuseBadInput(t *testing.T) {
	good := testkit.Noise(testkit.Rand(5), 100, 2, 200)
	_, err := filter.Repair{FlatRange: -1}.Apply(emg.Signal{}, good)
	testkit.IsError(t, err, emg.ErrConfig, "FlatRange")
	_, err = filter.Dehum{Mains: math.NaN()}.Apply(emg.Signal{}, good)
	testkit.IsError(t, err, emg.ErrConfig, "mains")
	for _, stage := range []emg.Stage[emg.Signal, emg.Signal]{filter.Repair{}.Stage(nil), filter.Dehum{}.Stage(nil)} {
		_, err = emg.Collect(stage, spoil(good, 1, 7, 8, func(int, float64) float64 { return 1e200 }))
		testkit.IsError(t, err, emg.ErrNonFinite)
	}
}

func TestRepairAndDehumAreSaved(t *testing.T) {
	in := spoil(testkit.Noise(testkit.Rand(6), 400, 3, 200), 0, 100, 400, func(_ int, x float64) float64 { return x / 1000 })
	in = spoil(in, 1, 0, 400, func(i int, x float64) float64 { return 7 + x + 9*math.Sin(0.6*math.Pi*float64(i)) })
	last := func(out emg.Signal, err error) ([]float64, error) { return out.Slice(395, 400).Data, err }
	storetest.Check(t, "repair", filter.Repair{NoRing: true, FlatRange: 0.02}, func(r filter.Repair) ([]float64, error) { return last(r.Apply(emg.Signal{}, in)) })
	storetest.Check(t, "dehum", filter.Dehum{Mains: 60, KeepOffset: true}, func(d filter.Dehum) ([]float64, error) { return last(d.Apply(emg.Signal{}, in)) })
}
