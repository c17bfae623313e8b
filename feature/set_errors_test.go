package feature_test

import (
	"errors"
	"math"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/testkit"
)

func TestBadParameters(t *testing.T) {
	nan, s := math.NaN(), testkit.Noise(testkit.Rand(1), 50, 2, 200)
	for phrase, f := range map[string]feature.Feature{
		"feature 1 of the set": nil,
		"Statistic(0)":         feature.Statistic(0),
		"Statistic(99)":        feature.Statistic(99),
		"Phasor(0)":            feature.Phasor(0),
		"ZC threshold is -1":   feature.ZC{Threshold: -1},
		"SSC threshold is NaN": feature.SSC{Threshold: nan},
		"FlatSSC threshold":    feature.FlatSSC{Threshold: -1},
		"WAMP threshold":       feature.WAMP{Threshold: math.Inf(1)},
		"AR.Order is -1":       feature.AR{Order: -1},
		"CC.Order":             feature.CC{Order: math.MaxInt},
		"Histogram.Bins is -2": feature.Histogram{Bins: -2},
		"from 1 to 0":          feature.Histogram{Low: 1},
		"order 17":             feature.SpectralMoment{Order: 17},
		"from 50 to 20 Hz":     feature.BandPower{Low: 50, High: 20},
		"dimension -1":         feature.SampleEntropy{Dimension: -1},
		"tolerance NaN":        feature.FuzzyEntropy{Tolerance: nan},
		"no wavelet sym1":      feature.WaveletEnergy{Wavelet: feature.Symlet(1)},
		"DWT.Levels is 64":     feature.WaveletMarginal{Levels: 64},
		"Shrinkage is 2":       feature.LogCovariance{Shrinkage: 2},
		"Ridge is -1":          feature.LogCovariance{Ridge: -1},
		`"mine" needs`:         feature.PerChannel{Name: "mine"},
		"name for each column": feature.Custom{},
	} {
		set := feature.Set{feature.MAV, f}
		_, err := set.Extract(nil, s)
		testkit.IsError(t, err, emg.ErrConfig, phrase)
		_, err = set.Names(2)
		testkit.IsError(t, err, emg.ErrConfig, phrase)
		_, err = emg.Collect(set.Stage(), emg.Window{Signal: s})
		testkit.IsError(t, err, emg.ErrConfig, phrase)
	}
}

func TestSetsThatCannotDescribeAWindow(t *testing.T) {
	errMine := errors.New("mine")
	for _, c := range []struct {
		set    feature.Set
		cause  error
		phrase string
	}{
		{nil, emg.ErrConfig, "no features"},
		{feature.Set{feature.RMSPhasor}, emg.ErrChannels, "2 or more"},
		{feature.Set{feature.BandPower{Low: 20, High: 600}}, emg.ErrConfig, "500 Hz limit"},
		{feature.Set{feature.BandPower{Low: 500}}, emg.ErrConfig, "500 Hz limit"},
		{feature.Set{feature.BandPower{Low: 20, High: 30}}, emg.ErrTooShort, "every 250 Hz"},
		{
			feature.Set{feature.PerChannel{Name: "odd", Func: func(*feature.Analysis, int) float64 { return math.NaN() }}},
			emg.ErrNonFinite, "odd_ch0 is NaN",
		},
		{
			feature.Set{feature.Custom{Names: []string{"odd"}, Func: func([]float64, *feature.Analysis) error { return errMine }}},
			errMine, "odd",
		},
	} {
		_, err := c.set.Extract(nil, oneChannel(1, 2, 3, 4))
		testkit.IsError(t, err, c.cause, c.phrase)
	}
	_, err := feature.HTD(0).Names(math.MaxInt)
	testkit.IsError(t, err, emg.ErrChannels, "at most")
	_, err = feature.Set{feature.RMSPhasor, feature.WLPhasor}.Names(16000)
	testkit.IsError(t, err, emg.ErrConfig, "columns")
}

func TestBadWindowsLeaveTheStageUsable(t *testing.T) {
	testkit.EachLevel(t, func(t *testing.T) {
		good, set := testkit.Noise(testkit.Rand(2), 20, 9, 200), feature.TDAR(0.1)
		spoilt := func(v float64) emg.Signal {
			s := good.Clone()
			s.Sample(19)[8] = v
			return s
		}
		var got []float64
		stage := set.Stage()
		process := func(s emg.Signal) error {
			got = nil
			return stage.Process(emg.Window{Signal: s}, func(v emg.Vector) error {
				got = v.Values
				return nil
			})
		}
		for _, c := range []struct {
			signal emg.Signal
			cause  error
			phrase string
		}{
			{oneChannel(1, 2), emg.ErrTooShort, "needs 5 samples"}, // first, so it must not fix the format
			{spoilt(math.NaN()), emg.ErrNonFinite, "NaN at sample 19, channel 8"},
			{spoilt(math.Inf(-1)), emg.ErrNonFinite, "-Inf at sample 19, channel 8"},
			{spoilt(1e200), emg.ErrNonFinite, "scale the signal down"},
			{good.Slice(0, 0), emg.ErrEmpty, "no samples"},
			{emg.Signal{Data: good.Data[1:], Channels: 9, Rate: 200}, emg.ErrRagged, "179 values"},
			{emg.Signal{Data: good.Data, Channels: 9, Rate: 100}, emg.ErrRate, "100 Hz"},
			{emg.Signal{Data: good.Data, Channels: 2, Rate: 200}, emg.ErrChannels, "2 channels"},
			{emg.Signal{}, emg.ErrChannels, "0"},
		} {
			testkit.IsError(t, process(c.signal), c.cause, c.phrase)
			testkit.NoError(t, process(good))
			testkit.AllNear(t, "after "+c.phrase, got, extract(t, set, good), 0, 0)
		}
		testkit.NoError(t, stage.Flush(nil))
		testkit.IsError(t, process(emg.Signal{Data: good.Data, Channels: 9}), emg.ErrRate, "set Rate")
		testkit.NoError(t, process(oneChannel(1, 2, 3, 4, 5)))
	})
}

func TestDWTErrors(t *testing.T) {
	_, err := feature.DWT{Wavelet: feature.Daubechies(21)}.Transform(nil, make([]float64, 8))
	testkit.IsError(t, err, emg.ErrConfig, "db21")
	_, err = feature.DWT{}.Transform(nil, make([]float64, 7))
	testkit.IsError(t, err, emg.ErrTooShort, "8 samples")
	_, err = feature.DWT{Levels: 1}.Transform(nil, []float64{0, math.NaN()})
	testkit.IsError(t, err, emg.ErrNonFinite, "sample 1")
	_, err = feature.DWT{Levels: 1}.Transform(nil, []float64{math.MaxFloat64, math.MaxFloat64})
	testkit.IsError(t, err, emg.ErrNonFinite, "overflow")
}

func TestThresholdsErrors(t *testing.T) {
	for _, bounds := range [][2]float64{{0, 1}, {-1, 1}, {2, 1}, {1, math.Inf(1)}, {math.NaN(), 1}} {
		_, err := feature.Thresholds(bounds[0], bounds[1], 1)
		testkit.IsError(t, err, emg.ErrConfig, "0 < low <= high")
	}
	_, err := feature.Thresholds(1, 10, 0)
	testkit.IsError(t, err, emg.ErrConfig, "0 thresholds")
}
