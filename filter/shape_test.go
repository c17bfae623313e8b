package filter_test

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/testkit"
)

func signal(channels int, data ...float64) emg.Signal {
	return emg.Signal{Data: data, Channels: channels, Rate: 100}
}

func TestStandardFitsTheRate(t *testing.T) {
	for _, c := range []struct{ rate, mains, hz, gain float64 }{
		{2000, 0, 450, math.Sqrt2 / 2},
		{200, 0, 90, math.Sqrt2 / 2},
		{200, 60, 60, 0},
		{200, 60, 50, 1},
		{100, 0, 45, math.Sqrt2 / 2},
	} {
		cascade, err := filter.Standard{Mains: c.mains}.Design(c.rate)
		testkit.NoError(t, err)
		if gain := cmplx.Abs(cascade.Response(c.hz)); math.Abs(gain-c.gain) > 0.01 {
			t.Errorf("%+v: the gain is %v", c, gain)
		}
	}
	_, err := filter.Standard{Mains: -50}.Design(1000)
	testkit.IsError(t, err, emg.ErrConfig, "-50")
}

func TestChannels(t *testing.T) {
	in := signal(3, 1, math.NaN(), 3, 4, math.NaN(), 6)
	chosen, want := filter.Channels{2, 0, 2, 0}, []float64{3, 1, 3, 1, 6, 4, 6, 4}
	testkit.AllNear(t, "stream", testkit.AnyBlockSizeJoined(t, chosen.Stage(), in), want, 0, 0)
	testkit.NoAllocs(t, chosen.Stage(), in)
	for _, c := range []int{-1, 3} {
		_, err := filter.Channels{c}.Apply(emg.Signal{}, in)
		testkit.IsError(t, err, emg.ErrChannels, "among 3")
	}
	_, err := filter.Channels{}.Apply(emg.Signal{}, in)
	testkit.IsError(t, err, emg.ErrConfig, "no channel")
	_, err = emg.Collect(chosen.Stage(), in, signal(6, in.Data...))
	testkit.IsError(t, err, emg.ErrChannels, "got 6")

	out, err := filter.Channels{2, 0}.Apply(in, in)
	if err != nil || out.Channels != 2 || !slices.Equal(out.Data, []float64{3, 1, 6, 4}) {
		t.Errorf("over its input: got %v, %v", out, err)
	}
}

func TestPackets(t *testing.T) {
	stage := filter.Packets{Size: 2}.Stage()
	packets := []emg.Signal{signal(2), signal(2, 1, 2, 3, 4, 5, 6), signal(2), signal(2, 7, 8), signal(2, 9, 10, 11, 12)}
	want := [][]float64{{3, 4, 5, 6}, {5, 6, 5, 6}, {7, 8, 7, 8}, {9, 10, 11, 12}}
	for range 2 { // Flush forgets the last sample
		got, err := emg.Collect(stage, packets...)
		if err != nil || !slices.EqualFunc(got, want, func(s emg.Signal, data []float64) bool { return slices.Equal(s.Data, data) }) {
			t.Errorf("got %v, %v, want %v", got, err, want)
		}
	}
	testkit.NoAllocs(t, stage, packets...)
	testkit.AllNear(t, "default", apply(t, filter.Packets{}, signal(1, 7)), slices.Repeat([]float64{7}, 20), 0, 0)
	_, err := filter.Packets{Size: -1}.Apply(emg.Signal{}, packets[1])
	testkit.IsError(t, err, emg.ErrConfig, "-1")
}

func TestFitRest(t *testing.T) {
	rest := testkit.Noise(testkit.Rand(1), 500, 3, 100)
	for i := range rest.Len() {
		x := rest.Sample(i)
		x[0], x[1], x[2] = 512+7*x[0], 0.1, 1e-6*x[2]
	}
	n, err := filter.FitRest(rest)
	testkit.NoError(t, err)
	out := signal(3, testkit.AnyBlockSizeJoined(t, n.Stage(), rest)...)
	for c, deviation := range []float64{1, 0, 1} {
		x, err := out.Channel(nil, c)
		testkit.NoError(t, err)
		testkit.AllNear(t, "mean and deviation", []float64{stat.Mean(x, nil), stat.PopStdDev(x, nil)}, []float64{0, deviation}, 0, 1e-12)
	}
	testkit.NoAllocs(t, n.Stage(), rest)
}

func TestFitContraction(t *testing.T) {
	// Around 10, the strongest four samples swing by 4. One swings further alone.
	n, err := filter.FitContraction(signal(1, 10, 15, 10, 9, 10, 6, 14, 6, 14, 9, 10, 7), 40*time.Millisecond)
	testkit.NoError(t, err)
	testkit.AllNear(t, "scaled", apply(t, n, signal(1, 10, 14, 8)), []float64{0, 1, -0.5}, 0, 1e-12)
}

func TestNormalizerErrors(t *testing.T) {
	one := filter.Normalizer{Offset: []float64{0, 0}, Gain: []float64{1, 1}}
	badSignals(func(src emg.Signal, cause error, phrase string) {
		_, err := filter.FitRest(src)
		testkit.IsError(t, err, cause, phrase)
		_, err = filter.FitContraction(src, 0)
		testkit.IsError(t, err, cause, phrase)
		_, err = one.Apply(emg.Signal{}, src)
		testkit.IsError(t, err, cause, phrase)
	})
	_, err := filter.FitRest(signal(2, 3, 0.1, 3, 0.1))
	testkit.IsError(t, err, emg.ErrEmpty, "flat")
	_, err = filter.FitContraction(signal(1, 1, 2, 3), 0)
	testkit.IsError(t, err, emg.ErrTooShort, "window of 50")
	_, err = one.Apply(emg.Signal{}, signal(1, 1))
	testkit.IsError(t, err, emg.ErrChannels, "want 2")
	for _, n := range []filter.Normalizer{{}, {Gain: []float64{1}}, {Offset: []float64{0}, Gain: []float64{math.NaN()}}} {
		_, err = n.Apply(emg.Signal{}, signal(1, 1))
		testkit.IsError(t, err, emg.ErrConfig, "FitRest")
	}
}
