package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/semg-go/semg/cmd/semg/internal/study"
	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/store"
)

func call(ctx context.Context, stdin string, args ...string) (status int, stdout, stderr string) {
	var out, errs lockedText
	status = run(ctx, args, strings.NewReader(stdin), &out, &errs)
	return status, out.String(), errs.String()
}

// semg returns what the command prints, and ends the test if it fails.
func semg(t *testing.T, stdin string, args ...string) string {
	t.Helper()
	status, stdout, stderr := call(t.Context(), stdin, args...)
	if status != 0 {
		t.Fatalf("%q: status %d: %s", args, status, stderr)
	}
	return stdout
}

func decode[T any](t *testing.T, text string) (v T) {
	t.Helper()
	testkit.NoError(t, json.Unmarshal([]byte(text), &v))
	return v
}

func asLines(s emg.Signal) string {
	var text strings.Builder
	for i := range s.Len() {
		text.WriteString(strings.Trim(fmt.Sprintf("%.4f", s.Sample(i)), "[]") + "\n")
	}
	return text.String()
}

// gestures returns each change to a gesture in the output of run -json.
func gestures(t *testing.T, out string) (names []string) {
	t.Helper()
	var last emg.Label
	for line := range strings.Lines(out) {
		o := decode[device.Output](t, line)
		if o.Label.IsGesture() && o.Label != last {
			names = append(names, o.Gesture)
		}
		last = o.Label
	}
	return names
}

var names = emg.Classes{"rest", "fist", "open"}

// trialFiles writes trials with no header, as someone else's program would.
func trialFiles(t *testing.T, wearer *synth.Person) string {
	t.Helper()
	trials, err := wearer.Trials(4, 3*time.Second)
	testkit.NoError(t, err)
	dir := t.TempDir()
	for i, trial := range trials {
		testkit.NoError(t, os.WriteFile(filepath.Join(dir, fmt.Sprintf("%s_%d.csv", names[trial.Label], i%4)), []byte(asLines(trial.Signal)), 0o600))
	}
	return dir
}

func TestTrainTestAndRunOnFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	wearer := &synth.Person{Gestures: 2, Channels: 4}
	dir := trialFiles(t, wearer)
	if got := decode[trained](t, semg(t, "", "train", "-rate", "200", "-pattern", "{class}_{repetition}.csv", "-out", "m.semg", dir, "-json")); !slices.Equal(got.Classes, names) || got.Trials != 12 {
		t.Errorf("got %+v", got)
	}
	stream, _, err := wearer.Stream(2, 1)
	testkit.NoError(t, err)
	lines := asLines(stream)
	testkit.NoError(t, os.WriteFile("stream.txt", []byte(lines), 0o600))
	listener, err := net.ListenPacket("udp", "127.0.0.1:0")
	testkit.NoError(t, err)
	defer listener.Close() //nolint:errcheck // it was only read

	out := semg(t, strings.Replace(lines, "\n", "\n#?\n", 1), "run", "-model", "m.semg", "-json", "-udp", listener.LocalAddr().String(), "-")
	for _, out := range []string{out, semg(t, "", "run", "-model", "m.semg", "-json", "stream.txt")} {
		if got := fmt.Sprint(gestures(t, out)); got != "[open fist]" {
			t.Errorf("got %s", out)
		}
	}
	datagram := make([]byte, 999)
	if n, _, err := listener.ReadFrom(datagram); err != nil || !strings.HasPrefix(out, string(datagram[:n])) || n < 50 {
		t.Errorf("the datagram is %q, %v", datagram[:n], err)
	}

	if r := decode[study.Report](t, semg(t, "", "test", "-json", "-rate", "200", dir)); r.Folds != 4 || r.Trials != 12 || r.Accuracy < 80 || r.Stream.Gestures != 8 {
		t.Errorf("got %+v", r)
	}
	// With the labels the other way round, the classes are matched by their names.
	text := semg(t, "", "test", "-model", "m.semg", "-classes", "rest,open,fist", "-rate", "200", "-plot", "pictures", trialFiles(t, wearer))
	if _, err := os.Stat("pictures/confusion.png"); err != nil || !strings.Contains(text, "100.0% of 12 trials right, with the saved model") {
		t.Error(text, err)
	}
}

func TestRecordWithBackgroundAndAWakeGesture(t *testing.T) {
	t.Chdir(t.TempDir())
	semg(t, "", "record", "-gestures", "fist,open", "-repetitions", "3", "-background", "20s", "synth:speed=1000,sitting=1", "trials")
	if r := decode[study.Report](t, semg(t, "", "test", "-json", "trials")); r.Trials != 9 || r.Accuracy < 85 || r.Stream.IdleSeconds != 3*7+20 {
		t.Errorf("got %+v", r)
	}
	semg(t, "", "train", "-wake", "fist", "trials")
	var made []string // trials of another sitting, less their headers and labels
	semg(t, "", "record", "-gestures", "fist,open", "-repetitions", "1", "-rest", "3s", "synth:speed=1000,sitting=2", "later")
	for _, name := range []string{"later/fist_1.csv", "later/open_1.csv"} {
		trial, err := dataset.ReadFile(name, dataset.Options{})
		testkit.NoError(t, err)
		made = append(made, asLines(trial.Signal))
	}
	fist, open := made[0], made[1]
	for lines, want := range map[string]string{open + open: "[]", fist + open: "[open]"} {
		if got := fmt.Sprint(gestures(t, semg(t, lines, "run", "-json", "-"))); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestRunTakesAChainAndItsStrength(t *testing.T) {
	wearer := &synth.Person{Gestures: 2, Channels: 4}
	trials, err := wearer.Postures(4, 2*time.Second)
	testkit.NoError(t, err)
	plain, err := recognize.Chain{Classes: names}.Train(t.Context(), trials)
	testkit.NoError(t, err)
	calibrated, err := plain.CalibrateStrength(t.Context(), trials)
	testkit.NoError(t, err)
	for model, proportional := range map[recognize.Model]bool{plain: false, calibrated: true} {
		path := filepath.Join(t.TempDir(), "chain.semg")
		testkit.NoError(t, store.SaveFile(path, model))
		out, between := semg(t, asLines(trials[11].Signal), "run", "-model", path, "-json", "-"), false
		for line := range strings.Lines(out) {
			strength := decode[device.Output](t, line).Strength
			between = between || 0 < strength && strength < 1
		}
		if !slices.Contains(gestures(t, out), "open") || between != proportional {
			t.Errorf("proportional %v: got %s", proportional, out)
		}
	}
}

func TestConvert(t *testing.T) {
	t.Chdir(t.TempDir())
	const want = "# Sampling rate: 50 Hz (channels in columns 1-2)\nleft,right\n1,2\nNaN,NaN\n5,6\n"
	if got := semg(t, "left:1 right:2\n?\n"+strings.Repeat("left:5 right:6\n", 9), "convert", "-rate", "50", "-samples", "3", "-", "-"); got != want {
		t.Errorf("got %q", got)
	}
	semg(t, "", "convert", "-samples", "1001", "synth:channels=3", "live.csv")

	var table strings.Builder // longer than a block, with a class that comes late
	table.WriteString("time,a,b,gesture\n")
	for i := range 40000 {
		fmt.Fprintf(&table, "%.2f,%d,%d,%s\n", float64(i)/100, i%7, -i%5, names[i/15000])
	}
	testkit.NoError(t, os.WriteFile("in.csv", []byte(table.String()), 0o600))
	in, err := dataset.ReadFile("in.csv", dataset.Options{})
	testkit.NoError(t, err)
	for _, name := range []string{"out.csv", "out.npy", "out.edf"} {
		semg(t, "", "convert", "in.csv", name)
		out, err := dataset.ReadFile(name, dataset.Options{Rate: 100})
		testkit.NoError(t, err)
		if !slices.Equal(out.Signal.Data, in.Signal.Data) || !slices.Equal(out.Labels, in.Labels) {
			t.Errorf("%s differs", name)
		}
	}
	for source, want := range map[string]string{"live.csv": "{1001 3 200}", "synth:": "{600 8 200}"} {
		type inspected struct{ Samples, Channels, Rate int }
		if got := fmt.Sprint(decode[inspected](t, semg(t, "", "inspect", source, "-json"))); got != want {
			t.Errorf("%s: got %s", source, got)
		}
	}
}

func TestCtrlC(t *testing.T) {
	t.Chdir(t.TempDir())
	semg(t, "", "train", "-rate", "200", trialFiles(t, &synth.Person{Gestures: 2}))
	for _, c := range []struct {
		status int
		args   string
	}{{0, "convert - out.csv -rate 200"}, {0, "run -"}, {130, "record -gestures a -rate 200 - trials"}} {
		ctx, cancel := context.WithCancel(t.Context())
		r, w := io.Pipe()
		go func() {
			for range 3 { // the second is taken once the first is handled
				_, _ = io.WriteString(w, strings.Repeat("1 2 3 4 5 6 7 8\n", 10))
			}
			cancel()
		}()
		var stderr lockedText
		if status := run(ctx, strings.Fields(c.args), r, io.Discard, &stderr); status != c.status {
			t.Errorf("%s: status %d: %s", c.args, status, &stderr)
		}
		testkit.NoError(t, w.Close())
	}
	if out, err := dataset.ReadFile("out.csv", dataset.Options{}); err != nil || out.Signal.Len() < 20 {
		t.Errorf("what was read is not kept: %v", err)
	}
}

func TestFailuresHaveTheirStatusAndCause(t *testing.T) {
	t.Chdir(t.TempDir())
	dir := trialFiles(t, &synth.Person{Gestures: 2})
	semg(t, "", "train", "-rate", "200", dir)
	testkit.NoError(t, os.WriteFile("a.csv", []byte("1,2\n"), 0o600))
	for _, c := range []struct {
		status       int
		args, phrase string
	}{
		{2, "", "Usage"},
		{2, "fly", "no command"},
		{2, "run", "takes SOURCE"},
		{2, "run -speed 2 -", "not defined"},
		{2, "run -udp nowhere -", "HOST:PORT"},
		{2, "run seriel:COM3", `"serial"`},
		{2, "convert - out.doc", ".csv"},
		{2, "convert a.csv ./a.csv", "both"},
		{2, "record synth: new", "-gestures"},
		{2, "record -gestures a,A synth: new", "two classes"},
		{2, "record -gestures a -redo a_9.csv synth: new", "-redo"},
		{2, "train -rate 200 -wake wave " + dir, "no gesture"},
		{1, "run -model none.semg -", "none.semg"},
		{1, "run -", "does not fit the model"},
		{1, "run synth:rate=1000", "1000"},
		{1, "convert - out.csv", "set -rate"},
		{1, "train " + dir, "set -rate"},
		{1, "inspect nowhere.csv", "nowhere.csv"},
	} {
		if status, stdout, stderr := call(t.Context(), "1,2\n", strings.Fields(c.args)...); status != c.status || stdout != "" || !strings.Contains(stderr, c.phrase) {
			t.Errorf("%s: status %d, %q, %q", c.args, status, stdout, stderr)
		}
	}
	if left, _ := filepath.Glob("*"); !slices.Equal(left, []string{"a.csv", "model.semg"}) {
		t.Errorf("the failures left %v", left)
	}
}

// The flags in each example of the help must exist.
func TestHelp(t *testing.T) {
	overview := semg(t, "", "-h")
	for _, c := range commands() {
		help := semg(t, "", "help", c.Name)
		_, examples, _ := strings.Cut(c.Help, "Example")
		if !strings.Contains(overview, c.Summary) || !strings.Contains(examples, "semg "+c.Name) {
			t.Errorf("%s lacks a summary or an example", c.Name)
		}
		for word := range strings.FieldsSeq(examples) {
			if len(word) > 1 && word[0] == '-' && !strings.Contains(help, "\n  "+word) {
				t.Errorf("%s has no flag %s", c.Name, word)
			}
		}
	}
}
