package feature_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/testkit"
)

func extract(t *testing.T, set feature.Set, s emg.Signal) []float64 {
	t.Helper()
	values, err := set.Extract(nil, s)
	testkit.NoError(t, err)
	return values
}

func columnNames(t *testing.T, set feature.Set, channels int) []string {
	t.Helper()
	names, err := set.Names(channels)
	testkit.NoError(t, err)
	return names
}

func oneChannel(x ...float64) emg.Signal { return emg.Signal{Data: x, Channels: 1, Rate: 1000} }

// everyFeature has each kind of feature, and those that share work with several
// parameters.
func everyFeature() feature.Set {
	set := feature.Set{
		feature.ZC{Threshold: 0.5}, feature.SSC{Threshold: 0.5}, feature.ZC{}, feature.SSC{Threshold: 2},
		feature.FlatSSC{}, feature.WAMP{Threshold: 1}, feature.RMSPhasor, feature.WLPhasor,
		feature.AR{}, feature.CC{}, feature.CC{Order: 2}, feature.Histogram{}, feature.Histogram{Low: -1, High: 1},
		feature.SpectralMoment{Order: 2}, feature.BandPower{Low: 20}, feature.SampleEntropy{}, feature.FuzzyEntropy{},
		feature.WaveletEnergy{}, feature.WaveletMarginal{}, feature.WaveletMarginal{Wavelet: feature.Symlet(3), Levels: 2},
		feature.LogCovariance{},
		feature.PerChannel{Name: "first", Func: func(a *feature.Analysis, c int) float64 { return a.Channel(c)[0] }},
		feature.Custom{Names: []string{"length", "unset"}, Func: func(dst []float64, a *feature.Analysis) error {
			dst[0] += float64(a.Signal().Len())
			return nil
		}},
	}
	for s := feature.MAV; s <= feature.WLF; s++ {
		set = append(set, s)
	}
	return set
}

func TestSharedWorkChangesNoValue(t *testing.T) {
	rng := testkit.Rand(1)
	for range 10 {
		set := everyFeature()
		rng.Shuffle(len(set), func(i, j int) { set[i], set[j] = set[j], set[i] })
		stage, channels := set.Stage(), 2+rng.IntN(9)
		for range 3 {
			s := testkit.Noise(rng, 8+rng.IntN(40), channels, 1000)
			before := s.Clone()
			var want []float64
			for _, f := range set {
				alone, err := emg.Collect(feature.Set{f}.Stage(), emg.Window{Signal: s})
				testkit.NoError(t, err)
				want = append(want, alone[0].Values...)
			}
			testkit.AllNear(t, "plain call", extract(t, set, s), want, 0, 0)
			var got emg.Vector
			testkit.NoError(t, stage.Process(emg.Window{Signal: s, Start: 7}, func(v emg.Vector) error {
				got = v.Clone()
				return nil
			}))
			testkit.AllNear(t, "stage", got.Values, want, 0, 0)
			testkit.AllNear(t, "input", s.Data, before.Data, 0, 0)
			if span := (emg.Span{Start: 7, End: 7 + int64(s.Len())}); got.Span != span {
				t.Fatalf("span %v, want %v", got.Span, span)
			}
		}
	}
}

func TestSpectrumIsComputedOnceAWindow(t *testing.T) {
	// Breaking the rule against changing it is the way to see that it is kept.
	double := feature.PerChannel{Name: "double", Func: func(a *feature.Analysis, c int) float64 {
		power, _ := a.Spectrum(c)
		floats.Scale(2, power)
		return floats.Sum(power)
	}}
	got := extract(t, feature.Set{feature.SpectralMoment{}, double, feature.BandPower{}}, oneChannel(3, -3, 3))
	testkit.AllNear(t, "total power", got, []float64{9, 18, 18}, 1e-14, 0)
}

func TestStageStreamsWithoutAllocating(t *testing.T) {
	s := testkit.Noise(testkit.Rand(2), 100, 3, 1000)
	testkit.AnyBlockSize(t, emg.Then(emg.Sliding{Size: 30, Stride: 20}.Stage(), everyFeature().Stage()), s)
	testkit.EachLevel(t, func(t *testing.T) {
		testkit.NoAllocs(t, everyFeature().Stage(), emg.Window{Signal: s.Slice(0, 20)}, emg.Window{Signal: s.Slice(0, 70)})
	})
}

func TestSetIsSafeToShare(t *testing.T) {
	set := everyFeature()
	var wg sync.WaitGroup
	for seed := range uint64(4) {
		s := testkit.Noise(testkit.Rand(seed), 20, 2, 1000)
		want := extract(t, set, s)
		wg.Go(func() {
			for range 20 {
				if got, err := set.Extract(nil, s); err != nil || !slices.Equal(got, want) {
					t.Errorf("a concurrent call gives other values; error %v", err)
				}
			}
		})
	}
	wg.Wait()
}

func TestAwkwardSignalsGiveFiniteValues(t *testing.T) {
	rng := testkit.Rand(3)
	kinds := map[string]func(i, c int) float64{
		"silent":      func(int, int) float64 { return 0 },
		"constant":    func(int, int) float64 { return 0.1 },
		"one silent":  func(_, c int) float64 { return float64(c) * rng.NormFloat64() },
		"repeated":    func(i, _ int) float64 { return math.Sin(float64(i)) },
		"ramp":        func(i, c int) float64 { return float64(i + c) },
		"alternating": func(i, _ int) float64 { return float64(1 - i%2*2) },
		"impulse":     func(i, c int) float64 { return float64(1 - min(1, i+c)) },
	}
	testkit.EachLevel(t, func(t *testing.T) {
		for name, value := range kinds {
			for _, gain := range []float64{1, 1e45, 1e-100, 1e-160, 5e-324} {
				s := testkit.Noise(rng, 16, 4, 1000)
				for i := range s.Data {
					s.Data[i] = gain * value(i/4, i%4)
				}
				values, err := everyFeature().Extract(nil, s)
				if err == nil {
					err = emg.ValidateVector(values, len(values))
				}
				if err != nil {
					t.Errorf("%s times %v: %v", name, gain, err)
				}
			}
		}
	})
}

func TestShortWindowsWorkOrSaySo(t *testing.T) {
	for _, f := range everyFeature() {
		set := feature.Set{f}
		for n := 1; n <= 8; n++ {
			_, err := set.Extract(nil, testkit.Noise(testkit.Rand(4), n, 2, 1000))
			if n == 8 {
				testkit.NoError(t, err)
			} else if err != nil {
				testkit.IsError(t, err, emg.ErrTooShort, columnNames(t, set, 2)[0], fmt.Sprint("has ", n))
			}
		}
	}
}

func TestValuesByHand(t *testing.T) {
	counted := oneChannel(1, -1, 0, 2, 2, -3, -2, -4)
	for _, c := range []struct {
		set    feature.Set
		signal emg.Signal
		want   []float64
	}{
		{feature.Set{feature.ZC{}, feature.ZC{Threshold: 2}, feature.ZC{Threshold: 2.1}}, counted, []float64{2, 2, 1}},
		{feature.Set{feature.SSC{}, feature.SSC{Threshold: 2}, feature.SSC{Threshold: 2.1}}, counted, []float64{3, 3, 1}},
		{feature.Set{feature.FlatSSC{}, feature.FlatSSC{Threshold: 2}, feature.FlatSSC{Threshold: 2.1}}, counted, []float64{5, 3, 1}},
		{feature.Set{feature.WAMP{}, feature.WAMP{Threshold: 2}}, counted, []float64{6, 1}},
		{feature.Set{feature.MAVSLP, feature.MPK, feature.IAV, feature.TM, feature.LS}, oneChannel(1, -4, 2), []float64{2, 2, 7, 73.0 / 3, 2}},
		{feature.Set{feature.MAVFD, feature.MFL, feature.DASDV, feature.MZP}, oneChannel(0, 5, 0), []float64{5, 1, 5, math.Sqrt(50.0 / 3)}},
		{feature.Set{feature.MSR}, oneChannel(9, -16), []float64{2.5}},
		{feature.Set{feature.LD}, oneChannel(slices.Repeat([]float64{1e10, -1e20}, 50)...), []float64{1e15}},
		{feature.Set{feature.SampleEntropy{}}, oneChannel(0, 1, 2, 3, 4, 5), []float64{math.Log(6)}},
		{
			feature.Set{
				feature.VAR, feature.SKEW, feature.KURT, feature.MOB, feature.COMP, feature.PAP, feature.AR{Order: 1},
				feature.SampleEntropy{}, feature.FuzzyEntropy{}, feature.MFL, feature.LogCovariance{}, feature.Histogram{Bins: 3},
			},
			oneChannel(0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1),
			[]float64{0, 0, 0, 0, 0, 0, 0, 0, 0, -30, math.Log(1e-30), 0, 7, 0},
		},
	} {
		testkit.AllNear(t, fmt.Sprint(columnNames(t, c.set, 1)), extract(t, c.set, c.signal), c.want, 1e-9, 0)
	}
}

func TestNames(t *testing.T) {
	for _, c := range []struct {
		set      feature.Set
		channels int
		want     string
	}{
		{feature.HTD(0), 1, "MAV_ch0 ZC_ch0 SSC_ch0 WL_ch0"},
		{feature.TDAR(0), 1, "MAV_ch0 ZC_ch0 SSC_ch0 WL_ch0 AR1_ch0 AR2_ch0 AR3_ch0 AR4_ch0"},
		{feature.TDPSD(), 1, "M0_ch0 M2_ch0 M4_ch0 SPARSI_ch0 IRF_ch0 WLF_ch0"},
		{feature.LS4(0), 1, "LS_ch0 MFL_ch0 MSR_ch0 WAMP_ch0"},
		{feature.LS9(0), 1, "LS_ch0 MFL_ch0 MSR_ch0 WAMP_ch0 ZC_ch0 RMS_ch0 IAV_ch0 DASDV_ch0 VAR_ch0"},
		{feature.Set{feature.CC{Order: 2}}, 2, "CC1_ch0 CC1_ch1 CC2_ch0 CC2_ch1"},
		{feature.Set{feature.ZC{}, feature.ZC{Threshold: 1}}, 1, "ZC_ch0 ZC_ch0#2"},
		{feature.Set{feature.BandPower{Low: 20, High: 45.5}, feature.BandPower{Low: 50}}, 1, "BP20-45.5_ch0 BP50-max_ch0"},
		{feature.Set{feature.WaveletEnergy{Levels: 2}}, 1, "WENG_A2_ch0 WENG_D2_ch0 WENG_D1_ch0"},
		{feature.Set{feature.WLPhasor}, 2, "WLPHASOR_ch0_ch1 WLPHASOR_ratio_ch0_ch1"},
		{feature.Set{feature.LogCovariance{}}, 2, "LOGCOV_ch0_ch0 LOGCOV_ch0_ch1 LOGCOV_ch1_ch1"},
	} {
		if got := strings.Join(columnNames(t, c.set, c.channels), " "); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
	for channels := 2; channels < 6; channels++ {
		names := columnNames(t, everyFeature(), channels)
		values := extract(t, everyFeature(), testkit.Noise(testkit.Rand(5), 10, channels, 1000))
		if distinct := len(slices.Compact(slices.Sorted(slices.Values(names)))); distinct != len(values) || distinct != len(names) {
			t.Errorf("%d columns have %d names, %d of them distinct", len(values), len(names), distinct)
		}
	}
}

func TestThresholds(t *testing.T) {
	got, err := feature.Thresholds(1e-12, 1e-4, 1)
	testkit.NoError(t, err)
	testkit.AllNear(t, "decades", got, []float64{1e-12, 1e-11, 1e-10, 1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4}, 0, 0)
	got, err = feature.Thresholds(3, 299, 2)
	testkit.NoError(t, err)
	testkit.AllNear(t, "half decades", got, []float64{3, 3 * math.Sqrt(10), 30, 30 * math.Sqrt(10)}, 1e-11, 0)
}
