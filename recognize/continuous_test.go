package recognize

import (
	"context"
	"math"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/tree"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/feature/reduce"
	"github.com/semg-go/semg/internal/testkit"
)

// continuous is what Hudgins and Hye have in common.
type continuous interface {
	Train(context.Context, []emg.Trial) (*ContinuousModel, error)
	Examples(context.Context, []emg.Trial) (classify.Set, []int, error)
}

// levelTrials returns 3 s of rest and of gestures 1 and 2 on three channels at
// 100 Hz. In gesture g, channel g stands far above the noise.
func levelTrials(seed uint64) (trials []emg.Trial) {
	rng := testkit.Rand(seed)
	for label := range emg.Label(3) {
		s := testkit.Noise(rng, 300, 3, 100)
		for i := range s.Len() {
			if label.IsGesture() {
				s.Sample(i)[label] += 20
			}
		}
		trials = append(trials, emg.Trial{Signal: s, Label: label})
	}
	return trials
}

// oneChannelTrial returns a trial of the values at 100 Hz.
func oneChannelTrial(label emg.Label, values ...float64) emg.Trial {
	return emg.Trial{Signal: emg.Signal{Data: values, Channels: 1, Rate: 100}, Label: label}
}

func TestContinuousModelsOnAStream(t *testing.T) {
	forest := classify.TrainerOf(tree.Forest{Trees: 10}.Train)
	for name, c := range map[string]struct {
		preset       continuous
		size, stride int64
	}{
		"hudgins":        {Hudgins{}, 20, 10},
		"hudgins forest": {Hudgins{Window: time.Second, Stride: 30 * time.Millisecond, Classifier: forest}, 100, 3},
		"hye":            {Hye{}, 1, 1},
		"hye pca forest": {Hye{Reducer: classify.FitterOf(reduce.PCA{}.Fit), Classifier: forest}, 1, 1},
	} {
		t.Run(name, func(t *testing.T) {
			training := levelTrials(1)
			model, err := c.preset.Train(t.Context(), training)
			testkit.NoError(t, err)
			for _, trial := range training {
				clear(trial.Data) // the model must have its own copy
			}
			for _, trial := range levelTrials(2) {
				set, _, err := c.preset.Examples(t.Context(), []emg.Trial{trial})
				testkit.NoError(t, err)
				decisions := testkit.AnyBlockSize(t, model.Stage(), trial.Signal)
				if want := int((300-c.size)/c.stride + 1); len(decisions) != want || set.Len() != want {
					t.Fatalf("%d decisions and %d examples, want %d", len(decisions), set.Len(), want)
				}
				right := 0
				for i, got := range decisions {
					want, err := classify.Predict(model.Pipeline(), set.Vectors[i], 0)
					want.Span = emg.Span{End: c.size}.Shift(int64(i) * c.stride)
					if err != nil || got != want {
						t.Fatalf("the stream decides %+v, and the example %+v, %v", got, want, err)
					}
					if got.Label == trial.Label {
						right++
					}
				}
				if right < len(decisions)*95/100 {
					t.Errorf("class %v: %d of %d are right", trial.Label, right, len(decisions))
				}
				testkit.NoAllocs(t, model.Stage(), slices.Collect(trial.Blocks(7))...)
			}
		})
	}
}

func TestHyeIsThePapersKNN(t *testing.T) {
	// Standardised, the samples are the corners (±1, ±1) of a square.
	corner := func(label emg.Label, x, y float64) emg.Trial {
		return emg.Trial{Signal: emg.Signal{Data: []float64{x, y}, Channels: 2, Rate: 100}, Label: label}
	}
	trials := []emg.Trial{corner(1, 0, 0), corner(2, 4, 0), corner(3, 0, 400), corner(4, 4, 400)}
	// This is (0.5, -0.75): 0.75 from corner 2 and 1.75 from corner 1 by Manhattan
	// distance, so corner 2 has 0.7 of the vote.
	sample := corner(0, 3, 50).Signal
	for minConfidence, want := range map[float64]emg.Label{0: 2, 0.8: emg.Rest} {
		model, err := Hye{MinConfidence: minConfidence}.Train(t.Context(), trials)
		testkit.NoError(t, err)
		got, err := emg.Collect(model.Stage(), sample)
		if err != nil || len(got) != 1 || got[0].Label != want || !testkit.Near(got[0].Confidence, 0.7, 1e-6, 0) {
			t.Errorf("at a minimum of %v: got %+v, %v; want %v at 0.7", minConfidence, got, err, want)
		}
	}
}

func TestHudginsExamples(t *testing.T) {
	active := oneChannelTrial(2, 9, 1, -1, 3, -5, 9, 9)
	active.Active = emg.Span{Start: 1, End: 5}
	trials := []emg.Trial{oneChannelTrial(2, 7), active, oneChannelTrial(0, 2, 2, 2, 2, 2, 2)}
	preset := Hudgins{Window: 40 * time.Millisecond}
	set, origins, err := preset.Examples(t.Context(), trials)
	testkit.NoError(t, err)
	// The columns are RMS, MAV, MAV slope, ZC, SSC and WL.
	want := classify.Set{Vectors: [][]float64{{3, 2.5, 3, 3, 2, 14}, {2, 2, 0, 0, 0, 0}, {2, 2, 0, 0, 0, 0}}, Labels: []emg.Label{2, 0, 0}}
	if !reflect.DeepEqual(set, want) || !slices.Equal(origins, []int{1, 2, 2}) {
		t.Errorf("got %v from trials %v, want %v", set, origins, want)
	}

	preset.Features = feature.Set{feature.ZC{Threshold: 5}}
	set, _, err = preset.Examples(t.Context(), trials)
	if err != nil || !reflect.DeepEqual(set.Vectors, [][]float64{{1}, {0}, {0}}) {
		t.Errorf("with other features: %v, %v", set, err)
	}
}

func TestContinuousTrainingErrors(t *testing.T) {
	spoiled := func(spoil func(*emg.Trial)) []emg.Trial {
		trials := levelTrials(1)
		spoil(&trials[1])
		return trials
	}
	both := []continuous{Hudgins{}, Hye{}}
	names := emg.Classes{"fist", "open"}
	for _, c := range []struct {
		presets []continuous
		trials  []emg.Trial
		cause   error
		phrase  string
	}{
		{both, nil, emg.ErrEmpty, "no labelled trials"},
		{both, spoiled(func(t *emg.Trial) { t.Rate = 200 }), emg.ErrRate, "trial 1"},
		{both, spoiled(func(t *emg.Trial) { t.Channels = 2 }), emg.ErrChannels, "trial 1"},
		{both, spoiled(func(t *emg.Trial) { t.Data[5] = math.NaN() }), emg.ErrNonFinite, "trial 1"},
		{both, spoiled(func(t *emg.Trial) { t.Label = emg.Unknown }), emg.ErrLabel, "trial 1"},
		{both, spoiled(func(t *emg.Trial) { t.Active.End = 301 }), emg.ErrLength, "[0,301)"},
		{both[:1], spoiled(func(t *emg.Trial) { t.Active.End = 19 }), emg.ErrTooShort, "class 1"},
		{[]continuous{Hudgins{Classes: names}, Hye{Classes: names}}, levelTrials(1), emg.ErrLabel, "none for label 2"},
		{[]continuous{Hudgins{MinConfidence: 2}, Hye{MinConfidence: math.NaN()}}, levelTrials(1), emg.ErrConfig, "confidence"},
		{[]continuous{Hudgins{Features: feature.HudginsRMS(-1)}}, levelTrials(1), emg.ErrConfig, "threshold"},
		{[]continuous{
			Hudgins{Window: -time.Second},
			Hudgins{Window: 10 * time.Millisecond},
			Hudgins{Window: math.MaxInt64},
			Hudgins{Stride: time.Millisecond},
		}, levelTrials(1), emg.ErrConfig, "a window of"},
	} {
		for _, preset := range c.presets {
			_, err := preset.Train(t.Context(), c.trials)
			testkit.IsError(t, err, c.cause, c.phrase)
			_, _, err = preset.Examples(t.Context(), c.trials)
			testkit.IsError(t, err, c.cause, c.phrase)
		}
	}

	_, err := Hudgins{}.Train(t.Context(), levelTrials(1)[:1])
	testkit.IsError(t, err, emg.ErrLabel, "two classes")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = Hye{}.Train(ctx, levelTrials(1))
	testkit.IsError(t, err, context.Canceled)
}

func TestContinuousStageSurvivesBadBlocks(t *testing.T) {
	names := emg.Classes{"rest", "fist", "open"}
	for _, preset := range []continuous{Hudgins{Classes: names}, Hye{Classes: names}} {
		model, err := preset.Train(t.Context(), levelTrials(1))
		testkit.NoError(t, err)
		if model.Format() != (emg.Format{Channels: 3, Rate: 100}) || !slices.Equal(model.Classes(), names) {
			t.Errorf("format %v, classes %v", model.Format(), model.Classes())
		}
		stage := model.Stage()
		for cause, block := range map[error]emg.Signal{
			emg.ErrRate:      {Data: make([]float64, 3), Channels: 3, Rate: 200},
			emg.ErrChannels:  {Data: make([]float64, 2), Channels: 2, Rate: 100},
			emg.ErrNonFinite: {Data: []float64{0, math.NaN(), 0}, Channels: 3, Rate: 100},
		} {
			testkit.IsError(t, stage.Process(block, func(emg.Decision) error { return nil }), cause)
		}
		silence, err := emg.Collect(stage, emg.Signal{Data: make([]float64, 3*1000), Channels: 3, Rate: 100})
		if err != nil || len(silence) == 0 || slices.ContainsFunc(silence, func(d emg.Decision) bool { return d.Label != emg.Rest }) {
			t.Errorf("%T on silence: %v, %v", preset, silence, err)
		}
	}
	_, err := emg.Collect(new(ContinuousModel).Stage(), levelTrials(1)[0].Signal)
	testkit.IsError(t, err, emg.ErrConfig, "not trained")
}
