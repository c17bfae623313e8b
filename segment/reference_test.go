package segment_test

import (
	"encoding/json"
	"os"
	"slices"
	"testing"

	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/segment"
)

// reference is SciPy's steps for one person. Only windows that hold a whole
// gesture have distances.
type reference struct {
	Subject   string
	Threshold float64
	FirstFist struct {
		Envelope []float64 `json:"envelope_channel_0"`
		Energies []float64 `json:"frame_energy"`
	} `json:"first_fist_training_trial"`
	TrainingSpans [][2]int64 `json:"training_spans"`
	Windows       []struct {
		Span      [2]int64
		Distances []float64
	} `json:"first_fist_testing_trial_windows_700_stride_10"`
}

func firstFist(trials []emg.Trial) emg.Signal {
	return trials[slices.IndexFunc(trials, func(t emg.Trial) bool { return t.Label == 1 })].Signal
}

func TestSpectralMatchesReference(t *testing.T) {
	text, err := os.ReadFile(testkit.Shared(t, "reference/dtw-recogniser.json"))
	testkit.NoError(t, err)
	var ref reference
	testkit.NoError(t, json.Unmarshal(text, &ref))
	people, err := epn.ReadDir(testkit.Shared(t, "data/myo10/"+ref.Subject), epn.Options{})
	testkit.NoError(t, err)
	person, detector := people[0], segment.Spectral{Threshold: ref.Threshold}

	testkit.EachLevel(t, func(t *testing.T) {
		envelope, err := filter.Envelope{}.ZeroPhase().Apply(emg.Signal{}, firstFist(person.Training))
		testkit.NoError(t, err)
		channel, err := envelope.Channel(nil, 0)
		testkit.NoError(t, err)
		testkit.AllNear(t, "envelope", channel, ref.FirstFist.Envelope, 1e-9, 0)
		energies, err := detector.Energies(nil, firstFist(person.Training))
		testkit.NoError(t, err)
		testkit.AllNear(t, "energies", energies, ref.FirstFist.Energies, 1e-9, 0)

		var spans [][2]int64
		for _, trial := range person.Training {
			s, err := detector.Span(trial.Signal)
			testkit.NoError(t, err)
			if s.Empty() { // the reference then takes the whole trial
				s.End = int64(trial.Len())
			}
			spans = append(spans, [2]int64{s.Start, s.End})
		}
		if !slices.Equal(spans, ref.TrainingSpans) {
			t.Errorf("training spans are %v, want %v", spans, ref.TrainingSpans)
		}

		windows, err := emg.Sliding{Size: 700, Stride: 10}.Split(firstFist(person.Testing))
		testkit.NoError(t, err)
		if len(windows) != len(ref.Windows) {
			t.Fatalf("got %d windows, want %d", len(windows), len(ref.Windows))
		}
		for i, w := range windows {
			want := ref.Windows[i]
			got, err := detector.Span(w.Signal)
			testkit.NoError(t, err)
			enclosed, err := emg.Collect(segment.Enclosed(detector), w)
			testkit.NoError(t, err)
			if got != span(want.Span[0], want.Span[1]) || len(enclosed) != min(len(want.Distances), 1) {
				t.Errorf("the window at %d has the span %v and %d enclosed parts, want %+v", w.Start, got, len(enclosed), want)
			}
		}
	})
}
