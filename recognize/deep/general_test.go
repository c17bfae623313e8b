package deep

import (
	"context"
	"errors"
	"math"
	"reflect"
	"runtime"
	"testing"
	"time"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/postproc"
)

func TestGeneralLearnsAnyFormatWithoutSpans(t *testing.T) {
	if testing.Short() {
		t.Skip("it trains a network")
	}
	record := func(seed uint64, n int) []emg.Trial {
		trials := storetest.Must((&synth.Person{Seed: seed, Rate: 500, Channels: 6, Gestures: 2}).Trials(n, 3*time.Second))
		for i := range trials {
			trials[i].Active = emg.Span{}
			for at := range trials[i].Data { // microvolts, on an offset
				trials[i].Data[at] = 1000*trials[i].Data[at] + 512
			}
		}
		return trials
	}
	var trials []emg.Trial
	for seed := range uint64(8) {
		trials = append(trials, record(seed, 1)...)
	}
	recipe := General()
	recipe.Networks, recipe.Epochs = 1, 6
	model := storetest.Must(recipe.Train(t.Context(), trials))
	for i, trial := range record(100, 3) {
		class := storetest.Must(postproc.TrialClass{}.Decide(storetest.Must(emg.Collect(model.Stage(), trial.Signal))))
		if class.Label != trial.Label {
			t.Errorf("a new wearer's trial %d is of %v, and was taken for %v", i, trial.Label, class.Label)
		}
	}
}

func TestGeneralIsRepeatable(t *testing.T) {
	if testing.Short() {
		t.Skip("it trains networks")
	}
	weights := func(seed uint64, cores int) nn.Weights {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		recipe, last := General(), 0
		recipe.Preset.Window, recipe.Networks, recipe.Epochs, recipe.Seed = 400*time.Millisecond, 2, 1, seed
		recipe.Progress = func(done, total int) {
			if last++; done != last || total != 48 { // twice 1,500 windows in batches of 64
				t.Errorf("step %d is reported as %d of %d", last, done, total)
			}
		}
		return storetest.Must(recipe.Train(t.Context(), storetest.Trials())).Network().Weights()
	}
	first := weights(1, 1)
	if !reflect.DeepEqual(first, weights(1, 3)) || reflect.DeepEqual(first, weights(2, 1)) {
		t.Error("the weights must depend on the seed, and not on the cores")
	}
	if reflect.DeepEqual(first["net0.conv0.weight"], first["net1.conv0.weight"]) {
		t.Error("the two networks are the same")
	}
}

func TestGeneralRejects(t *testing.T) {
	for phrase, c := range map[string]struct {
		change func(*GeneralRecipe, []emg.Trial) []emg.Trial
		cause  error
	}{
		"-1 networks":   {func(r *GeneralRecipe, s []emg.Trial) []emg.Trial { r.Networks = -1; return s }, emg.ErrConfig},
		"window of 1ns": {func(r *GeneralRecipe, s []emg.Trial) []emg.Trial { r.Preset.Window = 1; return s }, emg.ErrConfig},
		"augmentation":  {func(r *GeneralRecipe, s []emg.Trial) []emg.Trial { r.Augmentation.Gain = -1; return s }, emg.ErrConfig},
		"has 2 names":   {func(r *GeneralRecipe, s []emg.Trial) []emg.Trial { r.Preset.Classes = emg.Classes{"a", "b"}; return s }, emg.ErrLabel},
		"none of the 0": {func(*GeneralRecipe, []emg.Trial) []emg.Trial { return nil }, emg.ErrEmpty},
		"none of the 1": {func(_ *GeneralRecipe, s []emg.Trial) []emg.Trial { return s[:1] }, emg.ErrEmpty},
		"10 Hz":         {func(_ *GeneralRecipe, s []emg.Trial) []emg.Trial { s[0].Rate = 10; return s }, emg.ErrRate},
		"trial 2":       {func(_ *GeneralRecipe, s []emg.Trial) []emg.Trial { s[2].Channels = 1; return s }, emg.ErrChannels},
		"trial 3":       {func(_ *GeneralRecipe, s []emg.Trial) []emg.Trial { s[3].Data[0] = math.Inf(1); return s }, emg.ErrNonFinite},
		"channel 1 is flat": {func(_ *GeneralRecipe, s []emg.Trial) []emg.Trial {
			for _, trial := range s {
				for i := range trial.Len() {
					trial.Sample(i)[1] = 7
				}
			}
			return s
		}, emg.ErrChannels},
		"rest is stronger than class 2": {func(_ *GeneralRecipe, s []emg.Trial) []emg.Trial {
			return []emg.Trial{{Signal: s[1].ActivePart().Signal}, {Signal: s[0].Signal, Label: 2}}
		}, emg.ErrLabel},
		"none of the 2": {func(_ *GeneralRecipe, s []emg.Trial) []emg.Trial { s[1].Label = emg.Unknown; return s[:2] }, emg.ErrEmpty},
		"constant":      {func(_ *GeneralRecipe, s []emg.Trial) []emg.Trial { clear(s[8].Data); return s[8:] }, emg.ErrEmpty},
	} {
		recipe := General()
		trials := c.change(&recipe, storetest.Trials())
		_, err := recipe.Train(t.Context(), trials)
		testkit.IsError(t, err, c.cause, phrase)
	}

	unreadable := errors.New("unreadable")
	_, err := General().TrainSeq(t.Context(), func(yield func(emg.Trial, error) bool) { yield(emg.Trial{}, unreadable) })
	testkit.IsError(t, err, unreadable)

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err = GeneralRecipe{Progress: func(int, int) { cancel() }}.Train(ctx, storetest.Trials())
	testkit.IsError(t, err, context.Canceled)
}
