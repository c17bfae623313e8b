package recognize_test

import (
	"bytes"
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/store"
)

var briefGeneral = recognize.General{Window: 400 * time.Millisecond}

// armNetwork knows the gestures of an arm: the logit of each rises with the mean
// level of its channels. Its outputs are not in the order of their labels.
func armNetwork(g recognize.General, format emg.Format) *nn.Network {
	a := nn.Architecture{Input: storetest.Must(g.Shape(format)), Layers: nn.Layers{nn.GlobalAvgPool{}, nn.Dense{Units: 4}}}
	return storetest.Must(nn.New(a, []emg.Label{1, 2, 3, 0}, nn.Weights{
		"1.weight": {Shape: []int{4, 9}, Values: []float32{
			2, 2, 2, 0, 0, 0, 0, 0, 0,
			0, 0, 0, 2.5, 2.5, 0, 0, 0, 0,
			0, 0, 0, 0, 0, 2.5, 0, 2.5, 0,
			0, 0, 0, 0, 0, 0, 0, 0, 0,
		}},
		"1.bias": {Shape: []int{4}, Values: []float32{0, 0, 0, 4}},
	}))
}

func armModel(g recognize.General, format emg.Format) *recognize.GeneralModel {
	return storetest.Must(g.Model(format, 0.25, armNetwork(g, format)))
}

// gestureRuns returns each run of decisions for one gesture, as one decision.
func gestureRuns(t *testing.T, stage emg.Stage[emg.Signal, emg.Decision], s emg.Signal) (runs []emg.Decision) {
	t.Helper()
	decisions, err := emg.Collect(stage, s)
	testkit.NoError(t, err)
	for i, d := range decisions {
		switch {
		case d.Label == emg.Rest:
		case i > 0 && decisions[i-1].Label == d.Label:
			runs[len(runs)-1].Span.End = d.Span.End
		default:
			runs = append(runs, emg.Decision{Label: d.Label, Span: d.Span})
		}
	}
	return runs
}

func TestGeneralPlacesGesturesAtAnyRate(t *testing.T) {
	for _, rate := range []float64{200, 1000} {
		a := newArm()
		a.Rate = rate
		s := a.do(move{3, 1, 1000}, pause(1000), move{1, 1, 1000}, pause(1000), move{2, 1, 1000})
		run := func(label emg.Label, from, to int64) emg.Decision {
			return emg.Decision{Label: label, Span: emg.Span{Start: from * int64(rate) / 10, End: to * int64(rate) / 10}}
		}
		model := armModel(briefGeneral, a.Format)
		if got, want := gestureRuns(t, model.Decisions(), s), []emg.Decision{run(3, 0, 10), run(1, 20, 30), run(2, 40, 50)}; !slices.Equal(got, want) {
			t.Errorf("at %v Hz the raw runs are %v, want %v", rate, got, want)
		}
		// The latch starts four decisions late, and ends three late.
		if got, want := gestureRuns(t, model.Stage(), s), []emg.Decision{run(3, 4, 13), run(1, 24, 33), run(2, 44, 50)}; !slices.Equal(got, want) {
			t.Errorf("at %v Hz the latched runs are %v, want %v", rate, got, want)
		}
	}
}

func TestGeneralDecidesHalfAWindowLate(t *testing.T) {
	a := newArm()
	for window, late := range map[time.Duration]int64{0: 160, 400 * time.Millisecond: 40, 720 * time.Millisecond: 70} {
		stage := armModel(recognize.General{Window: window}, a.Format).Stage()
		for _, ms := range []int{50, 100, 350, 2000, 2090} {
			var fed, next int64
			check := func(d emg.Decision) error {
				if d.Span != (emg.Span{Start: next, End: next + 20}) || fed != min(next+10+late, int64(ms/5)) {
					t.Errorf("window %v: after %d samples of %d ms came %v", window, fed, ms, d.Span)
				}
				next += 20
				return nil
			}
			for sample := range a.do(pause(ms)).Blocks(1) {
				fed++
				testkit.NoError(t, stage.Process(sample, check))
			}
			testkit.NoError(t, stage.Flush(check))
			if next != int64(ms/100*20) {
				t.Errorf("window %v: the decisions on %d ms end at sample %d", window, ms, next)
			}
		}
	}
}

func TestGeneralStream(t *testing.T) {
	a := newArm()
	s, stage := a.do(pause(1000), move{2, 1, 1500}, pause(1000)), armModel(recognize.General{}, a.Format).Stage()
	want := testkit.AnyBlockSize(t, stage, s)

	var got []emg.Decision
	keep := func(d emg.Decision) error { got = append(got, d); return nil }
	bad := s.Slice(0, 50).Clone()
	bad.Data[9] = math.NaN()
	testkit.NoError(t, stage.Process(s.Slice(0, 333), keep))
	testkit.IsError(t, stage.Process(bad, keep), emg.ErrNonFinite)
	testkit.NoError(t, emg.Run(stage, s.Slice(333, s.Len()), keep))
	if !slices.Equal(got, want) {
		t.Error("a rejected block changed the stream")
	}

	full := errors.New("full")
	testkit.IsError(t, emg.Run(stage, s, func(emg.Decision) error { return full }), full)
	if got = storetest.Must(emg.Collect(stage, s)); !slices.Equal(got, want) {
		t.Error("an error from emit outlasted Flush")
	}
	testkit.NoAllocs(t, stage, slices.Collect(s.Blocks(7))...)
}

// rewired returns a signal whose channel c is channel from[c] of s.
func rewired(s emg.Signal, from ...int) emg.Signal {
	out := s.Clone()
	for i := range out.Data {
		out.Data[i] = s.Data[i-i%s.Channels+from[i%s.Channels]]
	}
	return out
}

func TestGeneralAdapts(t *testing.T) {
	a := newArm()
	model := armModel(briefGeneral, a.Format)
	before := storetest.Bytes(t, model)
	for name, from := range map[string][]int{
		"a turned band":      {5, 6, 7, 0, 1, 2, 3, 4},
		"an unusual gesture": {0, 1, 2, 3, 4, 5, 7, 6},
	} {
		trials := a.trials(1, 2, 3)
		for i := range trials {
			trials[i].Signal = rewired(trials[i].Signal, from...)
		}
		adapted, err := model.Adapt(t.Context(), trials)
		testkit.NoError(t, err)
		s := rewired(a.do(move{1, 1, 900}, pause(900), move{2, 1, 900}, pause(900), move{3, 1, 900}), from...)
		want := []emg.Label{1, 2, 3}
		if got := decidedLabels(gestureRuns(t, model.Stage(), s)); slices.Equal(got, want) {
			t.Errorf("%s needs no adapting", name)
		}
		if got := decidedLabels(gestureRuns(t, adapted.Stage(), s)); !slices.Equal(got, want) {
			t.Errorf("after adapting to %s the gestures are %v", name, got)
		}
	}
	if !slices.Equal(storetest.Bytes(t, model), before) {
		t.Error("adapting changed the model")
	}
}

func TestGeneralPassesOverALoneSlip(t *testing.T) {
	a := newArm()
	model, sound := armModel(briefGeneral, a.Format), a.trials(1, 2, 3)
	weights := func(slips ...emg.Trial) nn.Weights {
		for i := range slips {
			slips[i].Label = 3
		}
		return storetest.Must(model.Adapt(t.Context(), slices.Concat(sound, slips))).Network().Weights()
	}
	ones, twos := a.trials(1), a.trials(2)
	if !reflect.DeepEqual(weights(ones[:1]...), weights(twos[:1]...)) {
		t.Error("a lone slip was learnt from")
	}
	if reflect.DeepEqual(weights(ones[:2]...), weights(twos[:2]...)) {
		t.Error("two odd trials of a gesture were not learnt from")
	}
}

func TestGeneralAdaptRejects(t *testing.T) {
	a := newArm()
	model, trials := armModel(briefGeneral, a.Format), a.trials(1, 2, 3)
	with := func(change func(*emg.Trial)) []emg.Trial {
		changed := slices.Clone(trials)
		change(&changed[1])
		return changed
	}
	silent := emg.Signal{Data: make([]float64, 800), Channels: 8, Rate: 200}
	for phrase, c := range map[string]struct {
		trials []emg.Trial
		cause  error
	}{
		"one of each":    {trials[:6], emg.ErrEmpty},
		"has no trial":   {nil, emg.ErrEmpty},
		"not trained on": {with(func(t *emg.Trial) { t.Label = 4 }), emg.ErrLabel},
		"neither rest":   {with(func(t *emg.Trial) { t.Label = -2 }), emg.ErrLabel},
		"trial 1":        {with(func(t *emg.Trial) { t.Rate = 100 }), emg.ErrRate},
		"needs 200ms":    {with(func(t *emg.Trial) { t.Signal = t.Slice(0, 39) }), emg.ErrTooShort},
		"holds none":     {with(func(t *emg.Trial) { t.Active = emg.Span{Start: 900, End: 990} }), emg.ErrLabel},
	} {
		_, err := model.Adapt(t.Context(), c.trials)
		testkit.IsError(t, err, c.cause, phrase)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := model.Adapt(ctx, trials)
	testkit.IsError(t, err, context.Canceled)

	// This network's rest outweighs any gesture by far.
	w := model.Network().Weights()
	w["1.bias"].Values[3] = 40
	deaf := storetest.Must(briefGeneral.Model(a.Format, 1, storetest.Must(nn.New(model.Network().Architecture(), model.Network().Outputs(), w))))
	_, err = deaf.Adapt(t.Context(), []emg.Trial{{Signal: silent, Label: 1}, {Signal: silent, Label: 2}, {Signal: silent, Label: 3}})
	testkit.IsError(t, err, emg.ErrLabel, "none of the gestures")
}

// randomGeneral returns a network of random weights for the signals of storetest.
func randomGeneral(labels []emg.Label, layers ...nn.Layer) *nn.Network {
	a, w := nn.Architecture{Input: storetest.Must(briefGeneral.Shape(storetest.Format)), Layers: layers}, nn.Weights{}
	storetest.Arrays(a, func(name string, shape []int, values []float32) { w[name] = nn.Array{Shape: shape, Values: values} })
	return storetest.Must(nn.New(a, labels, w))
}

func TestGeneralModelRejects(t *testing.T) {
	format, network := storetest.Format, randomGeneral(nil, nn.Dense{Units: 3})
	for phrase, c := range map[string]struct {
		preset  recognize.General
		format  emg.Format
		floor   float64
		network *nn.Network
		cause   error
	}{
		"window of 1m":  {recognize.General{Window: time.Minute}, format, 1, network, emg.ErrConfig},
		"latch":         {recognize.General{Latch: postproc.Latch{On: -1}}, format, 1, network, emg.ErrConfig},
		"20 Hz":         {briefGeneral, emg.Format{Channels: 2, Rate: 20}, 1, network, emg.ErrRate},
		"floor of NaN":  {briefGeneral, format, math.NaN(), network, emg.ErrConfig},
		"no weights":    {briefGeneral, format, 1, nil, emg.ErrConfig},
		"network takes": {recognize.General{}, format, 1, network, emg.ErrLength},
		"has 1 names":   {recognize.General{Window: briefGeneral.Window, Classes: emg.Classes{"rest"}}, format, 1, network, emg.ErrLabel},
		"needs rest":    {briefGeneral, format, 1, randomGeneral([]emg.Label{1, 2}, nn.Dense{Units: 2}), emg.ErrLabel},
		"recurrent":     {briefGeneral, format, 1, randomGeneral(nil, nn.LSTM{Units: 2}), emg.ErrConfig},
	} {
		_, err := c.preset.Model(c.format, c.floor, c.network)
		testkit.IsError(t, err, c.cause, phrase)
	}

	_, err := storetest.Must(briefGeneral.Model(format, 1, randomGeneral(nil, nn.GlobalAvgPool{}))).Adapt(t.Context(), storetest.Trials())
	testkit.IsError(t, err, emg.ErrConfig, "nn.Dense")

	untrained := new(recognize.GeneralModel)
	_, err = emg.Collect(untrained.Stage(), storetest.Stream())
	testkit.IsError(t, err, emg.ErrConfig, "not trained")
	_, err = untrained.Adapt(t.Context(), nil)
	testkit.IsError(t, err, emg.ErrConfig, "not trained")
	storetest.Refused(t, untrained, "not trained")
}

func TestSavedGeneralOpens(t *testing.T) {
	preset := recognize.General{Classes: storetest.Classes, Window: briefGeneral.Window, Latch: postproc.Latch{On: 2}}
	network := randomGeneral(nil, nn.Conv1D{Maps: 4, Size: 3}, nn.ReLU{}, nn.GlobalAvgPool{}, nn.Dense{Units: 3})
	adapted := storetest.Must(storetest.Must(preset.Model(storetest.Format, 0.01, network)).Adapt(t.Context(), storetest.Trials()))
	checkSavedModel(t, "general", adapted, storetest.Stream().Slice(500, 1400))

	a := newArm()
	trials := a.trials(1, 2, 3)
	for i := range trials {
		trials[i].Signal = rewired(trials[i].Signal, 2, 3, 4, 5, 6, 7, 0, 1)
	}
	turned := storetest.Must(armModel(briefGeneral, a.Format).Adapt(t.Context(), trials))
	loaded := storetest.Must(store.Load[recognize.Model](bytes.NewReader(storetest.Bytes(t, turned))))
	if got := decidedLabels(gestureRuns(t, loaded.Stage(), trials[3].Signal)); !slices.Equal(got, []emg.Label{2}) {
		t.Errorf("the model of a turned band loads and finds %v", got)
	}
}
