package postproc_test

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/postproc"
)

// windowLabels is what the published CNN of Barona López and others (2024) makes
// of each person's testing trials: a digit for each window, which indexes Classes.
type windowLabels struct {
	Classes []string
	People  map[string][]struct{ Class, Labels string } `json:"testing_samples"`
}

// label numbers the gestures in the order of Classes, since that breaks the ties.
func (w windowLabels) label(name string) emg.Label {
	if name == "noGesture" {
		return emg.Rest
	}
	return emg.Label(1 + slices.Index(w.Classes, name))
}

// score returns the percentages classified, and recognised after each stage.
func (w windowLabels) score(t *testing.T, p epn.Person, stages []decisionStage) []float64 {
	if len(w.People[p.Name]) != len(p.Testing) {
		t.Fatalf("%v: labels for %d of %d trials", p, len(w.People[p.Name]), len(p.Testing))
	}
	scores := make([]eval.TrialScores, len(stages))
	for i, trial := range p.Testing {
		trial.Label = w.label(p.Classes.Name(trial.Label))
		var raw []emg.Decision
		for k, digit := range w.People[p.Name][i].Labels {
			label := w.label(w.Classes[digit-'0'])
			raw = append(raw, emg.Decision{Label: label, Confidence: 1, Span: emg.Span{End: 300}.Shift(30 * int64(k))})
		}
		class, err := postproc.TrialClass{}.Decide(raw)
		testkit.NoError(t, err)
		if want := w.People[p.Name][i].Class; class.Label != w.label(want) {
			t.Errorf("%v, trial %d: the class is %v, want %s", p, i, class.Label, want)
		}
		for s, stage := range stages {
			score, err := eval.ScoreTrial(trial, class.Label, collect(t, stage, raw))
			testkit.NoError(t, err)
			scores[s] = append(scores[s], score)
		}
	}
	percentages := []float64{100 * scores[0].Classification()}
	for _, s := range scores {
		percentages = append(percentages, 100*s.Recognition())
	}
	return percentages
}

// The expected figures are those of an independent NumPy version.
func TestRecognitionOfPublishedCNN(t *testing.T) {
	text, err := os.ReadFile(testkit.Shared(t, "reference/inception.json"))
	testkit.NoError(t, err)
	var labels windowLabels
	testkit.NoError(t, json.Unmarshal(text, &labels))
	stages := []decisionStage{
		postproc.Rejection{}.Stage(), // which changes nothing
		postproc.ModeFilter{}.Stage(), postproc.NonCausalModeFilter{}.Stage(), postproc.Latch{}.Stage(),
	}
	for folder, want := range map[string][]float64{
		"epn612":                {97.0, 67.3, 82.0, 96.7, 96.7},
		"epn-study/testingJSON": {85.9, 34.3, 52.9, 81.3, 76.5},
	} {
		t.Run(folder, func(t *testing.T) {
			if testing.Short() && folder != "epn612" {
				t.Skip("nine people take long to read")
			}
			people, err := epn.ReadDir(testkit.Shared(t, "data/"+folder), epn.Options{})
			testkit.NoError(t, err)
			got := make([]float64, len(want))
			for _, p := range people {
				for i, v := range labels.score(t, p, stages) {
					got[i] += v / float64(len(people))
				}
			}
			t.Logf("classified; recognised raw, by ModeFilter, NonCausalModeFilter and Latch: %.1f", got)
			if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= 0.05 }) {
				t.Errorf("got %.2f, want %.1f", got, want)
			}
		})
	}
}
