package main

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/command/clitest"
	"github.com/semg-go/semg/internal/testkit"
)

// output is the JSON that other programs read.
type output struct {
	Classification, Recognition float64
	Parameters                  int
	Synthetic                   bool
	Stream                      struct {
		Hits, Pairs float64
		Everyday    struct{ Count, Bound float64 }
	}
}

func TestSyntheticPeople(t *testing.T) {
	if testing.Short() {
		t.Skip("it trains three networks")
	}
	file := filepath.Join(t.TempDir(), "general.semg")
	pictures := t.TempDir()
	trained := clitest.JSON[output](t, program(), "-save", file, "-epochs", "4", "-plot", pictures)
	clitest.Drew(t, pictures, "training.png", "trial.png")
	if !trained.Synthetic || trained.Classification < 75 || trained.Recognition < 70 || trained.Stream.Hits < 70 || trained.Stream.Pairs < 50 || trained.Parameters >= 100_000 {
		t.Errorf("got %+v", trained)
	}
	if loaded := clitest.JSON[output](t, program(), "-model", file); loaded != trained {
		t.Errorf("the saved model gives %+v, and the trained one gave %+v", loaded, trained)
	}
	turned := clitest.JSON[output](t, program(), "-model", file, "-roll", "3")
	adapted := clitest.JSON[output](t, program(), "-model", file, "-roll", "3", "-adapt", "1")
	if turned.Classification > 50 || adapted.Classification < 75 {
		t.Errorf("a turned band gives %+v, and after adapting %+v", turned, adapted)
	}
	if drowned := clitest.JSON[output](t, program(), "-model", file, "-dead", "-noise", "1e5"); drowned.Stream.Hits > 40 {
		t.Errorf("a signal drowned in noise gives %+v", drowned)
	}
	if text := clitest.Text(t, program(), "-model", file); !strings.Contains(text, "not adapted, on synthetic data") {
		t.Errorf("got\n%s", text)
	}
}

func TestRecordedPeople(t *testing.T) {
	if testing.Short() {
		t.Skip("it trains three networks")
	}
	people := testkit.Shared(t, "data/epn-study/trainingJSON")
	everyday := func(person string) string {
		return filepath.Join(testkit.Shared(t, "data/myo-disco"), person, "everyday", "w*")
	}
	got := clitest.JSON[output](t, program(), "-train", filepath.Join(people, "user1"), "-data", filepath.Join(people, "user2"), "-epochs", "4", "-adapt", "2",
		"-quick", "-background", everyday("p01"), "-everyday", everyday("p02"))
	if got.Synthetic || got.Stream.Hits < 60 || got.Stream.Everyday.Bound <= got.Stream.Everyday.Count || got.Classification < 70 || got.Recognition < 60 {
		t.Errorf("got %+v", got)
	}
}

func TestWearer(t *testing.T) {
	trial := func(label emg.Label, first float64) emg.Trial {
		return emg.Trial{Signal: emg.Signal{Data: []float64{first, 0, 0}, Channels: 3}, Label: label, Active: emg.Span{End: 1}}
	}
	w, trials := wearer{Adapt: 1, Roll: -1}, []emg.Trial{trial(0, 1), trial(1, 2), trial(1, 3), trial(emg.Unknown, 4), trial(2, 5)}
	w.turn(trials)
	var data []float64
	for _, chosen := range w.first(trials) {
		if data = append(data, chosen.Data...); !chosen.Active.Empty() {
			t.Error("a trial kept its span")
		}
	}
	if !slices.Equal(data, []float64{0, 0, 2, 0, 0, 5}) {
		t.Errorf("got %v", data)
	}
}

func TestFailures(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "missing")
	clitest.Fails(t, program(), 2, "give -train or -model", "-data", missing)
	clitest.Fails(t, program(), 2, "takes the place of training", "-model", missing, "-epochs", "1")
	clitest.Fails(t, program(), 2, "-noise NaN", "-noise", "NaN")
	clitest.Fails(t, program(), 1, "-background: no file matches", "-background", missing)
	clitest.Fails(t, program(), 1, "-everyday: no file matches", "-everyday", missing)
	clitest.Fails(t, program(), 2, "-adapt -1", "-adapt", "-1")
	clitest.Fails(t, program(), 2, "-epochs -1", "-epochs", "-1")
	clitest.Fails(t, program(), 2, "window of 1ms", "-window", "1ms")
	clitest.Fails(t, program(), 1, "-save", "-save", filepath.Join(missing, "general.semg"))
	clitest.Fails(t, program(), 1, "missing", "-train", missing)
	clitest.Fails(t, program(), 1, "missing", "-model", missing)
}
