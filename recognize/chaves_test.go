package recognize_test

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/recognize"
)

// quick is a set-up that costs little: no tuning, and few windows.
var quick = recognize.Chaves{Tuning: recognize.TuneNone, Stride: 250 * time.Millisecond}

// smallPerson is cheap to train on: two gestures at half the usual rate.
func smallPerson() *synth.Person { return &synth.Person{Seed: 1, Gestures: 2, Rate: 100} }

func record(tb testing.TB, p *synth.Person, n int, length time.Duration) []emg.Trial {
	tb.Helper()
	trials, err := p.Trials(n, length)
	testkit.NoError(tb, err)
	return trials
}

func train(tb testing.TB, c recognize.Chaves, trials []emg.Trial) *recognize.ChavesModel {
	tb.Helper()
	model, err := c.Train(tb.Context(), trials)
	testkit.NoError(tb, err)
	return model
}

func decideAll(tb testing.TB, model *recognize.ChavesModel, trials []emg.Trial) []emg.Decision {
	tb.Helper()
	var decisions []emg.Decision
	for _, trial := range trials {
		d, err := model.Classify(trial.Signal)
		testkit.NoError(tb, err)
		decisions = append(decisions, d)
	}
	return decisions
}

func scaled(trials []emg.Trial, gain float64) []emg.Trial {
	out := make([]emg.Trial, len(trials))
	for i, trial := range trials {
		out[i] = trial.Clone()
		for j := range out[i].Data {
			out[i].Data[j] *= gain
		}
	}
	return out
}

func TestChavesTakesAnyFormat(t *testing.T) {
	for _, p := range []*synth.Person{
		{Channels: 3, Rate: 500, Gestures: 1},
		{Channels: 13, Rate: 128, Gestures: 3},
	} {
		config := quick
		config.Classes = p.Classes()
		model := train(t, config, record(t, p, 3, 2*time.Second))
		if model.Format() != (emg.Format{Channels: p.Channels, Rate: p.Rate}) || !slices.Equal(model.Classes(), p.Classes()) {
			t.Errorf("the model is for %v and %v", model.Format(), model.Classes())
		}
		if want := 1.25 * float64(p.Channels); model.Threshold() != want {
			t.Errorf("threshold %v for %d channels, want %v", model.Threshold(), p.Channels, want)
		}
		test, right := record(t, p, 3, 5*time.Second), 0
		for i, d := range decideAll(t, model, test) {
			if d.Label == test[i].Label {
				right++
			}
		}
		if 4*right < 3*len(test) {
			t.Errorf("%v: %d of %d right", model.Format(), right, len(test))
		}
	}
}

func TestChavesStreamEmitsEachGestureOnce(t *testing.T) {
	p := smallPerson()
	model := train(t, recognize.Chaves{}, record(t, p, 5, 2*time.Second))
	signal, truth, err := p.Stream(2, 1, emg.Rest, 1, 2)
	testkit.NoError(t, err)

	var got []emg.Decision
	var arrived int64
	emit := func(d emg.Decision) error {
		if delay := emg.Duration(arrived-d.Span.Start, signal.Rate); delay > 4*time.Second {
			return fmt.Errorf("gesture %d came %v after its start", len(got), delay)
		}
		got = append(got, d)
		return nil
	}
	stage := model.Stage()
	for block := range signal.Blocks(5) {
		arrived += int64(block.Len())
		testkit.NoError(t, stage.Process(block, emit))
	}
	testkit.NoError(t, stage.Flush(emit))

	if len(got) != len(truth) {
		t.Fatalf("got %v, want %v", got, truth)
	}
	for i, d := range got {
		if overlap := d.Span.Intersect(truth[i].Span).Len(); d.Label != truth[i].Label || 2*overlap < d.Span.Union(truth[i].Span).Len() {
			t.Errorf("got %+v, want %+v", d, truth[i])
		}
	}
}

func TestChavesStreamDoesNotRepeatAGestureWithADip(t *testing.T) {
	p := smallPerson()
	model := train(t, recognize.Chaves{Tuning: recognize.TuneNone, MinConfidence: -1}, record(t, p, 3, 2*time.Second))
	signal := testkit.Noise(testkit.Rand(1), 900, 8, 100)
	for i := range signal.Data {
		gain := 0.01
		if at := i / 8; at >= 100 && at < 170 || at >= 220 && at < 290 {
			gain = 0.2
		}
		signal.Data[i] *= gain
	}
	got, err := emg.Collect(model.Stage(), signal)
	if err != nil || len(got) != 1 {
		t.Errorf("got %v, %v; want one gesture", got, err)
	}
	votes, err := emg.Collect(emg.Then(model.Decisions(), postproc.Poll.Stage(5)), signal)
	if err != nil || len(votes) < 2 {
		t.Errorf("the vote alone gives %v, %v, so the signal tests nothing", votes, err)
	}
}

func TestChavesStreamAgreesWithClassify(t *testing.T) {
	p := smallPerson()
	model := train(t, quick, record(t, p, 3, 2*time.Second))
	trial := record(t, p, 1, 5*time.Second)[2]

	windows := testkit.AnyBlockSize(t, model.Decisions(), trial.Signal)
	if len(windows) != 7 { // (5 s - 3.5 s) / 250 ms + 1
		t.Errorf("%d windows, want 7", len(windows))
	}
	want, err := postproc.Poll.Decide(windows)
	testkit.NoError(t, err)
	if got := decideAll(t, model, []emg.Trial{trial})[0]; got != want || got.Label != trial.Label {
		t.Errorf("Classify gives %+v, and the windows' poll %+v, for class %v", got, want, trial.Label)
	}
	if got := testkit.AnyBlockSize(t, model.Stage(), trial.Signal); !slices.Equal(got, []emg.Decision{want}) {
		t.Errorf("the stream gives %+v, want %+v", got, want)
	}
}

func TestChavesWarmStreamAllocatesNothing(t *testing.T) {
	p := smallPerson()
	model := train(t, quick, record(t, p, 3, 2*time.Second))
	signal, _, err := p.Stream(1, 2)
	testkit.NoError(t, err)
	testkit.NoAllocs(t, model.Stage(), slices.Collect(signal.Blocks(7))...)
}

func TestChavesFindsNoGestureInConstantInput(t *testing.T) {
	p := new(synth.Person)
	model := train(t, quick, record(t, p, 2, 2*time.Second))
	for _, level := range []float64{0, 1e-300, 0.052, -0.5, 1, 1e6} {
		flat := emg.Signal{Data: slices.Repeat([]float64{level}, 8*1000), Channels: 8, Rate: 200}
		d, err := model.Classify(flat)
		if want := (emg.Decision{Label: emg.Rest, Confidence: 1, Span: emg.Span{End: 1000}}); err != nil || d != want {
			t.Errorf("level %v: got %+v, %v", level, d, err)
		}
		if got, err := emg.Collect(model.Stage(), flat); err != nil || len(got) != 0 {
			t.Errorf("level %v: the stream gives %v, %v", level, got, err)
		}
	}
}

func TestChavesJudgesAShortTrialAsOneWindow(t *testing.T) {
	p := smallPerson()
	model := train(t, quick, record(t, p, 3, 2*time.Second))
	trial := record(t, p, 1, 3*time.Second)[1]
	if got := decideAll(t, model, []emg.Trial{trial})[0]; got.Label != trial.Label {
		t.Errorf("got %+v, want class %v", got, trial.Label)
	}
}

func TestChavesMinConfidence(t *testing.T) {
	p := smallPerson()
	training, trial := record(t, p, 3, 2*time.Second), record(t, p, 1, 5*time.Second)[1:2]
	for minConfidence, want := range map[float64]emg.Label{-1: 1, 1: emg.Rest} {
		config := quick
		config.MinConfidence = minConfidence
		if got := decideAll(t, train(t, config, training), trial)[0]; got.Label != want {
			t.Errorf("minimum confidence %v: got %+v, want %v", minConfidence, got, want)
		}
	}
}

func TestChavesIsTheSameOnAnyNumberOfCores(t *testing.T) {
	p := smallPerson()
	training, test := record(t, p, 3, 2*time.Second), record(t, p, 1, 5*time.Second)
	decide := func(cores int, seed uint64) []emg.Decision {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		return decideAll(t, train(t, recognize.Chaves{Stride: quick.Stride, Thresholds: []float64{10, 13, 16}, Seed: seed}, training), test)
	}
	want := decide(1, 1)
	if got := decide(5, 1); !slices.Equal(got, want) {
		t.Errorf("five cores give %v, and one %v", got, want)
	}
	if slices.Equal(decide(1, 2), want) {
		t.Error("the seed changes nothing")
	}
}

func TestChavesModelIsSharedAndKeepsNoTrial(t *testing.T) {
	p := smallPerson()
	training, test := record(t, p, 3, 2*time.Second), record(t, p, 1, 5*time.Second)
	model := train(t, quick, training)
	want := decideAll(t, model, test)
	for _, trial := range training {
		clear(trial.Data)
	}
	var wg sync.WaitGroup
	for i, trial := range test {
		wg.Go(func() {
			if got, err := model.Classify(trial.Signal); err != nil || got != want[i] {
				t.Errorf("trial %d: got %+v, %v; want %+v", i, got, err, want[i])
			}
		})
	}
	wg.Wait()
}

// A hum that starts after the first trial of rest hides every gesture from a low
// threshold.
func TestChavesTuningFindsTheThresholdThatWorks(t *testing.T) {
	p := smallPerson()
	training, validation := record(t, p, 3, 3*time.Second), record(t, p, 1, 5*time.Second)
	for _, trial := range slices.Concat(training[1:], validation) {
		for i := range trial.Data {
			trial.Data[i] += 0.04 * float64(i/trial.Channels%2*2-1)
		}
	}
	for networks, config := range map[int]recognize.Chaves{
		3 * 3:  {Tuning: recognize.TuneCV},
		3 * 10: {Tuning: recognize.TuneHoldout, Validation: validation},
	} {
		scored := 0
		config.Stride, config.Thresholds = quick.Stride, []float64{5, 6, 14}
		config.Progress = func(done, total int) { scored = min(done, total) }
		if got := train(t, config, training).Threshold(); got != 14 || scored != networks {
			t.Errorf("%v chose %v after %d networks, want 14 after %d", config.Tuning, got, scored, networks)
		}
	}
}

func TestChavesTakesOtherUnitsWithThresholds(t *testing.T) {
	p := smallPerson()
	training, test := record(t, p, 3, 2*time.Second), record(t, p, 1, 5*time.Second)
	for _, gain := range []float64{0, 1.0 / 1024, 128} {
		_, err := recognize.Chaves{}.Train(t.Context(), scaled(training, gain))
		testkit.IsError(t, err, emg.ErrConfig, "no threshold", "set Thresholds")
	}
	inCounts := quick
	inCounts.Thresholds = []float64{10 * 128}
	got := decideAll(t, train(t, inCounts, scaled(training, 128)), scaled(test, 128))
	if want := decideAll(t, train(t, quick, training), test); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestChavesTrainIsCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := recognize.Chaves{Progress: func(int, int) { cancel() }}.Train(ctx, record(t, smallPerson(), 3, 2*time.Second))
	testkit.IsError(t, err, context.Canceled)
}

func TestChavesConfigErrors(t *testing.T) {
	trials := record(t, smallPerson(), 2, 2*time.Second)
	for phrase, config := range map[string]recognize.Chaves{
		"window of 700ns":     {Window: 700},
		"window of -1s":       {Window: -time.Second},
		"at 100 Hz":           {Window: math.MaxInt64},
		"stride of -1ms":      {Stride: -time.Millisecond},
		"stride of 1ms":       {Stride: time.Millisecond},
		"threshold 0":         {Thresholds: []float64{10, 0}},
		"threshold NaN":       {Thresholds: []float64{math.NaN()}},
		"tuning 9":            {Tuning: 9},
		"holdout with 0":      {Tuning: recognize.TuneHoldout},
		"cv with 6":           {Validation: trials},
		"-1 hidden":           {Hidden: -1},
		"minimum confidence ": {MinConfidence: 50},
		"vote 9":              {Vote: 9},
	} {
		_, err := config.Train(t.Context(), trials)
		testkit.IsError(t, err, emg.ErrConfig, phrase)
	}
}

func TestChavesClassErrors(t *testing.T) {
	trials := record(t, smallPerson(), 2, 2*time.Second) // of classes 0 0 1 1 2 2
	names := emg.Classes{"relax", "fist", "open"}
	with := func(label emg.Label) []emg.Trial {
		return append(slices.Clip(trials), emg.Trial{Signal: trials[0].Signal, Label: label})
	}
	for _, c := range []struct {
		config recognize.Chaves
		trials []emg.Trial
		cause  error
		phrase string
	}{
		{recognize.Chaves{}, nil, emg.ErrEmpty, "no training trials"},
		{recognize.Chaves{}, trials[2:], emg.ErrEmpty, "class rest has no"},
		{recognize.Chaves{}, trials[:2], emg.ErrEmpty, "class 1 has no"},
		{recognize.Chaves{}, with(math.MaxInt), emg.ErrEmpty, "class 3 has no"},
		{recognize.Chaves{Classes: names}, trials[:4], emg.ErrEmpty, "class open has no"},
		{recognize.Chaves{Classes: names}, trials[:5], emg.ErrTooShort, "class open has one"},
		{recognize.Chaves{Classes: names[1:]}, trials, emg.ErrLabel, "none for label 2"},
		{recognize.Chaves{}, with(emg.Unknown), emg.ErrLabel, "trial 6"},
		{recognize.Chaves{Tuning: recognize.TuneHoldout, Validation: with(3)}, trials, emg.ErrEmpty, "class 3 of validation trial 6"},
	} {
		_, err := c.config.Train(t.Context(), c.trials)
		testkit.IsError(t, err, c.cause, c.phrase)
	}
}

func TestChavesSignalErrors(t *testing.T) {
	p := smallPerson()
	trials := record(t, p, 2, 2*time.Second)
	model, good := train(t, quick, trials), record(t, p, 1, 5*time.Second)[1].Signal
	want, err := emg.Collect(model.Decisions(), good)
	testkit.NoError(t, err)
	withNaN := good.Clone()
	withNaN.Data[8*30+2] = math.NaN()

	for _, c := range []struct {
		signal emg.Signal
		cause  error
		phrase string
		block  bool // whether a stream refuses it too
	}{
		{good.Slice(0, 0), emg.ErrEmpty, "no samples", false},
		{good.Slice(0, 49), emg.ErrTooShort, "49 samples", false},
		{emg.Signal{Data: good.Data[1:], Channels: 8, Rate: 100}, emg.ErrRagged, "3999 values", true},
		{withNaN, emg.ErrNonFinite, "sample 30, channel 2", true},
		{emg.Signal{Data: good.Data, Channels: 4, Rate: 100}, emg.ErrChannels, "4 channels, want 8", true},
		{emg.Signal{Data: good.Data, Channels: 8, Rate: 200}, emg.ErrRate, "200 Hz, want 100", true},
	} {
		bad := append(slices.Clip(trials), emg.Trial{Signal: c.signal, Label: 1})
		_, err := quick.Train(t.Context(), bad)
		testkit.IsError(t, err, c.cause, c.phrase, "training trial 6")
		_, err = recognize.NewChavesStudy(trials, bad)
		testkit.IsError(t, err, c.cause, c.phrase, "test trial 6")
		_, err = model.Classify(c.signal)
		testkit.IsError(t, err, c.cause, c.phrase)
		if !c.block {
			continue
		}

		var got []emg.Decision
		blocks := []emg.Signal{c.signal, good.Slice(0, 100), c.signal, good.Slice(100, 500)}
		for d, err := range emg.Stream(model.Decisions(), slices.Values(blocks)) {
			if err != nil {
				testkit.IsError(t, err, c.cause, c.phrase)
			} else {
				got = append(got, d)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("around %v the stream gives %v, want %v", c.cause, got, want)
		}
	}
}

func TestUntrainedChavesModel(t *testing.T) {
	signal := testkit.Noise(testkit.Rand(1), 1000, 8, 200)
	for _, model := range []*recognize.ChavesModel{nil, {}} {
		_, err := model.Classify(signal)
		testkit.IsError(t, err, emg.ErrConfig, "not trained")
		_, err = emg.Collect(model.Stage(), signal)
		testkit.IsError(t, err, emg.ErrConfig, "not trained")
	}
}

func TestTuningText(t *testing.T) {
	var got recognize.Tuning
	for name, want := range map[string]recognize.Tuning{"cv": recognize.TuneCV, "holdout": recognize.TuneHoldout, "none": recognize.TuneNone} {
		testkit.NoError(t, got.UnmarshalText([]byte(name)))
		if text, err := got.MarshalText(); err != nil || got != want || string(text) != name {
			t.Errorf("%q reads as %d and writes as %q, %v", name, got, text, err)
		}
	}
	testkit.IsError(t, got.UnmarshalText([]byte("grid")), emg.ErrConfig, `"grid"`, "cv, holdout or none")
	_, err := recognize.Tuning(3).MarshalText()
	testkit.IsError(t, err, emg.ErrConfig)
}
