package feature_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
)

func muscles(rate float64, channels ...[]float64) emg.Signal {
	return storetest.Must(emg.FromChannels(channels, rate))
}

func TestTimeNormalize(t *testing.T) {
	for _, n := range []int{1, 2, 37, 101, 1234} {
		ramp := make([]float64, n)
		for i := range ramp {
			ramp[i] = float64(i)
		}
		out := storetest.Must(feature.TimeNormalize(muscles(1000, slices.Repeat([]float64{1}, n), ramp), 0))
		if out.Len() != 101 || out.Rate != 100 {
			t.Fatalf("got %d points at a rate of %v", out.Len(), out.Rate)
		}
		for p := range 101 {
			testkit.AllNear(t, "a point", out.Sample(p), []float64{1, float64(p*(n-1)) / 100}, 1e-14, 0)
		}
	}
	for _, points := range []int{1, -1, math.MaxInt} {
		_, err := feature.TimeNormalize(muscles(1, []float64{1}), points)
		testkit.IsError(t, err, emg.ErrConfig, "points")
	}
}

func TestCutCycles(t *testing.T) {
	envelope := muscles(10, []float64{9, 0, 4, 2, 5, 8, 5, 6, 9})
	cycles := storetest.Must(feature.CutCycles(envelope, []int64{1, 3, 7}, 3))
	testkit.AllNear(t, "cycles", slices.Concat(cycles.Each[0].Data, cycles.Each[1].Data), []float64{0, 4, 2, 2, 8, 6}, 0, 0)
	testkit.AllNear(t, "mean", cycles.Mean.Data, []float64{1, 6, 4}, 1e-15, 0)
	testkit.AllNear(t, "deviation", cycles.Deviation.Data, []float64{math.Sqrt2, 2 * math.Sqrt2, 2 * math.Sqrt2}, 1e-15, 0)
	testkit.AllNear(t, "of one", storetest.Must(feature.CutCycles(envelope, []int64{0, 8}, 2)).Deviation.Data, []float64{0, 0}, 0, 0)
	for _, events := range [][]int64{{-1, 3}, {3, 3}, {1, 5, 4}, {1, 9}} {
		_, err := feature.CutCycles(envelope, events, 0)
		testkit.IsError(t, err, emg.ErrLength, "0 to 8")
	}
	_, err := feature.CutCycles(envelope, []int64{1}, 0)
	testkit.IsError(t, err, emg.ErrTooShort)
}

func TestCoContraction(t *testing.T) {
	envelope := muscles(10, []float64{1, 0.25, 0, 0}, []float64{0, 0, 0, 0}, []float64{0.5, 1, 0.25, 0})
	for index, want := range map[feature.CoContraction]float64{
		feature.FalconerWinter: 2 * 0.75 / 3, feature.Rudolph: (0.5*1.5 + 0.25*1.25) / 4, feature.CommonArea: 0.75 / 4,
	} {
		got := []float64{storetest.Must(index.Index(envelope, 0, 2)), storetest.Must(index.Index(envelope, 2, 0)), storetest.Must(index.Index(envelope, 1, 1))}
		testkit.AllNear(t, "index", got, []float64{want, want, 0}, 1e-15, 0)
	}
	_, err := feature.Rudolph.Index(envelope, 0, 3)
	testkit.IsError(t, err, emg.ErrChannels)
	_, err = feature.Rudolph.Index(muscles(10, []float64{-1}), 0, 0)
	testkit.IsError(t, err, emg.ErrConfig, "envelope")
	_, err = feature.CoContraction(3).Index(envelope, 0, 1)
	testkit.IsError(t, err, emg.ErrConfig, "index 3")
}

func TestIntegratedEMGAndSNR(t *testing.T) {
	testkit.AllNear(t, "iEMG", storetest.Must(feature.IntegratedEMG(muscles(4, []float64{1, -2, 3}, []float64{0, 0, -2}))), []float64{1.5, 0.5}, 1e-15, 0)

	s := muscles(10, []float64{501, 499, 510, 490, 501, 499}, []float64{2, -2, 1, -1, 2, -2}, slices.Repeat([]float64{0.1}, 6))
	got := storetest.Must(feature.SNR(s, []emg.Span{{Start: 2, End: 4}, {Start: 3, End: 4}}))
	testkit.AllNear(t, "SNR", got[:2], []float64{20, -20 * math.Log10(2)}, 1e-12, 0)
	if !math.IsNaN(got[2]) {
		t.Errorf("a flat channel has an SNR of %v", got[2])
	}
	for _, spans := range [][]emg.Span{nil, {{End: 6}}} {
		_, err := feature.SNR(s, spans)
		testkit.IsError(t, err, emg.ErrEmpty, "both activity and rest")
	}
	_, err := feature.SNR(s, []emg.Span{{End: 7}})
	testkit.IsError(t, err, emg.ErrLength)
}

// tones returns a second of each frequency at 1000 Hz, on an offset of 500. One of 0 is a faint 200 Hz.
func tones(frequencies ...float64) (x []float64) {
	for _, hz := range frequencies {
		size := 1.0
		if hz == 0 {
			hz, size = 200, 0.4
		}
		for i := range 1000 {
			x = append(x, 500+size*math.Sin(2*math.Pi*hz*float64(i)/1000))
		}
	}
	return x
}

func TestMedianFrequencyIgnoresAnOffset(t *testing.T) {
	set, s := feature.Set{feature.MedianFrequency{}, feature.MDF}, muscles(1000, tones(20), tones(333), slices.Repeat([]float64{0.1}, 1000))
	testkit.AllNear(t, "frequencies", storetest.Must(set.Extract(nil, s)), []float64{20, 333, 0, 0, 0, 0}, 0, 0)
	testkit.NoAllocs(t, set.Stage(), emg.Window{Signal: s})
	storetest.Check(t, "median-frequency", set, func(set feature.Set) ([]float64, error) { return set.Extract(nil, s) })
}

func TestFatigueLeavesOutRest(t *testing.T) {
	s := muscles(1000, tones(99, 0, 95, 93, 0), make([]float64, 5000))
	trends := storetest.Must(feature.Fatigue{}.Measure(s))
	got := trends[0]
	testkit.AllNear(t, "trend", append(got.Times, got.Slope, got.Intercept, got.R2), []float64{0.5, 2.5, 3.5, -2, 100, 1}, 1e-12, 0)
	if flat := trends[1]; len(flat.Times) > 0 || !math.IsNaN(flat.Slope) {
		t.Errorf("a flat channel has the trend %+v", flat)
	}
	if all := storetest.Must(feature.Fatigue{Stride: time.Second / 2, MinShare: -1}.Measure(s)); len(all[0].Times) != 9 {
		t.Errorf("got the windows %v, want 9", all[0].Times)
	}
	_, err := feature.Fatigue{}.Measure(s.Slice(0, 999))
	testkit.IsError(t, err, emg.ErrTooShort, "shorten Window")
	for _, bad := range []feature.Fatigue{{MinShare: 1}, {Window: -1}, {Window: time.Millisecond}, {Stride: 1}} {
		_, err = bad.Measure(s)
		testkit.IsError(t, err, emg.ErrConfig)
	}
}

// The expected values are from SciPy's periodogram and NumPy's polyfit.
func TestFatigueOfARealMuscle(t *testing.T) {
	recording := storetest.Must(dataset.ReadFile(testkit.Shared(t, "data/fatigue.csv.gz"), dataset.Options{}))
	got := storetest.Must(feature.Fatigue{}.Measure(recording.Signal))[0]
	testkit.AllNear(t, "trend", []float64{float64(len(got.Times)), got.Slope, got.Intercept, got.R2}, []float64{61, -0.17249764, 76.3083058, 0.5157447}, 1e-7, 0)
}
