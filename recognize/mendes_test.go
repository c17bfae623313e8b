package recognize_test

import (
	"bytes"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/segment"
	"github.com/semg-go/semg/store"
)

// An effort holds a gesture, or rest, for some seconds.
type effort struct {
	label   emg.Label
	seconds float64
}

// efforts returns noise about an offset. Gesture g makes channel g-1 ten times as strong.
func efforts(format emg.Format, all ...effort) emg.Signal {
	s, rng := emg.Signal{Channels: format.Channels, Rate: format.Rate}, testkit.Rand(1)
	for _, e := range all {
		part := testkit.Noise(rng, int(math.Round(e.seconds*format.Rate)), format.Channels, format.Rate)
		for i, v := range part.Data {
			if emg.Label(i%format.Channels+1) == e.label {
				v *= 10
			}
			s.Data = append(s.Data, 100+v)
		}
	}
	return s
}

// loudestChannel returns the parts of a model whose network names the channel with
// the greatest rectified mean. It has no score for rest to speak of.
func loudestChannel(preset recognize.Mendes, format emg.Format) (normalizer filter.Normalizer, detector segment.Detector, network *nn.Network, err error) {
	n := format.Channels
	shape, err := preset.Shape(format)
	if err != nil {
		return normalizer, nil, nil, err
	}
	weight := make([]float32, (n+1)*n)
	for c := range n {
		weight[(c+1)*n+c] = 1
	}
	network, err = nn.New(
		nn.Architecture{Input: shape, Layers: nn.Layers{nn.ReLU{}, nn.GlobalAvgPool{}, nn.Dense{Name: "dense", Units: n + 1, NoBias: true}}},
		nil, nn.Weights{"dense.weight": {Shape: []int{n + 1, n}, Values: weight}})
	ones := slices.Repeat([]float64{1}, n)
	return filter.Normalizer{Offset: make([]float64, n), Gain: ones}, segment.Variance{Baseline: segment.Baseline{Rest: ones}, MinOff: 100 * time.Millisecond}, network, err
}

func mendesModel(t *testing.T, preset recognize.Mendes, format emg.Format) *recognize.MendesModel {
	t.Helper()
	normalizer, detector, network, err := loudestChannel(preset, format)
	testkit.NoError(t, err)
	model, err := preset.Model(format, normalizer, detector, network)
	testkit.NoError(t, err)
	return model
}

func decidedLabels(decisions []emg.Decision) (labels []emg.Label) {
	for _, d := range decisions {
		labels = append(labels, d.Label)
	}
	return labels
}

func wantLabels(t *testing.T, got []emg.Decision, want ...emg.Label) {
	t.Helper()
	if !slices.Equal(decidedLabels(got), want) {
		t.Fatalf("got %v, want the labels %v", got, want)
	}
}

var threeChannels = emg.Format{Channels: 3, Rate: 1000}

func TestMendesConfirmsHeldGestures(t *testing.T) {
	for _, format := range []emg.Format{threeChannels, {Channels: 5, Rate: 200}, {Channels: 11, Rate: 2048}} {
		model := mendesModel(t, recognize.Mendes{NonGestures: []emg.Label{3}}, format)
		// A twitch, a held gesture, and a held movement that is no command.
		s := efforts(format, effort{0, 1}, effort{1, 0.3}, effort{0, 0.7}, effort{2, 1.8}, effort{0, 0.7}, effort{3, 2.3}, effort{0, 0.7})
		wantLabels(t, testkit.AnyBlockSize(t, model.Decisions(), s), 0, 0, 1, 0, 2, 2, 2, 2, 0, -1, -1, -1, -1, -1, 0)
		commands := testkit.AnyBlockSize(t, model.Stage(), s)
		wantLabels(t, commands, 2)
		if second := int64(format.Rate); commands[0].Span != (emg.Span{Start: 2 * second, End: 4 * second}) {
			t.Errorf("%v: the command spans %v", format, commands[0].Span)
		}
		testkit.NoAllocs(t, model.Stage(), slices.Collect(s.Blocks(20))...)
	}
}

func TestMendesWindows(t *testing.T) {
	s := efforts(threeChannels, effort{0, 0.85}, effort{1, 1})
	for stride, want := range map[time.Duration][]int64{0: {0, 500, 850, 1350}, 400 * time.Millisecond: {0, 400, 800, 1200}} {
		model := mendesModel(t, recognize.Mendes{Stride: stride}, threeChannels)
		var starts []int64
		for _, d := range testkit.AnyBlockSize(t, model.Decisions(), s) {
			starts = append(starts, d.Span.Start)
		}
		if !slices.Equal(starts, want) {
			t.Errorf("stride %v: windows start at %v, want %v", stride, starts, want)
		}
		testkit.NoAllocs(t, model.Decisions(), slices.Collect(s.Blocks(20))...)
	}
}

func TestMendesIgnoresAConstantAndItsOwnHum(t *testing.T) {
	for _, amplitude := range []float64{0, 100} {
		s := efforts(threeChannels, effort{0, 5})
		for i := range s.Data {
			s.Data[i] = 512 + amplitude*math.Sin(2*math.Pi*60*float64(i/3)/1000)
		}
		wantLabels(t, testkit.AnyBlockSize(t, mendesModel(t, recognize.Mendes{Mains: 60}, threeChannels).Stage(), s))
		if other := testkit.AnyBlockSize(t, mendesModel(t, recognize.Mendes{}, threeChannels).Stage(), s); len(other) > 0 != (amplitude > 0) {
			t.Errorf("a hum of %v past a notch at 50 Hz gave %v", amplitude, other)
		}
	}
}

func TestMendesSumsNonGestures(t *testing.T) {
	model := mendesModel(t, recognize.Mendes{NonGestures: []emg.Label{3, 1}}, threeChannels)
	var file bytes.Buffer
	testkit.NoError(t, store.Save(&file, model))
	loaded, err := store.Load[*recognize.MendesModel](&file)
	testkit.NoError(t, err)
	// The network's scores are as 1, 3, 4 and 2.
	window := slices.Repeat([]float64{math.Log(3), math.Log(4), math.Log(2)}, 500)
	for _, m := range []*recognize.MendesModel{model, loaded} {
		scores, err := m.Classifier().Scores(nil, window)
		testkit.NoError(t, err)
		testkit.AllNear(t, "scores", scores, []float64{0.5, 0.1, 0.4}, 1e-4, 0)
		if got := m.Classifier().Labels(); !slices.Equal(got, []emg.Label{emg.Unknown, emg.Rest, 2}) {
			t.Errorf("labels %v", got)
		}
	}
}

func TestMendesCalibrates(t *testing.T) {
	model := mendesModel(t, recognize.Mendes{}, threeChannels)
	s := efforts(threeChannels, effort{0, 3}, effort{2, 2})
	for i := range s.Len() {
		s.Sample(i)[0] *= 50
	}
	calibrated, err := model.Calibrate(s.Slice(0, 2000))
	testkit.NoError(t, err)
	wantLabels(t, testkit.AnyBlockSize(t, calibrated.Stage(), s), 2)
	wantLabels(t, testkit.AnyBlockSize(t, model.Stage(), s), 1, 1)
	_, err = model.Calibrate(s.Slice(0, 100))
	testkit.IsError(t, err, emg.ErrTooShort, "100 samples")
}

func TestMendesErrors(t *testing.T) {
	normalizer, detector, network, err := loudestChannel(recognize.Mendes{}, threeChannels)
	testkit.NoError(t, err)
	for _, c := range []struct {
		preset recognize.Mendes
		cause  error
		phrase string
	}{
		{recognize.Mendes{Window: -1}, emg.ErrConfig, "window of -1ns"},
		{recognize.Mendes{Stride: time.Microsecond}, emg.ErrConfig, "stride of 1µs"},
		{recognize.Mendes{Mains: -50}, emg.ErrConfig, "-50"},
		{recognize.Mendes{MinConfidence: 2}, emg.ErrConfig, "confidence 2"},
		{recognize.Mendes{Confirmation: postproc.Confirmation{K: 3, N: 2}}, emg.ErrConfig, "3 of 2"},
		{recognize.Mendes{NonGestures: []emg.Label{emg.Rest}}, emg.ErrLabel, "NonGestures"},
		{recognize.Mendes{NonGestures: []emg.Label{4}}, emg.ErrLabel, "NonGestures"},
		{recognize.Mendes{Classes: emg.Classes{"rest", "fist"}}, emg.ErrLabel, "2 names"},
		{recognize.Mendes{Window: time.Second}, emg.ErrLength, "Width:1000"},
	} {
		_, err := c.preset.Model(threeChannels, normalizer, detector, network)
		testkit.IsError(t, err, c.cause, c.phrase)
	}
	_, err = recognize.Mendes{}.Model(threeChannels, normalizer, nil, network)
	testkit.IsError(t, err, emg.ErrConfig, "Detector is nil")
	_, err = recognize.Mendes{}.Model(threeChannels, normalizer, detector, nil)
	testkit.IsError(t, err, emg.ErrConfig, "no weights")
	_, err = recognize.Mendes{}.Model(threeChannels, filter.Normalizer{Offset: []float64{0}, Gain: []float64{1}}, detector, network)
	testkit.IsError(t, err, emg.ErrChannels)

	s := efforts(emg.Format{Channels: 3, Rate: 200}, effort{0, 1})
	_, err = emg.Collect(mendesModel(t, recognize.Mendes{}, threeChannels).Stage(), s)
	testkit.IsError(t, err, emg.ErrRate, "200 Hz")
	_, err = emg.Collect(new(recognize.MendesModel).Stage(), s)
	testkit.IsError(t, err, emg.ErrConfig, "not trained")
	_, err = new(recognize.MendesModel).Calibrate(s)
	testkit.IsError(t, err, emg.ErrConfig, "not trained")
}
