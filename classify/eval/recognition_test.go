package eval_test

import (
	"slices"
	"testing"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func silence(samples int) emg.Signal {
	return emg.Signal{Data: make([]float64, samples), Channels: 1, Rate: 100}
}

func trialOf(label emg.Label, start, end int64) emg.Trial {
	return emg.Trial{Signal: silence(1000), Label: label, Active: emg.Span{Start: start, End: end}}
}

// centred returns decisions with the given time points.
func centred(points []int64, labels ...emg.Label) (ds []emg.Decision) {
	for i, label := range labels {
		ds = append(ds, emg.Decision{Label: label, Span: emg.Span{Start: -5, End: 5}.Shift(points[i])})
	}
	return ds
}

func TestScoreTrial(t *testing.T) {
	type outcome eval.TrialScore
	even := []int64{200, 400, 600, 800, 1000}
	short, long := trialOf(1, 300, 400), trialOf(1, 300, 600)
	for name, c := range map[string]struct {
		truth     emg.Trial
		class     emg.Label
		decisions []emg.Decision
		want      outcome
	}{
		"exactly a quarter": {short, 1, centred([]int64{300, 500}, 0, 1), outcome{true, true, 0.25}},
		"just under":        {short, 1, centred([]int64{299, 500}, 0, 1), outcome{true, false, 200.0 / 801}},
		"one run":           {long, 1, centred(even, 0, 1, 1, 0, 0), outcome{true, true, 600.0 / 700}},
		"from the start":    {long, 2, centred(even, 1, 1, 0, 0, 0), outcome{false, true, 200.0 / 700}},
		"two runs":          {long, 1, centred(even, 0, 1, 0, 1, 0), outcome{true, false, 200.0 / 700}},
		"another beside it": {long, 1, centred(even, 0, 1, 1, 2, 0), outcome{true, false, 600.0 / 700}},
		"unknown beside it": {long, 1, centred(even, -1, 1, 1, 0, 0), outcome{true, false, 600.0 / 700}},
		"the wrong gesture": {long, 2, centred(even, 0, 2, 2, 0, 0), outcome{}},
		"no decisions":      {long, 0, nil, outcome{}},
		"rest":              {trialOf(0, 0, 0), 0, centred(even, 0, 1, 0), outcome{true, true, 0}},
		"rest missed":       {trialOf(0, 0, 0), 1, centred(even, 0, 0, 0), outcome{}},
	} {
		if got, err := eval.ScoreTrial(c.truth, c.class, c.decisions); err != nil || outcome(got) != c.want {
			t.Errorf("%s: got %+v, %v; want %+v", name, got, err, c.want)
		}
	}
}

func TestScoreTrialAgreesWithCountingSamples(t *testing.T) {
	rng := testkit.Rand(1)
	for range 300 {
		start := rng.Int64N(900)
		truth := trialOf(1, start, start+1+rng.Int64N(1000-start))
		var points []int64
		var labels []emg.Label
		for at := 1 + rng.Int64N(300); at <= 1000; at += 1 + rng.Int64N(400) {
			points, labels = append(points, at), append(labels, []emg.Label{0, 0, 1, 1, 1, 2}[rng.IntN(6)])
		}
		both, sizes := 0.0, float64(truth.Active.Len())
		for sample := int64(1); sample <= 1000; sample++ { // from 1, as the data set counts
			if j, _ := slices.BinarySearch(points, sample); labels[min(j, len(labels)-1)] == 1 {
				if sizes++; sample > truth.Active.Start && sample <= truth.Active.End {
					both++
				}
			}
		}
		runs := slices.DeleteFunc(slices.Compact(slices.Clone(labels)), func(l emg.Label) bool { return l == emg.Rest })
		want := eval.TrialScore{Overlap: 2 * both / sizes}
		want.Recognized = slices.Equal(runs, []emg.Label{1}) && want.Overlap >= 0.25
		if got, err := eval.ScoreTrial(truth, 0, centred(points, labels...)); err != nil || got != want {
			t.Fatalf("%v at %v against %v: got %+v, %v; want %+v", labels, points, truth.Active, got, err, want)
		}
	}
}

func TestScoreTrialErrors(t *testing.T) {
	good := trialOf(1, 0, 9)
	for _, c := range []struct {
		truth     emg.Trial
		decisions []emg.Decision
		cause     error
		phrase    string
	}{
		{trialOf(emg.Unknown, 0, 9), nil, emg.ErrLabel, "labelled trials"},
		{trialOf(1, 0, 0), nil, emg.ErrLabel, "set Active"},
		{trialOf(1, 1000, 1100), nil, emg.ErrLabel, "1000 samples"},
		{good, []emg.Decision{{Label: 1}}, emg.ErrConfig, "decision 0"},
		{good, centred([]int64{50, 50}, 1, 1), emg.ErrConfig, "decision 1"},
		{good, centred([]int64{1001}, 1), emg.ErrConfig, "decision 0"},
	} {
		_, err := eval.ScoreTrial(c.truth, 1, c.decisions)
		testkit.IsError(t, err, c.cause, c.phrase)
	}
}

func TestTrialScores(t *testing.T) {
	s := eval.TrialScores{
		{Classified: true, Recognized: true, Overlap: 0.5},
		{Classified: true, Recognized: true, Overlap: 1},
		{Classified: true, Recognized: true}, // rest
		{Classified: true, Overlap: 0.125},
		{},
	}
	if s.Classification() != 0.8 || s.Recognition() != 0.6 || s.Overlap() != 0.75 {
		t.Errorf("got %v, %v and %v", s.Classification(), s.Recognition(), s.Overlap())
	}
	if s = nil; s.Classification()+s.Recognition()+s.Overlap() != 0 {
		t.Error("the scores of no trials are not 0")
	}
}
