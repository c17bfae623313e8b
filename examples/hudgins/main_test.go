package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/command/clitest"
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
	Replay    *replay
}

func TestSynthetic(t *testing.T) {
	if text := clitest.Text(t, program(), "-window", "400"); !strings.Contains(text, "Model lda, windows of 400 ms, split by repetition, on synthetic data") {
		t.Errorf("got\n%s", text)
	}
	dir := t.TempDir()
	out := clitest.JSON[output](t, program(), "-plot", dir)
	clitest.Drew(t, dir, "confusion.png")
	if !out.Synthetic || len(out.Subjects) != 2 || out.Window != 200 || out.Model != "lda" || out.Balanced < 70 || out.Accuracy <= out.Balanced || out.Accuracy >= 100 {
		t.Errorf("got %+v", out)
	}
}

func TestNetworkAndReplay(t *testing.T) {
	model := "dnn"
	if testing.Short() {
		model = "lda"
	}
	out := clitest.JSON[output](t, program(), "-model", model, "-replay")
	// Two people test two repetitions of four movements. Transitions cost some accuracy.
	if r := out.Replay; out.Model != model || out.Balanced < 70 || len(r.Repetitions) != 16 || r.Accuracy < 70 || r.Accuracy >= out.Accuracy {
		t.Errorf("got %+v and %+v", out, r)
	}
	for _, rep := range out.Replay.Repetitions {
		if rep.Number != 2 && rep.Number != 5 {
			t.Errorf("a training repetition was replayed: %+v", rep)
		}
	}
	if text := clitest.Text(t, program(), "-replay"); !strings.Contains(text, "....|") || !strings.Contains(text, "movements unbroken") {
		t.Errorf("got\n%s", text)
	}
}

func TestMarks(t *testing.T) {
	trial := emg.Trial{Label: 2, Active: emg.Span{Start: 30, End: 90}}
	for labels, want := range map[string]repetition{
		"0001222200": {Rest: "...", Movement: "x####.", After: ".", Unbroken: true},
		"002222000":  {Rest: "..#", Movement: "###...", Unbroken: true},
		"000220222":  {Rest: "...", Movement: "##.###"},
		"000222122":  {Rest: "...", Movement: "###x##"},
		"000111122":  {Rest: "...", Movement: "xxxx##"},
		"00":         {Rest: ".."},
	} {
		var decisions []emg.Decision
		for i, digit := range labels {
			decisions = append(decisions, emg.Decision{Label: emg.Label(digit - '0'), Span: emg.Span{End: 10}.Shift(10 * int64(i))})
		}
		if got := mark(trial, decisions); got != want {
			t.Errorf("%s: got %+v, want %+v", labels, got, want)
		}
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
	clitest.Fails(t, program(), 2, "choose from lda, dnn", "-model", "guess")
	clitest.Fails(t, program(), 2, "no movement or rest lasts", "-window", "20000")
	clitest.Fails(t, program(), 1, `leaves out ["gesture 1" "gesture 2"`, "-window", "2500")
	clitest.Fails(t, program(), 1, "nowhere", "-data", filepath.Join(empty, "nowhere"))
	clitest.Fails(t, program(), 1, empty, "-data", empty)
}
