package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/command/clitest"
	"github.com/semg-go/semg/internal/testkit"
)

// output is the JSON that other programs read.
type output struct {
	Classification, Recognition float64
	Model, Post                 string
	Synthetic                   bool
	Unlabelled                  int
	Subjects                    []struct{ Name string }
}

// writePerson writes someone who rests and makes a fist, for one window each, and
// returns their folder. Their testing trials may be left without labels.
func writePerson(t *testing.T, cohort string, labelled bool) string {
	t.Helper()
	trials, err := (&synth.Person{Gestures: 1}).Trials(1, 1500*time.Millisecond)
	testkit.NoError(t, err)
	encode := func(labelled bool) string {
		var all []string
		for i, trial := range trials {
			channels := map[string][]float64{}
			for at, v := range trial.Data {
				name := fmt.Sprint("ch", at%8+1)
				channels[name] = append(channels[name], max(-128, min(math.Round(128*v), 127)))
			}
			signal, err := json.Marshal(channels)
			testkit.NoError(t, err)
			truth := ""
			if labelled && trial.Label == emg.Rest {
				truth = `"gestureName":"noGesture",`
			} else if labelled {
				truth = fmt.Sprintf(`"gestureName":"fist","groundTruthIndex":[%d,%d],`, trial.Active.Start+1, trial.Active.End)
			}
			all = append(all, fmt.Sprintf(`"idx_%d":{%s"emg":%s}`, i+1, truth, signal))
		}
		return "{" + strings.Join(all, ",") + "}"
	}
	dir := filepath.Join(t.TempDir(), cohort)
	testkit.NoError(t, os.MkdirAll(filepath.Join(dir, "user1"), 0o755))
	text := fmt.Sprintf(`{"trainingSamples":%s,"testingSamples":%s}`, encode(true), encode(labelled))
	testkit.NoError(t, os.WriteFile(filepath.Join(dir, "user1", "user1.json"), []byte(text), 0o644))
	return dir
}

func content(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	testkit.NoError(t, err)
	return data
}

func TestSynthetic(t *testing.T) {
	if testing.Short() {
		t.Skip("too long for -short")
	}
	weights, plots := filepath.Join(t.TempDir(), "cnn.npz"), t.TempDir()
	trained := clitest.JSON[output](t, program(), "-save", weights, "-plot", plots)
	clitest.Drew(t, plots, "training-cnn.png", "trial.png")
	if !trained.Synthetic || trained.Model != "cnn" || trained.Post != "latch" || len(trained.Subjects) != 2 || trained.Classification < 50 || trained.Recognition < 40 {
		t.Errorf("got %+v", trained)
	}
	text := clitest.Text(t, program(), "-weights", weights)
	if !strings.Contains(text, "on synthetic data") || !strings.Contains(text, fmt.Sprintf("%.1f%%  %9.1f%%\n", trained.Classification, trained.Recognition)) {
		t.Errorf("trained to %+v, but the saved weights give\n%s", trained, text)
	}
}

func TestResumingAndResponses(t *testing.T) {
	training, withheld, dir := writePerson(t, "trainingJSON", true), writePerson(t, "testingJSON", false), t.TempDir()
	in := func(name string) string { return filepath.Join(dir, name) }
	run := func(args ...string) output {
		return clitest.JSON[output](t, program(), append(args, "-train", training, "-data", withheld, "-responses", in("responses.json"))...)
	}
	run("-epochs", "2", "-save", in("whole.npz"))
	run("-epochs", "1", "-checkpoint", in("state"))
	out := run("-epochs", "2", "-checkpoint", in("state"), "-save", in("resumed.npz"))
	if !bytes.Equal(content(t, in("whole.npz")), content(t, in("resumed.npz"))) {
		t.Error("the resumed run ends with other weights")
	}
	var responses struct {
		Testing map[string]struct{ VectorOfTimePoints map[string][]int }
	}
	testkit.NoError(t, json.Unmarshal(content(t, in("responses.json")), &responses))
	if got := fmt.Sprint(responses.Testing); got != "map[user1:{map[idx_0:[151] idx_1:[151]]}]" || out.Unlabelled != 2 || out.Synthetic {
		t.Errorf("got %s and %+v", got, out)
	}

	clitest.Fails(t, program(), 1, "checkpoint is of another", "-train", training, "-checkpoint", in("state"), "-seed", "1")
	clitest.Fails(t, program(), 1, "-responses writes", "-weights", in("whole.npz"), "-data", withheld)
	clitest.Fails(t, program(), 1, "weights for -model lstm", "-weights", in("whole.npz"), "-model", "lstm")
}

func TestScoredTrialsAreNotLearned(t *testing.T) {
	same, without, dir := writePerson(t, "trainingJSON", true), writePerson(t, "trainingJSON", false), t.TempDir()
	for name, training := range map[string]string{"same": same, "without": without} {
		clitest.Text(t, program(), "-train", training, "-data", same, "-epochs", "1", "-save", filepath.Join(dir, name))
	}
	if !bytes.Equal(content(t, filepath.Join(dir, "same")), content(t, filepath.Join(dir, "without"))) {
		t.Error("the labels of the scored trials changed the weights")
	}
}

func TestLSTM(t *testing.T) {
	if testing.Short() {
		t.Skip("too long for -short")
	}
	weights := filepath.Join(t.TempDir(), "lstm.npz")
	out := clitest.JSON[output](t, program(), "-model", "lstm", "-epochs", "1", "-save", weights,
		"-train", writePerson(t, "trainingJSON", true), "-data", writePerson(t, "testingJSON", true))
	// One window is too few to name a gesture, so only the rest is right.
	if out.Model != "lstm" || out.Classification != 50 || len(content(t, weights)) < 4*11_652_790 {
		t.Errorf("got %+v", out)
	}
}

func TestTheAuthorsWeights(t *testing.T) {
	weights, dir := testkit.Shared(t, "reference/inception-weights.npz"), testkit.Shared(t, "data/epn612")
	if testing.Short() {
		t.Skip("too long for -short")
	}
	out := clitest.JSON[output](t, program(), "-weights", weights, "-data", dir, "-post", "paper")
	// From an independent version in NumPy and PyTorch.
	testkit.AllNear(t, "classified and recognised", []float64{out.Classification, out.Recognition}, []float64{97.0, 82.0}, 0, 1)
}

func TestFailures(t *testing.T) {
	dir := t.TempDir()
	damaged := filepath.Join(dir, "damaged.npz")
	testkit.NoError(t, os.WriteFile(damaged, []byte("PK"), 0o644))
	clitest.Fails(t, program(), 2, "cnn, lstm", "-model", "gru")
	clitest.Fails(t, program(), 2, "latch, none, paper, trial", "-post", "vote")
	clitest.Fails(t, program(), 2, "give -weights or -train", "-data", dir)
	clitest.Fails(t, program(), 2, "takes the place of training", "-weights", damaged, "-train", dir)
	clitest.Fails(t, program(), 2, "-epochs -1", "-epochs", "-1")
	clitest.Fails(t, program(), 1, "damaged.npz", "-weights", damaged)
	clitest.Fails(t, program(), 1, "no people in", "-train", dir)
	clitest.Fails(t, program(), 1, "cannot write", "-save", filepath.Join(dir, "nowhere", "cnn.npz"))
	clitest.Fails(t, program(), 1, "not a plain file", "-responses", dir)
}
