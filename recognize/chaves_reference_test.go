package recognize

import (
	"encoding/json"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// chavesReference is each step of the recogniser for one person, from SciPy.
type chavesReference struct {
	Subject   string
	Threshold float64
	Classes   emg.Classes
	FirstFist struct {
		Envelope []float64 `json:"envelope_channel_0"`
		Energies []float64 `json:"frame_energy"`
	} `json:"first_fist_training_trial"`
	Spans     [][2]int64  `json:"training_spans"`
	Medoids   []int       `json:"medoid_trial_per_class"`
	Distances [][]float64 `json:"training_distances"`
	Windows   []struct {
		Start     int64
		Span      [2]int64
		Distances []float64 // none for a window at rest
	} `json:"first_fist_testing_trial_windows_700_stride_10"`
}

func TestChavesMatchesTheReference(t *testing.T) {
	var want chavesReference
	text, err := os.ReadFile(testkit.Shared(t, "reference/dtw-recogniser.json"))
	testkit.NoError(t, err)
	testkit.NoError(t, json.Unmarshal(text, &want))
	people, err := epn.ReadDir(testkit.Shared(t, "data/myo10/"+want.Subject), epn.Options{})
	testkit.NoError(t, err)
	person := people[0]
	if !slices.Equal(person.Classes, want.Classes) || len(person.Training) != len(want.Spans) {
		t.Fatalf("%d training trials of %v, want %d of %v", len(person.Training), person.Classes, len(want.Spans), want.Classes)
	}

	testkit.EachLevel(t, func(t *testing.T) {
		model, err := Chaves{Tuning: TuneNone, Thresholds: []float64{want.Threshold}}.Train(t.Context(), person.Training)
		testkit.NoError(t, err)
		want.checkEnvelope(t, model.features, person.Training[5].Signal)
		want.checkTraining(t, model.features, person.Training)
		want.checkWindows(t, model, person.Testing[0].Signal)
	})
}

func (want chavesReference) checkEnvelope(t *testing.T, f chavesFeatures, firstFist emg.Signal) {
	t.Helper()
	envelope, err := f.envelope().Apply(emg.Signal{}, firstFist)
	testkit.NoError(t, err)
	channel, err := envelope.Channel(nil, 0)
	testkit.NoError(t, err)
	testkit.AllNear(t, "envelope", channel, want.FirstFist.Envelope, 1e-9, 0)
	energies, err := f.detector.Energies(nil, firstFist)
	testkit.NoError(t, err)
	testkit.AllNear(t, "energies", energies, want.FirstFist.Energies, 1e-9, 0)
}

func (want chavesReference) checkTraining(t *testing.T, f chavesFeatures, trials []emg.Trial) {
	t.Helper()
	_, examples, err := trainChavesFeatures(t.Context(), trials, want.Threshold)
	testkit.NoError(t, err)
	templates := f.templates.Trials()
	for i, trial := range trials {
		burst, err := f.trainingBurst(trial.Signal)
		testkit.NoError(t, err)
		envelope, err := f.envelope().Apply(emg.Signal{}, trial.Signal)
		testkit.NoError(t, err)
		if span := want.Spans[i]; !slices.Equal(burst.Data, envelope.Slice(int(span[0]), int(span[1])).Data) {
			t.Errorf("trial %d: the burst of %d samples is not %v of the envelope", i, burst.Len(), span)
		}
		if got, medoid := slices.Equal(burst.Data, templates[trial.Label].Data), i%5 == want.Medoids[trial.Label]; got != medoid {
			t.Errorf("trial %d is its class's template: %v, want %v", i, got, medoid)
		}
		distances, err := f.templates.Extract(nil, burst)
		testkit.NoError(t, err)
		testkit.AllNear(t, "training distances", distances, want.Distances[i], 1e-9, 0)
		testkit.AllNear(t, "training example", examples.Vectors[i], standardized(want.Distances[i]), 0, 1e-9)
	}
}

func (want chavesReference) checkWindows(t *testing.T, model *ChavesModel, trial emg.Signal) {
	t.Helper()
	f := model.features
	windows, err := model.windows.Split(trial)
	testkit.NoError(t, err)
	vectors, err := f.ofTrial(trial, model.windows)
	testkit.NoError(t, err)
	if len(vectors) != len(want.Windows) {
		t.Fatalf("%d windows, want %d", len(vectors), len(want.Windows))
	}
	for i, w := range want.Windows {
		span, err := f.detector.Span(windows[i].Signal)
		testkit.NoError(t, err)
		if windows[i].Start != w.Start || span != (emg.Span{Start: w.Span[0], End: w.Span[1]}) {
			t.Fatalf("the window at %d has the span %v, want %v at %d", windows[i].Start, span, w.Span, w.Start)
		}
		if w.Distances == nil {
			testkit.AllNear(t, "a resting window's features", vectors[i].Values, nil, 0, 0)
			continue
		}
		burst := windows[i].Cut(vectors[i].Span)
		distances, err := emg.Collect(emg.Then(f.envelope().Stage(), f.templates.Stage()), burst)
		testkit.NoError(t, err)
		testkit.AllNear(t, "window distances", distances[0].Values, w.Distances, 1e-9, 0)
		testkit.AllNear(t, "window features", vectors[i].Values, standardized(w.Distances), 0, 1e-9)
	}
}

func standardized(x []float64) []float64 {
	mean, deviation := stat.MeanStdDev(x, nil)
	z := make([]float64, len(x))
	for i, v := range x {
		z[i] = (v - mean) / deviation
	}
	return z
}
