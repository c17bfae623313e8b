package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/semg-go/semg/internal/command/clitest"
	"github.com/semg-go/semg/internal/testkit"
)

// output is the JSON that other programs read.
type output struct {
	Rate      float64
	Channels  int
	Samples   int
	MeanAbs   []float64 `json:"mean_abs"`
	Faults    []map[string]float64
	Synthetic bool
}

func (got output) check(t *testing.T, want output) {
	t.Helper()
	if got.Channels != want.Channels || got.Samples != want.Samples || got.Synthetic {
		t.Errorf("got %+v, want %+v", got, want)
	}
	testkit.AllNear(t, "rate and means", append(got.MeanAbs, got.Rate), append(want.MeanAbs, want.Rate), 1e-9, 0)
}

func saved(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "a file.csv")
	testkit.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func TestSynthetic(t *testing.T) {
	dir := t.TempDir()
	text := clitest.Text(t, program(), "-plot", dir, "-plot-type", "svg")
	clitest.Drew(t, dir, "channels.svg", "spectrogram.svg")
	for _, phrase := range []string{"synthetic data", "EMG 1", "no fault found", "flat", "its role is clock", "gesture 2: "} {
		if !strings.Contains(text, phrase) {
			t.Errorf("no %q in\n%s", phrase, text)
		}
	}
	out := clitest.JSON[output](t, program())
	if flat := 100 * float64(out.Samples-2000) / float64(out.Samples); !out.Synthetic || out.Rate != 1000 || !testkit.Near(out.Faults[3]["flat"], flat, 1e-9, 0) {
		t.Errorf("got %+v", out)
	}
}

func TestFlagsOnEitherSide(t *testing.T) {
	path := saved(t, "a,b\n1,-2\n-3,4\n")
	for _, args := range [][]string{{path, "-rate", "200"}, {"-rate", "200", path}, {"-data", path, "-rate=200"}} {
		clitest.JSON[output](t, program(), args...).check(t, output{Rate: 200, Channels: 2, Samples: 2, MeanAbs: []float64{2, 3}})
	}
}

func TestOptions(t *testing.T) {
	path := saved(t, "a;b\n1,000;2\n;4\n-3,000;1\n")
	out := clitest.JSON[output](t, program(), path, "-rate", "200", "-columns", "b,a", "-missing", "keep", "-decimal", "point")
	out.check(t, output{Rate: 200, Channels: 2, Samples: 3, MeanAbs: []float64{7.0 / 3, 2000}})
	if len(out.Faults[1]) == 0 {
		t.Error("the missing value is not among the faults")
	}
}

func TestFailures(t *testing.T) {
	path := saved(t, "1,-2\n")
	clitest.Fails(t, program(), 1, "set -rate", path)
	clitest.Fails(t, program(), 1, "nowhere", filepath.Join(t.TempDir(), "nowhere"))
	clitest.Fails(t, program(), 2, "give one FILE", path, path)
	clitest.Fails(t, program(), 2, "-header is -5", path, "-header", "-5")
}

func TestFilesOfDevices(t *testing.T) {
	clitest.InspectsSharedFiles(t, func(t *testing.T, args ...string) clitest.Inspected {
		return clitest.JSON[clitest.Inspected](t, program(), args...)
	})
}
