package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/semg-go/semg/internal/command/clitest"
	"github.com/semg-go/semg/internal/testkit"
)

// output is the JSON that other programs read.
type output struct {
	Threshold float64 `json:"threshold_detector"`
	KNN       float64 `json:"knn_detector"`
	Accuracy  float64
	Synthetic bool
	Subjects  []struct {
		Name     string
		Accuracy float64
	}
	Streams struct {
		Unconfirmed, Confirmed struct{ Hits, Misses, Wrong, False int }
	}
	Commands []struct {
		Time    float64
		Gesture string
	}
}

func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("trains a network")
	}
}

func TestSynthetic(t *testing.T) {
	skipIfShort(t)
	dir := t.TempDir()
	out := clitest.JSON[output](t, program(), "-plot", dir, "-plot-type", "svg")
	clitest.Drew(t, dir, "commands.svg", "filter.svg")
	var gestures []string
	for _, c := range out.Commands {
		gestures = append(gestures, strings.TrimPrefix(c.Gesture, "gesture "))
	}
	if !out.Synthetic || min(out.Threshold, out.KNN) < 95 || out.Accuracy < 80 || !slices.Equal(slices.Compact(gestures), []string{"1", "2", "3", "4", "5"}) || out.Commands[0].Time < 3 {
		t.Errorf("got %+v", out)
	}
}

func TestAccuracyOn3DC(t *testing.T) {
	skipIfShort(t)
	out := clitest.JSON[output](t, program(), "-data", testkit.Shared(t, "data/3dc"))
	if min(out.Threshold, out.KNN) < 95 || out.Accuracy < 87 || out.Synthetic || len(out.Subjects) != 2 ||
		!testkit.Near(2*out.Accuracy, out.Subjects[0].Accuracy+out.Subjects[1].Accuracy, 1e-12, 0) {
		t.Errorf("got %+v", out)
	}
}

func TestConfirmationOnAnotherSitting(t *testing.T) {
	skipIfShort(t)
	s := clitest.JSON[output](t, program(), "-data", testkit.Shared(t, "data/myo-stream")).Streams
	if c, u := s.Confirmed, s.Unconfirmed; c.Hits+c.Misses != 30 || c.Hits < 15 || 4*(c.Wrong+c.False) > u.Wrong+u.False {
		t.Errorf("got %+v", s)
	}
}

// writeSitting writes a Myo sitting in which class c is loud on channel c.
func writeSitting(t *testing.T, dir string) {
	testkit.NoError(t, os.MkdirAll(dir, 0o700))
	rng := testkit.Rand(1)
	for class := range 8 {
		var text []byte
		for i := range 1200 {
			cue := class * (i / 600)
			for c := range 8 {
				text = fmt.Appendf(text, "%d,", (rng.IntN(9)-4)*map[bool]int{false: 1, true: 10}[cue > 0 && c == cue])
			}
			text = fmt.Appendln(text, cue)
		}
		testkit.NoError(t, os.WriteFile(filepath.Join(dir, fmt.Sprint(class, ".txt")), text, 0o600))
	}
}

func TestSittings(t *testing.T) {
	dir := t.TempDir()
	writeSitting(t, filepath.Join(dir, "ann-1"))
	clitest.Fails(t, program(), 1, "only the sitting ann-1", "-data", dir)
	skipIfShort(t)
	writeSitting(t, filepath.Join(dir, "ann-2"))
	text := clitest.Text(t, program(), "-data", dir, "-epochs", "1")
	for _, phrase := range []string{"on recordings", "with confirmation:    5 of 5 hit, 0 repeated, 0 wrong, 0 false", "5.00 s  flexion"} {
		if !strings.Contains(text, phrase) {
			t.Errorf("no %q in\n%s", phrase, text)
		}
	}
}

func TestFailures(t *testing.T) {
	empty := t.TempDir()
	clitest.Fails(t, program(), 2, "-stride -1", "-stride", "-1")
	clitest.Fails(t, program(), 2, "-epochs -1", "-epochs", "-1")
	clitest.Fails(t, program(), 1, "nowhere", "-data", filepath.Join(empty, "nowhere"))
	clitest.Fails(t, program(), 1, "no 3DC files", "-data", empty)
}
