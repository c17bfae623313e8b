package record_test

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/record"
	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func Example() {
	dir, err := os.MkdirTemp("", "trials")
	if err != nil {
		log.Fatal(err)
	}
	folder, err := record.Open(dir)
	source, failure := new(synth.Person).Source() // or device.Open
	if err = errors.Join(err, failure); err == nil {
		err = record.Recorder{
			Classes: emg.Classes{"rest", "fist"}, Repetitions: 2,
			Saved: func(e record.Entry) { fmt.Println(e.File, e.Duration, e.Flaws) },
		}.Record(context.Background(), source, folder)
	}
	fmt.Println(errors.Join(err, os.RemoveAll(dir)))
	// Output:
	// rest_1.csv 7s []
	// fist_1.csv 7s []
	// rest_2.csv 7s []
	// fist_2.csv 7s []
	// <nil>
}

// script is a source at 100 Hz whose samples are a function of their place, in blocks
// of 7, with a channel that holds that place.
type script struct {
	at, end int
	value   func(at int) float64
}

func (s *script) Info() device.Info {
	return device.Info{Format: emg.Format{Channels: 2, Rate: 100}, Names: []string{"time", "label"}}
}

func (s *script) Close() error { return nil }

func (s *script) Read(ctx context.Context) (emg.Signal, error) {
	if s.at >= s.end {
		return emg.Signal{}, io.EOF
	}
	block := emg.Signal{Channels: 2, Rate: 100}
	for range 7 {
		v := s.value(s.at)
		block.Data = append(block.Data, float64(s.at)+0*v, v)
		s.at++
	}
	return block, context.Cause(ctx)
}

func sine(at int) float64 { return math.Sin(float64(at)) }

func open(t *testing.T, dir string) *record.Folder {
	t.Helper()
	folder, err := record.Open(dir)
	testkit.NoError(t, err)
	return folder
}

// summary gives the file, label, first sample, length and span of each trial on disk.
func summary(t *testing.T, dir string) string {
	t.Helper()
	folder := open(t, dir)
	trials, err := folder.Trials(folder.Entries())
	testkit.NoError(t, err)
	var parts []string
	for i, e := range folder.Entries() {
		parts = append(parts, fmt.Sprint(e.File, " ", int(trials[i].Label), " ", trials[i].Data[0], "+", trials[i].Len(), " ", trials[i].Active))
	}
	return strings.Join(parts, "; ")
}

var short = record.Recorder{Classes: emg.Classes{"rest", "wave", "fist"}, Repetitions: 1, Hold: time.Second, Rest: 2 * time.Second}

func TestARecordingResumesAndOverwritesNothing(t *testing.T) {
	dir, r := filepath.Join(t.TempDir(), "new"), short
	var prompts []string
	r.Background, r.Prompt = 11*time.Second, func(p record.Prompt) {
		if p.Left == p.Length {
			prompts = append(prompts, fmt.Sprint(int(p.Label), p.Phase))
		}
	}
	testkit.IsError(t, r.Record(t.Context(), &script{end: 850, value: sine}, open(t, dir)), dataset.ErrTruncated, "after 2 of 5")
	r.Classes = nil
	testkit.NoError(t, r.Record(t.Context(), &script{at: 5000, end: 9000, value: sine}, open(t, dir)))
	want := "background_1.csv -1 5400+1000 [0,0); background_2.csv -1 6400+1000 [0,0); rest_1.csv 0 0+300 [0,0); wave_1.csv 1 300+300 [100,200); fist_1.csv 2 5000+300 [100,200)"
	if got := summary(t, dir); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if got := fmt.Sprint(prompts[9:]); got != "[2ready 2hold 2relax -1ready -1hold -1hold]" {
		t.Error(got)
	}

	folder := open(t, dir)
	first, err := os.ReadFile(filepath.Join(dir, "wave_1.csv"))
	r.Redo = []record.Slot{{Label: 1, Repetition: 1}, {Label: 1, Repetition: 1}}
	testkit.NoError(t, errors.Join(err, r.Record(t.Context(), &script{at: 100, end: 900, value: sine}, folder)))
	testkit.IsError(t, folder.SetClasses(emg.Classes{"rest", "wave"}), emg.ErrLabel, `"fist"`)
	testkit.IsError(t, folder.SetClasses(emg.Classes{"fist", "wave", "rest"}), emg.ErrLabel)
	for _, s := range []record.Slot{{Label: -1, Repetition: 1}, {Label: -1, Repetition: 2}, {Label: 2, Repetition: 1}} {
		testkit.NoError(t, folder.Remove(s))
	}
	testkit.NoError(t, folder.SetClasses(emg.Classes{"rest", "pinch", "wave"}))
	kept, err := os.ReadFile(filepath.Join(dir, "removed", "wave_1.csv.1"))
	if got := summary(t, dir); got != "rest_1.csv 0 0+300 [0,0); wave_1.csv 2 400+300 [100,200)" || err != nil || string(kept) != string(first) {
		t.Error(got, err)
	}
	other, err := new(synth.Person).Source()
	testkit.IsError(t, errors.Join(err, r.Record(t.Context(), other, folder)), emg.ErrChannels, "another folder")
}

func TestALongGapStartsTheTrialAgain(t *testing.T) {
	dir := t.TempDir()
	testkit.NoError(t, short.Record(t.Context(), &script{end: 9000, value: func(at int) float64 {
		if 450 <= at && at < 2100 || 2500 <= at && at < 2520 {
			return math.NaN()
		}
		return sine(at)
	}}, open(t, dir)))
	if got := summary(t, dir); got != "rest_1.csv 0 0+300 [0,0); wave_1.csv 1 2100+300 [100,200); fist_1.csv 2 2400+300 [100,200)" {
		t.Error(got)
	}
	if e := open(t, dir).Entries(); slices.Contains(e[1].Flaws, record.Lost) || !slices.Contains(e[2].Flaws, record.Lost) {
		t.Error(e)
	}
}

// spoilt changes the blocks of a synthetic wearer, and hides that it can act.
type spoilt struct {
	device.Source
	spoil func(sample []float64)
}

func (s spoilt) Read(ctx context.Context) (emg.Signal, error) {
	block, err := s.Source.Read(ctx)
	for i := range block.Len() {
		s.spoil(block.Sample(i))
	}
	return block, err
}

func TestFlawsAreFlagged(t *testing.T) {
	for want, c := range map[string]struct {
		effort float64
		spoil  func([]float64)
	}{
		"[] []":           {1, func([]float64) {}},
		"[effortless] []": {0.01, func([]float64) {}},
		"[flat] [3]":      {1, func(x []float64) { x[3] = 512 }},
		"[clipped] [0]":   {1, func(x []float64) { x[0] = max(-0.15, min(0.15, x[0])) }},
	} {
		wearer, err := new(synth.Person).Source()
		dir, r := t.TempDir(), record.Recorder{Classes: emg.Classes{"rest", "fist"}, Repetitions: 1}
		r.Prompt = func(p record.Prompt) {
			if wearer.Act(emg.Rest, 1); p.Phase == record.Hold {
				wearer.Act(p.Label, c.effort)
			}
		}
		folder := open(t, dir)
		testkit.NoError(t, errors.Join(err, r.Record(t.Context(), spoilt{wearer, c.spoil}, folder)))
		for _, e := range []record.Entry{folder.Entries()[1], open(t, dir).Entries()[1]} {
			if got := fmt.Sprint(e.Flaws, e.Channels); got != want {
				t.Errorf("got %s, want %s", got, want)
			}
		}
	}
}

func TestNamesStayText(t *testing.T) {
	parent, r := t.TempDir(), short
	dir := filepath.Join(parent, "trials")
	r.Classes = emg.Classes{"rest", "../../up", `=SUM(A1,"x")`, "拳", "開", "background", "UP!", "con_1"}
	testkit.NoError(t, r.Record(t.Context(), &script{end: 9000, value: sine}, open(t, dir)))
	files, err := fs.Glob(os.DirFS(parent), "*/*")
	want := "background-2_1.csv con-1_1.csv gesture-2_1.csv gesture_1.csv rest_1.csv session.json sum-a1-x_1.csv up-2_1.csv up_1.csv"
	if got := strings.ReplaceAll(strings.Join(files, " "), "trials/", ""); got != want || err != nil || !slices.Equal(open(t, dir).Classes(), r.Classes) {
		t.Error(got, err)
	}
	text, err := os.ReadFile(filepath.Join(dir, "sum-a1-x_1.csv"))
	reader := csv.NewReader(strings.NewReader(string(text)))
	reader.Comment = '#'
	rows, failure := reader.ReadAll()
	testkit.NoError(t, errors.Join(err, failure))
	if cell := rows[150][3]; cell != `'=SUM(A1,"x")` {
		t.Errorf("the class is written %s", cell)
	}
}

func TestBadInputIsRefused(t *testing.T) {
	source, dir := &script{end: 9000, value: sine}, t.TempDir()
	for phrase, r := range map[string]record.Recorder{
		"0 classes": {}, "Repetitions": {Repetitions: -1}, "Hold": {Hold: time.Hour}, "Background": {Background: -1},
		"two classes": {Classes: emg.Classes{"rest", "Rest"}}, "printable": {Classes: emg.Classes{"rest", "a\nb"}},
	} {
		testkit.IsError(t, r.Record(t.Context(), source, open(t, dir)), emg.ErrConfig, phrase)
	}
	testkit.IsError(t, short.Record(t.Context(), nil, nil), emg.ErrConfig)
	testkit.IsError(t, new(record.Folder).SetClasses(short.Classes), emg.ErrConfig)

	write := func(name, text string) {
		testkit.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	write("fist_1.csv", "someone's data")
	testkit.IsError(t, short.Record(t.Context(), source, open(t, dir)), fs.ErrExist, "fist_1.csv")
	write("session.json", `{"version":1,"channels":2,"rate":100,"classes":[{"name":"rest","file":"rest"},{"name":"a","file":"../a"}]}`)
	_, err := record.Open(dir)
	testkit.IsError(t, err, dataset.ErrFormat, `"../a"`)
	write("session.json", `{"version":1,"channels":2,"rate":100,"classes":[{"name":"rest","file":"rest"},{"name":"a","file":"fist"}]}`)
	folder := open(t, dir)
	if _, err := folder.Trials(folder.Entries()); err == nil || folder.Entries()[0].Flaws[0] != record.Unreadable {
		t.Error(err, folder.Entries())
	}
}

func TestAFailureToSaveStopsTheRecording(t *testing.T) {
	dir, r := filepath.Join(t.TempDir(), "gone"), short
	r.Repetitions, r.Prompt = 1000, func(record.Prompt) { _ = os.RemoveAll(dir) }
	source := &script{end: 1 << 30, value: sine}
	testkit.IsError(t, r.Record(t.Context(), source, open(t, dir)), fs.ErrNotExist, "saving rest_1.csv")
	if source.at > 1500 {
		t.Errorf("%d samples were read", source.at)
	}
}
