package deep

import (
	"context"
	"math"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/segment"
)

func quickMendes() MendesRecipe {
	r := Mendes()
	r.Preset.Stride, r.Training.Epochs, r.Training.BatchSize, r.EpochSize = 100*time.Millisecond, 3, 16, 384
	return r
}

func TestMendesLearnsCommands(t *testing.T) {
	if testing.Short() {
		t.Skip("trains networks")
	}
	person := synth.Person{Seed: 2, Channels: 6, Rate: 250, Gestures: 3}
	trials, err := person.Trials(8, 3*time.Second)
	testkit.NoError(t, err)
	stream, truth, err := person.Stream(1, 3, 2, 3, 2, 1)
	testkit.NoError(t, err)
	truth[1].Label, truth[3].Label = emg.Unknown, emg.Unknown

	// Gesture 3 is no command, said in either way.
	listed, relabelled := quickMendes(), quickMendes()
	listed.Preset.NonGestures, relabelled.KNN = []emg.Label{3}, true
	for _, r := range []MendesRecipe{listed, relabelled} {
		for i := range trials {
			if r.KNN && trials[i].Label == 3 {
				trials[i].Label = emg.Unknown
			}
		}
		raw := trials[0].Clone()
		model, err := r.Train(t.Context(), trials)
		testkit.NoError(t, err)
		score, err := eval.StreamTest{Block: 5}.Run(t.Context(), model.Stage(), stream, truth)
		testkit.NoError(t, err)
		_, nearest := model.Detector().(segment.KNN)
		if score.Hits != 4 || score.Wrong > 1 || score.False > 0 || nearest != r.KNN || !reflect.DeepEqual(raw, trials[0]) {
			t.Errorf("with a %T: %v", model.Detector(), score)
		}
		testkit.AnyBlockSize(t, model.Decisions(), stream.Slice(0, 1500))
		testkit.NoAllocs(t, model.Stage(), slices.Collect(stream.Slice(0, 1500).Blocks(5))...)
	}
}

func TestCropperDrawsEachPlaceWithItsLabel(t *testing.T) {
	ramp := emg.Signal{Channels: 1, Rate: 100}
	for i := range 20 {
		ramp.Data = append(ramp.Data, float64(i))
	}
	c, err := newCropper([]emg.Trial{{Signal: ramp, Label: 1, Active: emg.Span{Start: 6, End: 14}}}, 4, nil)
	testkit.NoError(t, err)
	want := map[float64]emg.Label{0: 0, 1: 0, 2: 0, 14: 0, 15: 0, 16: 0}
	for start := 4.0; start <= 12; start++ {
		want[start] = 1
	}
	got, source := map[float64]emg.Label{}, c.source(len(want), Augmentation{})
	for item := range source.Len {
		testkit.NoError(t, source.Draw(item, testkit.Rand(1), func(x []float64, label emg.Label) error {
			got[x[0]] = label
			return nil
		}))
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("the labels by start are %v, want %v", got, want)
	}
}

func TestRawRotationKeepsThePower(t *testing.T) {
	one := emg.Signal{Data: []float64{0, -3, 0, 0, 0}, Channels: 5, Rate: 100}
	for seed := range uint64(20) {
		turned, power := Augmentation{Rotation: 2}.applyRaw(nil, one, testkit.Rand(seed)), 0.0
		for _, v := range turned {
			power += v * v
		}
		if math.Abs(power-9) > 1e-12 || slices.Max(turned) > 0 || slices.Equal(turned, one.Data) {
			t.Errorf("got %v", turned)
		}
	}
}

func TestMendesTrainingErrors(t *testing.T) {
	trials, err := (&synth.Person{Channels: 2, Gestures: 2}).Trials(1, 2*time.Second)
	testkit.NoError(t, err)
	check := func(r MendesRecipe, trials []emg.Trial, cause error, phrase string) {
		t.Helper()
		_, err := r.Train(t.Context(), trials)
		testkit.IsError(t, err, cause, phrase)
	}
	with := func(trial emg.Trial) []emg.Trial { return append(trials[:2:2], trial) }
	r, signal := quickMendes(), trials[2].Signal
	check(MendesRecipe{}, trials, emg.ErrConfig, "no Network")
	check(r, nil, emg.ErrEmpty, "no training trials")
	check(r, trials[1:], emg.ErrEmpty, "of rest")
	check(r, trials[:1], emg.ErrEmpty, "as long as a window")
	check(r, with(emg.Trial{Signal: signal.Slice(0, 99), Label: 2}), emg.ErrEmpty, "100 samples")
	check(r, with(emg.Trial{Signal: signal, Label: -2}), emg.ErrLabel, "trial 2")
	check(r, with(emg.Trial{Signal: signal, Label: 2, Active: emg.Span{End: 401}}), emg.ErrLength, "400 samples")
	check(r, with(emg.Trial{Signal: emg.Signal{Data: signal.Data, Channels: 2, Rate: 100}}), emg.ErrRate, "trial 2")
	check(r, with(emg.Trial{Signal: emg.Signal{Data: []float64{0, math.NaN()}, Channels: 2, Rate: 200}}), emg.ErrNonFinite, "trial 2")
	r.Preset.NonGestures = []emg.Label{3}
	check(r, trials, emg.ErrLabel, "NonGestures")
	r.EpochSize = -1
	check(r, trials, emg.ErrConfig, "EpochSize")

	ctx, cancel := context.WithCancel(t.Context())
	r = quickMendes()
	r.Training.Progress = func(int, int) { cancel() }
	_, err = r.Train(ctx, trials)
	testkit.IsError(t, err, context.Canceled)
}
