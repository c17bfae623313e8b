package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/semg-go/semg/internal/command/clitest"
	"github.com/semg-go/semg/internal/cpu"
	"github.com/semg-go/semg/internal/testkit"
)

// output is the JSON that other programs read.
type output struct {
	Accuracy  float64
	Synthetic bool
	Subjects  []struct {
		Name     string
		Accuracy float64
	}
	Table []struct {
		Accuracy float64
		Tune     string
	}
}

func runJSON(t *testing.T, args ...string) output {
	t.Helper()
	return clitest.JSON[output](t, program(), append(args, "-seeds", "1")...)
}

// skipIfSlow skips a test of many trials where DTW has no vector kernel.
func skipIfSlow(t *testing.T) {
	t.Helper()
	if testing.Short() || cpu.Active() == cpu.Portable {
		t.Skip("too long for -short or for the portable kernels")
	}
}

func TestSyntheticReport(t *testing.T) {
	dir := t.TempDir()
	text := clitest.Text(t, program(), "-window", "990", "-tune", "none", "-vote", "first", "-hidden", "6", "-seeds", "1", "-plot", dir, "-plot-type", "svg")
	clitest.Drew(t, dir, "activity.svg", "alignment.svg", "confusion.svg")
	for _, phrase := range []string{"Window 990, tune none, vote first, hidden 6, on synthetic data", `true \ predicted`, "gesture 5", "mean"} {
		if !strings.Contains(text, phrase) {
			t.Fatalf("want %q in:\n%s", phrase, text)
		}
	}
}

func TestSyntheticTable(t *testing.T) {
	skipIfSlow(t)
	out := runJSON(t, "-table")
	if !out.Synthetic || len(out.Subjects) != 2 || len(out.Table) != 11 {
		t.Fatalf("got %+v", out)
	}
	if mean := (out.Subjects[0].Accuracy + out.Subjects[1].Accuracy) / 2; out.Accuracy != mean || mean < 70 || mean >= 100 {
		t.Errorf("accuracy %v, of people %v", out.Accuracy, out.Subjects)
	}
	if out.Table[8].Accuracy != out.Accuracy || out.Table[10].Tune != "holdout" {
		t.Errorf("the default scores %v, but the table is %+v", out.Accuracy, out.Table)
	}
}

func TestAccuracyOnRecordings(t *testing.T) {
	dir := testkit.Shared(t, "data/myo10")
	skipIfSlow(t)
	const want = 86.3 // from an independent version in NumPy and scikit-learn
	out := runJSON(t, "-data", dir)
	if !testkit.Near(out.Accuracy, want, 0, 2.5) || out.Synthetic || len(out.Subjects) != 6 || out.Subjects[0].Name != "s01" {
		t.Errorf("got %+v, want six people and about %v", out, want)
	}
}

func TestFailures(t *testing.T) {
	damaged := t.TempDir()
	for _, part := range []string{"training", "testing"} {
		testkit.NoError(t, os.MkdirAll(filepath.Join(damaged, "s1", part), 0o755))
		for _, class := range []string{"relax", "fist", "wave_in", "wave_out", "fingers_spread", "double_tap"} {
			testkit.NoError(t, os.WriteFile(filepath.Join(damaged, "s1", part, "s1_"+class+".mat"), []byte("MATLAB 5.0"), 0o644))
		}
	}
	empty := t.TempDir()
	for _, c := range []struct {
		args   []string
		status int
		phrase string
	}{
		{[]string{"-window", "0"}, 2, "-window 0"},
		{[]string{"-hidden", "-3"}, 2, "-hidden -3"},
		{[]string{"-seeds", "0"}, 2, "-seeds 0"},
		{[]string{"-tune", "grid"}, 2, "cv, holdout or none"},
		{[]string{"-vote", "last"}, 2, "poll or first"},
		{[]string{"-window", "50"}, 2, "window of 250ms"},
		{[]string{"-data", filepath.Join(empty, "nowhere")}, 1, "nowhere"},
		{[]string{"-data", empty}, 1, empty},
		{[]string{"-data", damaged}, 1, "s1_relax.mat"},
	} {
		clitest.Fails(t, program(), c.status, c.phrase, append(c.args, "-json")...)
	}
}
