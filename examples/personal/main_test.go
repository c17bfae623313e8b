package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/semg-go/semg/internal/command/clitest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/store"
)

// output is the JSON that other programs read.
type output struct {
	Accuracy   float64
	Synthetic  bool
	Trials     int
	RestTrials int     `json:"rest_trials"`
	Delay      float64 `json:"delay_ms"`
	Subjects   []struct{ Accuracy float64 }
	Studies    struct {
		Early    []struct{ Accuracy float64 }
		Rolled   float64 `json:"rolled_accuracy"`
		Restored float64 `json:"restored_accuracy"`
	}
}

func TestSynthetic(t *testing.T) {
	out := clitest.JSON[output](t, program())
	if !out.Synthetic || out.Trials != 100 || out.RestTrials != 10 || out.Accuracy < 80 {
		t.Errorf("got %+v", out)
	}
	testkit.AllNear(t, "the mean", []float64{out.Accuracy}, []float64{(out.Subjects[0].Accuracy + out.Subjects[1].Accuracy) / 2}, 1e-12, 0)
}

func TestStudies(t *testing.T) {
	if testing.Short() {
		t.Skip("too long for -short")
	}
	pictures, models := t.TempDir(), t.TempDir()
	s := clitest.JSON[output](t, program(), "-all", "-plot", pictures, "-save", models).Studies
	clitest.Drew(t, pictures, "confusion.png", "early.png", "stream.png")
	_, err := store.LoadFile[*recognize.PersonalModel](filepath.Join(models, "synthetic2.semg"))
	testkit.NoError(t, err)
	if s.Rolled > 40 || s.Restored < 80 || s.Early[0].Accuracy >= s.Early[len(s.Early)-1].Accuracy {
		t.Errorf("got %+v", s)
	}
	if text := clitest.Text(t, program(), "-early", "500ms"); !strings.Contains(text, "on synthetic data") {
		t.Errorf("the report does not say that it is synthetic:\n%s", text)
	}
}

func TestMyo10(t *testing.T) {
	dir := testkit.Shared(t, "data/myo10")
	if testing.Short() {
		t.Skip("too long for -short")
	}
	if out := clitest.JSON[output](t, program(), "-data", dir); out.Synthetic || out.Trials != 900 || out.Accuracy < 97 || out.Delay > 300 {
		t.Errorf("got %+v; want 97%% of 900 trials within 300 ms", out)
	}
}

func TestBadArguments(t *testing.T) {
	clitest.Fails(t, program(), 2, "-trials 0", "-trials", "0")
	clitest.Fails(t, program(), 2, "Early is 1ms", "-early", "1ms")
	clitest.Fails(t, program(), 1, "nowhere", "-data", "nowhere")
}
