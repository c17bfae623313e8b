package main

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/internal/testkit"
)

func motions(t *testing.T, out string) (all []device.MotionOutput) {
	t.Helper()
	for line := range strings.Lines(out) {
		all = append(all, decode[device.MotionOutput](t, line))
	}
	return all
}

func TestMotionFromPlainTrials(t *testing.T) {
	t.Chdir(t.TempDir())
	wearer := &synth.Person{Gestures: 2, Channels: 4}
	postures, err := wearer.Postures(2, 2*time.Second)
	testkit.NoError(t, err)
	for i, p := range postures {
		testkit.NoError(t, os.WriteFile(fmt.Sprintf("%s_%d.csv", names[p.Label], i), []byte(asLines(p.ActivePart().Signal)), 0o600))
	}
	train := []string{"train", "-rate", "200", "-recogniser", "motion", "-json", "."}
	if got := decode[trained](t, semg(t, "", append(train, "-axes", "open/Fist")...)); !slices.Equal(got.Outputs, []string{"open/Fist"}) {
		t.Errorf("got %+v", got)
	}
	postures, err = wearer.Postures(1, 2*time.Second)
	testkit.NoError(t, err)
	for _, p := range postures {
		var values []float64
		for _, o := range motions(t, semg(t, asLines(p.ActivePart().Signal), "run", "-json", "-")) {
			values = append(values, o.Values...)
		}
		slices.Sort(values)
		want := []float64{0, -0.8, 0.8}[p.Label : p.Label+1]
		testkit.AllNear(t, names[p.Label], values[len(values)/2:][:1], want, 0.5, 0)
	}

	for phrase, args := range map[string][]string{
		`"wave" is named twice, or is none`: append(slices.Clone(train), "-axes", "open/wave"),
		"use one":                           append(slices.Clone(train), "-axes", "open", "-targets", "1"),
		"-memory needs":                     append(slices.Clone(train), "-memory", "1s"),
		"need -recogniser motion":           {"train", "-axes", "open", "."},
	} {
		if status, _, stderr := call(t.Context(), "", args...); status != 2 || !strings.Contains(stderr, phrase) {
			t.Errorf("%q: status %d: %s", args, status, stderr)
		}
	}
}

func TestMotionFromTargets(t *testing.T) {
	t.Chdir(t.TempDir())
	force := func(sample int) float64 { return 2 + math.Sin(float64(sample)/150) }
	signal, file := testkit.Noise(testkit.Rand(1), 2000, 2, 200), "flexor,force,extensor\n"
	for i := range signal.Len() {
		x := signal.Sample(i)
		x[0], x[1] = x[0]*math.Exp(force(i)), x[1]*math.Exp(4-force(i))
		file += fmt.Sprintf("%.4f,%.4f,%.4f\n", x[0], force(i), x[1])
	}
	testkit.NoError(t, os.WriteFile("grip.csv", []byte(file), 0o600))
	for _, path := range []string{"grip.csv", "."} {
		text := semg(t, "", "train", "-rate", "200", "-recogniser", "motion", "-targets", "force", "-memory", "1s", path)
		if !strings.Contains(text, "of 2 channels") || !strings.Contains(text, "Outputs: force") {
			t.Errorf("got %s", text)
		}
	}
	outputs := motions(t, semg(t, asLines(signal), "run", "-json", "-"))
	if len(outputs) != 197 || outputs[1].End != 0.25 || outputs[1].Names[0] != "force" {
		t.Fatalf("got %d outputs, which begin %v", len(outputs), outputs[:2])
	}
	for _, o := range outputs {
		testkit.AllNear(t, "force", o.Values, []float64{force(int(o.End * 200))}, 0, 0.3)
	}
	if text := semg(t, asLines(signal.Slice(0, 40)), "run", "-"); !strings.HasPrefix(text, "    0.20 s  force    2.") {
		t.Errorf("got %q", text)
	}
}
