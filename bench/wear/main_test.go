package main

import (
	"encoding/json"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/semg-go/semg/dataset/myostream"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func scored(t *testing.T, args ...string) (r report) {
	t.Helper()
	var out strings.Builder
	testkit.NoError(t, run(t.Context(), append(args, "-json"), &out, io.Discard))
	testkit.NoError(t, json.Unmarshal([]byte(out.String()), &r))
	return r
}

func TestATurnedBandDefeatsAFixedClassifier(t *testing.T) {
	r := scored(t, "-recogniser", "hudgins", "-run", "clean|turned", "-people", "2")
	if !r.Synthetic || len(r.Protocols) != 2 || r.Protocols["clean"].Mean["held"] < 85 || r.Protocols["turned"].People["synthetic 2"]["held"] > 50 {
		t.Errorf("clean %+v, turned %+v", r.Protocols["clean"], r.Protocols["turned"])
	}
}

func TestFiguresAreMeansOverPeople(t *testing.T) {
	r := report{Recogniser: "x"}
	for i, person := range []string{"a", "a", "a", "b"} {
		r.add(result{"same", person, []figure{{"held", []float64{10, 20, math.NaN(), 45}[i]}}})
	}
	var out strings.Builder
	testkit.NoError(t, r.writeTable(&out, true))
	if got := strings.Join(strings.Fields(out.String()), " "); got != "x on recordings protocol people held same 2 30.0 a 15.0 b 45.0" {
		t.Error(got)
	}
}

func TestTrialsRunFromMidRestToMidRest(t *testing.T) {
	r := myostream.Recording{Signal: emg.Signal{Data: make([]float64, 110), Channels: 1, Rate: 1}, Label: 2}
	for i := range int64(5) {
		r.Cues = append(r.Cues, emg.Decision{Span: emg.Span{Start: 20*i + 10, End: 20*i + 20}})
	}
	trials, err := cut(r)
	testkit.NoError(t, err)
	for _, trial := range trials {
		if len(trials) != 5 || trial.Len() != 20 || trial.Active != (emg.Span{Start: 5, End: 15}) || trial.Label != 2 {
			t.Errorf("%d samples, active on %v", trial.Len(), trial.Active)
		}
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for phrase, args := range map[string][]string{
		"no recogniser": {"-recogniser", "nobody"}, "nothing was scored": {"-data", t.TempDir()}, "regexp": {"-run", "("}, "unexpected": {"folder"},
	} {
		if err := run(t.Context(), args, io.Discard, io.Discard); err == nil || !strings.Contains(err.Error(), phrase) {
			t.Errorf("%v: %v", args, err)
		}
	}
}
