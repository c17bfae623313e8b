package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/command/clitest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/store"
)

// prepare saves a model, and returns a stream as lines of a clock and thousandths.
func prepare(t *testing.T) (path string, lines []string, truth []emg.Decision) {
	t.Helper()
	wearer := synth.Person{Gestures: 2, Channels: 4}
	trials, err := wearer.Trials(5, 2*time.Second)
	testkit.NoError(t, err)
	model, err := recognize.Personal{Classes: emg.Classes{"rest", "fist", "open"}}.Train(t.Context(), trials)
	testkit.NoError(t, err)
	path = filepath.Join(t.TempDir(), "model.semg")
	testkit.NoError(t, store.SaveFile(path, model))

	stream, truth, err := wearer.Stream(2, 1)
	testkit.NoError(t, err)
	for i := range stream.Len() {
		v := stream.Sample(i)
		lines = append(lines, fmt.Sprintf("%.3f,%.0f,%.0f,%.0f,%.0f\n", float64(i)/200, 1000*v[0], 1000*v[1], 1000*v[2], 1000*v[3]))
	}
	return path, lines, truth
}

func checkDecisions(t *testing.T, out string, truth []emg.Decision) {
	t.Helper()
	var names []string
	for line := range strings.Lines(out) {
		var d struct {
			Name  string
			Start float64
		}
		testkit.NoError(t, json.Unmarshal([]byte(line), &d))
		if i := len(names); i < len(truth) && math.Abs(d.Start-float64(truth[i].Span.Start)/200) > 0.5 {
			t.Errorf("%s is far from %v", line, truth[i].Span)
		}
		names = append(names, d.Name)
	}
	if !slices.Equal(names, []string{"open", "fist"}) {
		t.Errorf("got:\n%s", out)
	}
}

func TestStandardInput(t *testing.T) {
	model, lines, truth := prepare(t)
	lines[100] = "0.500,12,#?\n"
	var stdout, stderr strings.Builder
	p := program(strings.NewReader(strings.Join(lines, "")))
	if status := p.Run(t.Context(), []string{"-model", model, "-leading", "1", "-scale", "0.001"}, &stdout, &stderr); status != 0 {
		t.Fatalf("status %d: %s", status, &stderr)
	}
	checkDecisions(t, stdout.String(), truth)
	if !strings.Contains(stderr.String(), "line 101") {
		t.Errorf("the garbled line is not noted: %s", &stderr)
	}
}

func TestRecording(t *testing.T) {
	model, lines, truth := prepare(t)
	path := filepath.Join(t.TempDir(), "stream.csv")
	testkit.NoError(t, os.WriteFile(path, []byte("time,a,b,c,d\n"+strings.Join(lines, "")), 0o600))
	checkDecisions(t, clitest.Text(t, program(nil), "-model", model, "-data", path, "-scale", "0.001"), truth)
}

func TestSynthetic(t *testing.T) {
	dir := t.TempDir()
	out := clitest.JSON[report](t, program(nil), "-plot", dir, "-plot-type", "svg")
	if !out.Synthetic || len(out.Decisions) != 3 || out.Decisions[0].Label != 2 {
		t.Errorf("got %+v", out)
	}
	clitest.Drew(t, dir, "stream.svg")
}

func TestFailures(t *testing.T) {
	model, lines, _ := prepare(t)
	clitest.Fails(t, program(strings.NewReader(lines[0]+lines[1])), 1, "lines of 4 numbers", "-model", model)
	clitest.Fails(t, program(nil), 1, "nowhere", "-model", "nowhere")
	clitest.Fails(t, program(nil), 2, "needs -model", "-data", "file")
	clitest.Fails(t, program(nil), 2, "-scale 0", "-scale", "0")
	clitest.Fails(t, program(nil), 2, "Leading", "-model", model, "-leading", "-1")
}

func TestAChainRuns(t *testing.T) {
	path, lines, truth := prepare(t)
	wearer := synth.Person{Gestures: 2, Channels: 4}
	trials, err := wearer.Trials(5, 2*time.Second)
	testkit.NoError(t, err)
	model, err := recognize.Chain{
		Classes: emg.Classes{"rest", "fist", "open"},
		Filters: []recognize.Filter{filter.Causal{Spec: filter.Standard{}}},
		Post:    []recognize.Postprocessor{postproc.Majority{Size: 3}, postproc.Voting{Gap: 3}},
	}.Train(t.Context(), trials)
	testkit.NoError(t, err)
	testkit.NoError(t, store.SaveFile(path, model))
	checkDecisions(t, clitest.Text(t, program(strings.NewReader(strings.Join(lines, ""))), "-model", path, "-leading", "1", "-scale", "0.001"), truth)
}
