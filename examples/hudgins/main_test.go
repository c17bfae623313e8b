package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/semg-go/semg/examples/internal/clitest"
	"github.com/semg-go/semg/internal/testkit"
)

// output is the JSON that other programs read.
type output struct {
	Accuracy  float64
	Balanced  float64 `json:"balanced_accuracy"`
	Synthetic bool
	Window    int
	Model     string
	Subjects  []struct{ Name string }
}

func TestSynthetic(t *testing.T) {
	if text := clitest.Text(t, program(), "-window", "400"); !strings.Contains(text, "Model lda, windows of 400 ms, split by repetition, on synthetic data") {
		t.Errorf("got\n%s", text)
	}
	out := clitest.JSON[output](t, program())
	if !out.Synthetic || len(out.Subjects) != 2 || out.Window != 200 || out.Model != "lda" || out.Balanced < 70 || out.Accuracy <= out.Balanced || out.Accuracy >= 100 {
		t.Errorf("got %+v", out)
	}
}

func TestAccuracyOnRecordings(t *testing.T) {
	dir := testkit.Shared(t, "data/ninapro-db5")
	if testing.Short() {
		t.Skip("too long for -short")
	}
	// From an independent version in NumPy and scikit-learn.
	for window, want := range map[string][]float64{"200": {87.3, 71.1}, "1000": {94.7, 87.0}} {
		out := clitest.JSON[output](t, program(), "-data", dir, "-window", window)
		testkit.AllNear(t, "plain and balanced accuracy at "+window, []float64{out.Accuracy, out.Balanced}, want, 0, 0.5)
		if out.Synthetic || len(out.Subjects) != 3 || out.Subjects[0].Name != "S1" {
			t.Errorf("got %+v", out)
		}
	}
}

func TestFailures(t *testing.T) {
	empty := t.TempDir()
	clitest.Fails(t, program(), 2, "-window 0", "-window", "0")
	clitest.Fails(t, program(), 2, "window of 5ms", "-window", "5")
	clitest.Fails(t, program(), 2, "choose from lda", "-model", "guess")
	clitest.Fails(t, program(), 2, "no movement or rest lasts", "-window", "20000")
	clitest.Fails(t, program(), 1, `leaves out ["gesture 1" "gesture 2"`, "-window", "2500")
	clitest.Fails(t, program(), 1, "nowhere", "-data", filepath.Join(empty, "nowhere"))
	clitest.Fails(t, program(), 1, empty, "-data", empty)
}
