package recognize_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/store"
)

func runLabels(t *testing.T, stage emg.Stage[emg.Signal, emg.Decision], s emg.Signal) (labels []emg.Label) {
	t.Helper()
	for _, run := range gestureRuns(t, stage, s) {
		labels = append(labels, run.Label)
	}
	return labels
}

func TestGeneralMendsAndReportsChannels(t *testing.T) {
	rest := stretch{ms: 2000}
	sound := ringSignal(1, rest, stretch{900, ringGains[1]}, rest, stretch{900, ringGains[2]}, rest)
	model := armModel(briefGeneral, ringFormat)
	for kind, faults := range map[filter.FaultKind]synth.Faults{
		filter.Flat:    {Dead: []int{1}},
		filter.Clipped: {Clipped: []int{1}},
		filter.Hum:     {Hum: 10},
	} {
		var reported []filter.Fault
		stage := model.Watch(func(f filter.Fault) { reported = append(reported, f) })
		spoilt := storetest.Must(faults.Apply(emg.Signal{}, sound))
		if got := runLabels(t, stage, spoilt); !slices.Equal(got, []emg.Label{1, 2}) {
			t.Errorf("with the fault %v the gestures are %v", kind, got)
		}
		if !slices.ContainsFunc(reported, func(f filter.Fault) bool { return f.Kind == kind && f.Channel == 1 }) {
			t.Errorf("the fault %v is reported as %v", kind, reported)
		}
		testkit.AnyBlockSize(t, stage, spoilt)
		testkit.NoAllocs(t, model.Stage(), slices.Collect(spoilt.Blocks(7))...)
	}
}

// chore is an activity that armNetwork takes for gesture 1.
var chore = [8]float64{9, 9, 9, 6: 15}

func adaptedToChores(t *testing.T, model *recognize.GeneralModel) *recognize.GeneralModel {
	background := emg.Trial{Signal: ringSignal(5, stretch{ms: 3000}, stretch{4000, chore}, stretch{ms: 3000}), Label: emg.Unknown}
	return storetest.Must(model.Adapt(t.Context(), append(ringTrials(turnedBy(0)), background)))
}

func TestGeneralAdaptsToBackground(t *testing.T) {
	rest := stretch{ms: 1000}
	stream := ringSignal(6, stretch{900, chore}, rest, stretch{900, ringGains[1]}, rest, stretch{900, ringGains[3]}, rest, stretch{900, chore})
	plain := armModel(briefGeneral, ringFormat)
	if got := runLabels(t, plain.Stage(), stream); !slices.Equal(got, []emg.Label{1, 1, 3, 1}) {
		t.Fatalf("without background the stream gives %v", got)
	}
	once := adaptedToChores(t, plain)
	loaded := storetest.Must(store.Load[recognize.Model](bytes.NewReader(storetest.Bytes(t, once))))
	for name, model := range map[string]recognize.Model{"adapted": once, "loaded": loaded, "adapted again": adaptedToChores(t, once)} {
		stage := model.Stage()
		if got := runLabels(t, stage, stream); !slices.Equal(got, []emg.Label{emg.Unknown, 1, 3, emg.Unknown}) {
			t.Errorf("%s: the stream gives %v", name, got)
		}
		// Unknown waits for as many decisions as a gesture, in each new stream.
		if first := gestureRuns(t, stage, stream)[0].Span.Start; first != 4*20 {
			t.Errorf("%s: unknown begins at sample %d", name, first)
		}
		testkit.NoAllocs(t, stage, slices.Collect(stream.Blocks(7))...)
	}
	storetest.Check(t, "general-background", once, func(m *recognize.GeneralModel) ([]float64, error) {
		return storetest.Decisions(m.Stage(), stream)
	})
}

func TestGeneralAdaptWarns(t *testing.T) {
	model := armModel(briefGeneral, ringFormat)
	flat := ringTrials(turnedBy(0))
	for i := range flat {
		flat[i].Signal = storetest.Must(synth.Faults{Dead: []int{1}}.Apply(emg.Signal{}, flat[i].Signal))
	}
	loud := emg.Trial{Signal: ringSignal(1, stretch{1000, [8]float64{40, 40, 40, 40}})}
	for phrase, trials := range map[string][]emg.Trial{"channel 1 is flat": flat, "rest is stronger": append(ringTrials(turnedBy(0)), loud)} {
		warned := storetest.Must(model.Adapt(t.Context(), trials))
		if got := warned.Warnings(); len(got) != 1 || !strings.Contains(got[0], phrase) {
			t.Errorf("the warnings are %q, want %q", got, phrase)
		}
		if got := storetest.Must(warned.Adapt(t.Context(), ringTrials(turnedBy(0)))).Warnings(); got != nil {
			t.Errorf("sound trials give the warnings %q", got)
		}
	}
}

func TestGeneralJoinsAChain(t *testing.T) {
	rest := stretch{ms: 1000}
	stream := ringSignal(1, stretch{900, ringGains[1]}, rest, stretch{900, ringGains[3]}, rest, stretch{900, ringGains[2]}, rest)
	chain := recognize.Chain{
		Smoothers: []recognize.Smoother{postproc.Smoothing{Size: 3}},
		Post:      []recognize.Postprocessor{postproc.Wake{Gesture: 3, Toggle: true}},
	}
	model := storetest.Must(chain.Around(armModel(briefGeneral, ringFormat), ringFormat))
	if got := runLabels(t, model.Stage(), stream); !slices.Equal(got, []emg.Label{2}) {
		t.Errorf("got %v", got)
	}
}

func TestNilGeneralModel(t *testing.T) {
	var m *recognize.GeneralModel
	if m.Format() != (emg.Format{}) || m.Classes() != nil || m.Labels() != nil || m.Network() != nil || m.Warnings() != nil {
		t.Error("a nil model has something to say")
	}
	_, err := emg.Collect(m.ScoreStage(), storetest.Stream())
	testkit.IsError(t, err, emg.ErrConfig, "not trained")
}
