package epnscore

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/semg-go/semg/dataset/epn"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// spelled returns a trial whose samples are the labels that echo gives them.
func spelled(label emg.Label, digits string) emg.Trial {
	trial := emg.Trial{Signal: emg.Signal{Channels: 1, Rate: 10}, Label: label, Active: emg.Span{Start: 4, End: 24}}
	for _, digit := range digits {
		trial.Data = append(trial.Data, float64(digit-'0'), float64(digit-'0'))
	}
	return trial
}

func echo() emg.Stage[emg.Signal, emg.Decision] {
	return emg.Then(emg.Sliding{Size: 2, Stride: 2}.Stage(), emg.Map(func(w emg.Window) (emg.Decision, error) {
		return emg.Decision{Label: emg.Label(w.Data[0]), Confidence: 1, Span: w.Span()}, nil
	}))
}

func TestScoresAreMeansOverPeople(t *testing.T) {
	short := spelled(1, "1")
	short.Data, short.Active = short.Data[:1], emg.Span{End: 1}
	people := []epn.Person{
		{Name: "a", Testing: []emg.Trial{
			spelled(1, "00111111111100"), // clean
			spelled(2, "00222212222200"), // one slip, which any filter mends
			spelled(1, "03311111111100"), // a false start, which the printed filter keeps
			short,
		}},
		{Name: "b", Testing: []emg.Trial{spelled(emg.Rest, "00000000000000"), spelled(emg.Unknown, "00111100")}},
		{Name: "c", Testing: []emg.Trial{spelled(emg.Unknown, "00111100")}},
	}
	recognised := map[string]float64{"none": 25, "paper": 50, "trial": 75, "latch": 75}
	for _, post := range Posts {
		var s Scores
		for _, p := range people {
			responses, err := Recognizer{echo, post.Value}.Respond(t.Context(), p.Testing)
			testkit.NoError(t, err)
			testkit.NoError(t, s.Add(p, responses))
		}
		if want := (Score{(75 + 100) / 2.0, (recognised[post.Name] + 100) / 2}); *s.Score != want || len(s.Subjects) != 2 || s.Unlabelled != 2 {
			t.Errorf("%v: got %+v of %+v, want %+v", post, s.Score, s, want)
		}
		if text := s.Table("Echo"); !strings.Contains(text, "2 trials have no label") || !strings.Contains(text, "87.5%") {
			t.Errorf("got\n%s", text)
		}
	}
}

func TestNoScoreIsNotAScoreOfZero(t *testing.T) {
	text, err := json.Marshal(Scores{Unlabelled: 3})
	if err != nil || strings.Contains(string(text), "classification") || strings.Contains(new(Scores).Table(""), "%") {
		t.Errorf("got %s, %v", text, err)
	}
}

func TestFindPrefersTheCohort(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"trainingJSON/user1/user1.json", "trainingJSON/user2/user2.json", "testingJSON/user1/user1.json"} {
		testkit.NoError(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o755))
		testkit.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte("{}"), 0o644))
	}
	people, err := Find(dir, epn.TestingCohort)
	testkit.NoError(t, err)
	if len(people) != 1 || !people.Has(epn.Person{Name: "user1", Cohort: epn.TestingCohort}) || people.Has(epn.Person{Name: "user1", Cohort: epn.TrainingCohort}) {
		t.Errorf("got %v", people)
	}
	if people, err = Find(filepath.Join(dir, "trainingJSON"), epn.TestingCohort); err != nil || len(people) != 2 {
		t.Errorf("got %v, %v", people, err)
	}
}

func TestSyntheticPeopleAllDiffer(t *testing.T) {
	var firsts []float64
	people := slices.Concat(Synthetic(epn.TrainingCohort, 2, 1), Synthetic(epn.TestingCohort, 2, 1))
	visit := func(p epn.Person) error {
		firsts = append(firsts, p.Training[0].Data[0], p.Testing[0].Data[0])
		return nil
	}
	testkit.NoError(t, people.Each(t.Context(), nil, visit))
	if slices.Sort(firsts); len(slices.Compact(firsts)) != 8 {
		t.Errorf("the recordings begin with %v", firsts)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	testkit.IsError(t, people.Each(ctx, nil, visit), context.Canceled)
}
