package recognize

import (
	"encoding/json"
	"errors"
	"os"
	"slices"
	"testing"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/postproc"
)

// inceptionReference is what PyTorch makes of the authors' weights.
type inceptionReference struct {
	Classes []string
	Trial   struct {
		Spectrogram   [][][]float64 `json:"spectrogram_of_window_10"`
		Probabilities [][]float64
	} `json:"user12_testing_idx_31"`
	People map[string][]struct{ Class, Labels string } `json:"testing_samples"`
}

func TestBaronaWithTheAuthorsWeights(t *testing.T) {
	var want inceptionReference
	text, err := os.ReadFile(testkit.Shared(t, "reference/inception.json"))
	testkit.NoError(t, err)
	testkit.NoError(t, json.Unmarshal(text, &want))
	if testing.Short() {
		t.Skip("too long for -short")
	}
	people, err := epn.ReadDir(testkit.Shared(t, "data/epn612"), epn.Options{})
	testkit.NoError(t, err)

	var outputs []emg.Label
	for _, name := range want.Classes {
		outputs = append(outputs, emg.Label(slices.Index(people[0].Classes, name)))
	}
	file, err := os.Open(testkit.Shared(t, "reference/inception-weights.npz"))
	testkit.NoError(t, err)
	architecture := BaronaCNN(nn.Shape{Height: 13, Width: 24, Channels: 8}, len(outputs))
	weights, err := architecture.ReadWeights(file)
	testkit.NoError(t, errors.Join(err, file.Close()))
	network, err := nn.New(architecture, outputs, weights)
	testkit.NoError(t, err)
	model, err := Barona{}.Model(baronaMyo, network)
	testkit.NoError(t, err)

	t.Run("one trial", func(t *testing.T) {
		spectrograms, err := emg.Collect(Barona{}.Spectrograms(baronaMyo), people[1].Testing[30].Signal)
		testkit.NoError(t, err)
		testkit.AllNear(t, "spectrogram", spectrograms[10].Values, slices.Concat(slices.Concat(want.Trial.Spectrogram...)...), 1e-6, 1e-12)
		scores, err := emg.Collect(network.ScoreStage(), spectrograms...)
		testkit.NoError(t, err)
		var got []float64
		for _, v := range scores {
			for _, label := range outputs {
				got = append(got, v.Values[label])
			}
		}
		testkit.AllNear(t, "probabilities", got, slices.Concat(want.Trial.Probabilities...), 0, 1e-4)
	})
	t.Run("every trial", func(t *testing.T) { checkBaronaTrials(t, model, people, want) })
}

func checkBaronaTrials(t *testing.T, model *BaronaModel, people []epn.Person, want inceptionReference) {
	t.Helper()
	filters := []emg.Stage[emg.Decision, emg.Decision]{
		emg.Tap(func(emg.Decision) {}), postproc.ModeFilter{}.Stage(), postproc.NonCausalModeFilter{}.Stage(), postproc.Latch{}.Stage(),
	}
	scores, stage := make([]eval.TrialScores, len(filters)), model.Stage()
	for _, person := range people { // who have as many trials each
		for i, trial := range person.Testing {
			decisions, err := emg.Collect(stage, trial.Signal)
			testkit.NoError(t, err)
			class, err := postproc.TrialClass{}.Decide(decisions)
			testkit.NoError(t, err)
			var digits []byte
			for _, d := range decisions {
				digits = append(digits, '0'+byte(slices.Index(want.Classes, person.Classes[d.Label])))
			}
			if w := want.People[person.Name][i]; string(digits) != w.Labels || person.Classes[class.Label] != w.Class {
				t.Errorf("%v, trial %d: got %s and %s, want %+v", person, i, person.Classes[class.Label], digits, w)
			}
			for f, filter := range filters {
				filtered, err := emg.Collect(filter, decisions...)
				testkit.NoError(t, err)
				score, err := eval.ScoreTrial(trial, class.Label, filtered)
				testkit.NoError(t, err)
				scores[f] = append(scores[f], score)
			}
		}
	}
	got := []float64{100 * scores[0].Classification()}
	for _, s := range scores {
		got = append(got, 100*s.Recognition())
	}
	// From an independent version in NumPy and PyTorch.
	testkit.AllNear(t, "classified, then recognised with each filter", got, []float64{97.0, 67.3, 82.0, 96.7, 96.7}, 0, 1)
}
