package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/command/clitest"
	"github.com/semg-go/semg/internal/testkit"
)

// output is the JSON that other programs read.
type output struct {
	Accuracy             float64
	Balanced             float64 `json:"balanced_accuracy"`
	Synthetic, Pool      bool
	Model, Split, Reduce string
	Subjects             []struct{ Tested int }
}

func TestDefaults(t *testing.T) {
	const want = "Model knn, reduce none, split repetition, a model for each person, on synthetic data"
	if text := clitest.Text(t, program()); !strings.Contains(text, want) {
		t.Errorf("got\n%s", text)
	}
}

func TestPictures(t *testing.T) {
	if testing.Short() {
		t.Skip("too long for -short")
	}
	dir := t.TempDir()
	clitest.Text(t, program(), "-plot", dir, "-plot-type", "svg")
	clitest.Drew(t, dir, "confusion.svg", "samples.svg")
}

func TestEachFlagChangesTheResult(t *testing.T) {
	runs := []string{"-pool", "-split=random", "-model=lda"}
	if !testing.Short() {
		runs = append(runs, "", "-model=tree", "-model=forest", "-model=extra", "-model=boost", "-reduce=pca", "-reduce=ica")
	}
	scored := make(map[float64]string)
	for _, args := range runs {
		out := clitest.JSON[output](t, program(), strings.Fields(args)...)
		if !out.Synthetic || len(out.Subjects) != 2 || out.Balanced < 60 || out.Accuracy <= out.Balanced || out.Accuracy > 100 {
			t.Errorf("%q: got %+v", args, out)
		}
		if _, value, ok := strings.Cut(args, "="); ok && out.Model != value && out.Split != value && out.Reduce != value || out.Pool != (args == "-pool") {
			t.Errorf("%q: the set-up is %+v", args, out)
		}
		if other, ok := scored[out.Balanced]; ok {
			t.Errorf("%q scores the same as %q", args, other)
		}
		scored[out.Balanced] = args
	}
}

// Even the synthetic people take too long for the network's six million weights.
func TestNetworkLearns(t *testing.T) {
	if testing.Short() {
		t.Skip("too long for -short")
	}
	var set classify.Set
	for i, rng := 0, testkit.Rand(1); i < 40; i++ {
		set.Add([]float64{float64(i%2) + 0.1*rng.NormFloat64(), rng.NormFloat64()}, emg.Label(i%2))
	}
	steps := 0
	model, err := ann(8, func(done, _ int) { steps = done })(t.Context(), set)
	testkit.NoError(t, err)
	confusion, err := eval.Evaluate(t.Context(), model, set)
	testkit.NoError(t, err)
	if steps != 8 || confusion.Accuracy() < 0.9 {
		t.Errorf("after %d steps:\n%v", steps, confusion)
	}
}

func TestAccuracyOnRecordings(t *testing.T) {
	dir := testkit.Shared(t, "data/ninapro-db1")
	if testing.Short() {
		t.Skip("too long for -short")
	}
	// From an independent version in scikit-learn.
	for split, want := range map[string]float64{"repetition": 74.4, "random": 89.8} {
		out := clitest.JSON[output](t, program(), "-data", dir, "-split", split)
		if !testkit.Near(out.Accuracy, want, 0, 1) || out.Synthetic || len(out.Subjects) != 4 {
			t.Errorf("got %+v, want four people and about %v", out, want)
		}
	}
}

func TestFailures(t *testing.T) {
	damaged := filepath.Join(t.TempDir(), "S1_A1_E1.mat")
	testkit.NoError(t, os.WriteFile(damaged, []byte("MATLAB 5.0"), 0o644))
	clitest.Fails(t, program(), 2, "knn, tree, forest, extra, boost, lda, ann", "-model", "guess")
	clitest.Fails(t, program(), 2, "for -model ann only", "-epochs", "3")
	clitest.Fails(t, program(), 2, "-epochs -1", "-model", "ann", "-epochs", "-1")
	clitest.Fails(t, program(), 2, "repetition, random", "-split", "half")
	clitest.Fails(t, program(), 2, "none, pca, ica, tsne", "-reduce", "umap")
	clitest.Fails(t, program(), 1, "S1_A1_E1.mat", "-data", damaged)
}
