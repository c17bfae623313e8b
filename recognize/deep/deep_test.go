package deep

import (
	"context"
	"math"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/classify/nn/train"
	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/postproc"
)

func record(t *testing.T, person *synth.Person, n int) ([]emg.Trial, *epn.Pool) {
	t.Helper()
	trials, err := person.Trials(n, 3*time.Second)
	testkit.NoError(t, err)
	pool := new(epn.Pool)
	testkit.NoError(t, pool.Add(trials))
	return trials, pool
}

func small(hidden nn.Layer) BaronaRecipe {
	return BaronaRecipe{
		Network: func(in nn.Shape, classes int) nn.Architecture {
			return nn.Architecture{Input: in, Layers: nn.Layers{nn.Standardize{}, nn.GlobalAvgPool{}, hidden, nn.Dense{Units: classes}}}
		},
		Training:     train.Config{Epochs: 10, BatchSize: 4, LearningRate: 0.05},
		Augmentation: Augmentation{Gain: 0.1, Rotation: 0.1},
	}
}

func TestBaronaLearnsWindowsAndSequences(t *testing.T) {
	person := synth.Person{Gestures: 2, Channels: 6}
	trials, _ := record(t, &person, 4)
	others, validation := record(t, &person, 1)
	for _, hidden := range []nn.Layer{nn.Dense{Units: 8}, nn.LSTM{Units: 8}} {
		recipe, last := small(hidden), train.Epoch{}
		recipe.Validation, recipe.EpochSize = validation, 24
		recipe.Training.Report = func(e train.Epoch) { last = e }
		model, err := recipe.Train(t.Context(), trials)
		testkit.NoError(t, err)
		if last.Validation.Accuracy < 0.7 {
			t.Errorf("%T: the last epoch is %+v", hidden, last)
		}
		for _, trial := range others {
			class, err := postproc.TrialClass{}.Decide(testkit.AnyBlockSize(t, model.Stage(), trial.Signal))
			if class.Label != trial.Label || err != nil {
				t.Errorf("%T: got %v, %v, want %v", hidden, class.Label, err, trial.Label)
			}
		}
	}
}

func TestEpochsDrawWhatTheStreamSees(t *testing.T) {
	_, pool := record(t, &synth.Person{Gestures: 1, Channels: 2}, 2)
	recipe := small(nn.Tanh{})
	recipe.Augmentation, recipe.EpochSize = Augmentation{}, 5
	_, drawer, format, err := recipe.prepare(pool)
	testkit.NoError(t, err)
	var windows [][]float64
	for i := range pool.Windows() {
		signal, _ := pool.Window(emg.Signal{}, i)
		vectors, err := emg.Collect(recipe.Preset.Spectrograms(format), signal)
		testkit.NoError(t, err)
		windows = append(windows, vectors[0].Values)
	}

	source, rng := drawer.source(), testkit.Rand(1)
	drawnBy := slices.Repeat([]int{-1}, len(windows))
	for i := range 40 * source.Len {
		testkit.NoError(t, source.Draw(i%source.Len, rng, func(x []float64, label emg.Label) error {
			at := slices.IndexFunc(windows, func(w []float64) bool { return slices.Equal(w, x) })
			if _, want := pool.Window(emg.Signal{}, max(at, 0)); at < 0 || label != want {
				t.Fatalf("drew window %d with the label %v", at, label)
			}
			drawnBy[at] = i % source.Len
			return nil
		}))
	}
	if source.Len != 5 || len(windows) < 10 || drawnBy[0] != 0 || !slices.IsSorted(drawnBy) {
		t.Errorf("the %d items drew the windows as %v; want all of them, in runs", source.Len, drawnBy)
	}
}

func TestBaronaResumesOnTheSamePoolOnly(t *testing.T) {
	person := synth.Person{Gestures: 1, Channels: 2}
	_, pool := record(t, &person, 2)
	recipe := small(nn.Tanh{})
	recipe.Training.Epochs, recipe.EpochSize = 2, 8
	var saved []*train.Checkpoint
	recipe.Training.Save = func(c *train.Checkpoint) error { saved = append(saved, c); return nil }
	whole, err := recipe.TrainPool(t.Context(), pool)
	testkit.NoError(t, err)

	recipe.Training.Resume = saved[0]
	resumed, err := recipe.TrainPool(t.Context(), pool)
	testkit.NoError(t, err)
	if !reflect.DeepEqual(whole.Network().Weights(), resumed.Network().Weights()) {
		t.Error("the resumed run ends with other weights")
	}
	_, other := record(t, &person, 3)
	_, err = recipe.TrainPool(t.Context(), other)
	testkit.IsError(t, err, emg.ErrConfig, "checkpoint")
}

func TestTheLSTMStartsFromTheBlocksOfACNN(t *testing.T) {
	_, pool := record(t, &synth.Person{Gestures: 1, Channels: 2}, 1)
	first := BaronaCNN()
	first.Training.Epochs, first.EpochSize = 1, 1
	cnn, err := first.TrainPool(t.Context(), pool)
	testkit.NoError(t, err)
	all := cnn.Network().Weights()
	start := BaronaCNNLSTM().From(all).Training.Start
	if _, kept := start["dense.weight"]; kept || len(start) != len(all)-2 || !reflect.DeepEqual(start["block6.conv5.weight"], all["block6.conv5.weight"]) {
		t.Errorf("%d of %d arrays are kept", len(start), len(all))
	}
}

func TestAugmentation(t *testing.T) {
	const draws = 2000
	rng := testkit.Rand(1)
	spike := emg.Signal{Data: []float64{0, 0, 0, 0, -1, 0, 0, 0, 0}, Channels: 9, Rate: 1}
	var logs, turns float64
	for range draws {
		logs += math.Pow(math.Log(Augmentation{Gain: 0.3, ChannelGain: 0.4}.apply(nil, spike, rng)[4]), 2)
		var sum, centre float64
		for c, v := range (Augmentation{Rotation: 0.7}).apply(nil, spike, rng) {
			sum, centre = sum+v, centre+v*float64(c-4)
		}
		testkit.AllNear(t, "the sum after a turn", []float64{sum}, []float64{1}, 1e-12, 0)
		turns += centre * centre
	}
	testkit.AllNear(t, "deviations", []float64{math.Sqrt(logs / draws), math.Sqrt(turns / draws)}, []float64{0.5, 0.7}, 0.05, 0)
}

func TestErrors(t *testing.T) {
	trials, pool := record(t, &synth.Person{Gestures: 1, Channels: 2}, 1)
	for phrase, c := range map[string]struct {
		change func(*BaronaRecipe)
		cause  error
	}{
		"no Network":     {func(r *BaronaRecipe) { r.Network = nil }, emg.ErrConfig},
		"EpochSize":      {func(r *BaronaRecipe) { r.EpochSize = -1 }, emg.ErrConfig},
		"NaN":            {func(r *BaronaRecipe) { r.Augmentation.Gain = math.NaN() }, emg.ErrConfig},
		"a size of 200":  {func(r *BaronaRecipe) { r.Preset.Window = time.Second }, emg.ErrConfig},
		"a stride of 20": {func(r *BaronaRecipe) { r.Preset.Stride = 100 * time.Millisecond }, emg.ErrConfig},
		"in Validation":  {func(r *BaronaRecipe) { r.Validation = new(epn.Pool) }, emg.ErrEmpty},
		"1 names":        {func(r *BaronaRecipe) { r.Preset.Classes = emg.Classes{"rest"} }, emg.ErrLabel},
	} {
		recipe := BaronaCNN()
		recipe.Training.Progress = func(int, int) { t.Fatalf("%s: training began", phrase) }
		c.change(&recipe)
		_, err := recipe.TrainPool(t.Context(), pool)
		testkit.IsError(t, err, c.cause, phrase)
	}

	_, err := BaronaCNN().TrainPool(t.Context(), nil)
	testkit.IsError(t, err, emg.ErrEmpty)
	_, err = BaronaCNN().Train(t.Context(), nil)
	testkit.IsError(t, err, emg.ErrEmpty)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = BaronaCNN().Train(ctx, trials)
	testkit.IsError(t, err, context.Canceled)
	trials[1].Active = emg.Span{}
	_, err = BaronaCNN().Train(t.Context(), trials)
	testkit.IsError(t, err, emg.ErrLabel, "set Active")

	_, err = VectorRecipe{}.Train(t.Context(), classify.Set{})
	testkit.IsError(t, err, emg.ErrConfig, "no Network")
	_, err = Hye().Train(t.Context(), classify.Set{})
	testkit.IsError(t, err, emg.ErrEmpty)
}
