package classify_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"testing"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/dtw/elastic"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
)

func oneChannel(values ...float64) emg.Signal {
	return emg.Signal{Data: values, Channels: 1, Rate: 200}
}

func ExampleNearestDTW() {
	signal := func(values ...float64) emg.Signal { return emg.Signal{Data: values, Channels: 1, Rate: 200} }
	model, err := classify.NearestDTW{DTW: dtw.Options{Bound: 5}}.Train(context.Background(), []emg.Trial{
		{Signal: signal(0, 4, 0), Label: 1},       // one burst
		{Signal: signal(0, 4, 0, 4, 0), Label: 2}, // two
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range []emg.Signal{signal(0, 0, 4, 3, 4, 4, 0), signal(0, 5, 5, 1, 0, 0, 4, 0), signal(9, 9)} {
		d, err := model.Classify(s, 0)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(d.Label)
	}
	// Output:
	// 1
	// 2
	// unknown
}

// levelTrials are single samples, so their distances are those along a line.
func levelTrials() (trials []emg.Trial) {
	for i, label := range []emg.Label{3, 2, 2, 3, 1} {
		trials = append(trials, emg.Trial{Signal: oneChannel(float64(i + 1)), Label: label})
	}
	return trials
}

func TestNearestDTWVotes(t *testing.T) {
	for _, c := range []struct {
		name                 string
		neighbors            int
		bound, minConfidence float64
		label                emg.Label
		confidence           float64
	}{
		{"nearest", 0, 0, 1, 3, 1},
		{"a tie goes to the nearest", 4, 0, 0, 3, 0.5},
		{"majority", 3, 0, 0, 2, 2.0 / 3},
		{"doubtful", 3, 0, 0.7, emg.Rest, 2.0 / 3},
		{"one within the bound", 4, 1.5, 0, 3, 0.25},
		{"none within the bound", 4, 0.5, 0.9, emg.Unknown, 1},
	} {
		model, err := classify.NearestDTW{Neighbors: c.neighbors, DTW: dtw.Options{Bound: c.bound}}.Train(t.Context(), levelTrials())
		testkit.NoError(t, err)
		got, err := model.Classify(oneChannel(0), c.minConfidence)
		if want := (emg.Decision{Label: c.label, Confidence: c.confidence, Span: emg.Span{End: 1}}); err != nil || got != want {
			t.Errorf("%s: got %v, %v; want %v", c.name, got, err, want)
		}
	}
}

func TestNearestDTWStage(t *testing.T) {
	model, err := classify.NearestDTW{}.Train(t.Context(), levelTrials())
	testkit.NoError(t, err)
	window := emg.Window{Signal: oneChannel(5, 5.2, 4.9), Start: 1 << 40}
	got, err := emg.Collect(model.Stage(0), window)
	if err != nil || len(got) != 1 || got[0] != (emg.Decision{Label: 1, Confidence: 1, Span: window.Span()}) {
		t.Errorf("got %v, %v", got, err)
	}
	testkit.NoAllocs(t, model.Stage(0), window, emg.Window{Signal: oneChannel(1, 2)})
}

func TestNearestDTWErrors(t *testing.T) {
	train := func(ctx context.Context, neighbors int, trials []emg.Trial) error {
		_, err := classify.NearestDTW{Neighbors: neighbors}.Train(ctx, trials)
		return err
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	testkit.IsError(t, train(cancelled, 1, levelTrials()), context.Canceled)
	testkit.IsError(t, train(t.Context(), 1, nil), emg.ErrEmpty)
	testkit.IsError(t, train(t.Context(), -1, levelTrials()), emg.ErrConfig, "-1 neighbours")
	testkit.IsError(t, train(t.Context(), 6, levelTrials()), emg.ErrConfig, "among 5 trials")
	testkit.IsError(t, train(t.Context(), 1, append(levelTrials(), emg.Trial{Signal: oneChannel(math.NaN())})), emg.ErrNonFinite, "5")

	model, err := classify.NearestDTW{}.Train(t.Context(), levelTrials())
	testkit.NoError(t, err)
	_, err = model.Classify(oneChannel(1), 2)
	testkit.IsError(t, err, emg.ErrConfig, "confidence 2")
	_, err = model.Classify(emg.Signal{Data: []float64{1}, Channels: 1, Rate: 50}, 0)
	testkit.IsError(t, err, emg.ErrRate)
	_, err = (*classify.NearestDTWModel)(nil).Classify(oneChannel(1), 0)
	testkit.IsError(t, err, emg.ErrConfig, "NearestDTW.Train")
}

func TestNearestByAnElasticMeasure(t *testing.T) {
	// DTW cannot tell a long plateau from a short one. ERP charges 4 for each sample more.
	trials := []emg.Trial{{Signal: oneChannel(0, 4, 0), Label: 1}, {Signal: oneChannel(0, 4, 4, 4, 4, 0), Label: 2}}
	config := classify.NearestDTW{Measure: elastic.ERP{Constraint: dtw.Band(3)}, DTW: dtw.Options{Bound: 5}}
	model, err := config.Train(t.Context(), trials)
	testkit.NoError(t, err)
	labels := func(m *classify.NearestDTWModel) (got []float64, err error) {
		for _, s := range []emg.Signal{oneChannel(0, 4, 4, 0), oneChannel(0, 4, 4, 4, 0), oneChannel(0, 4, 4, 4, 4, 4, 4, 0)} {
			d, err := m.Classify(s, 0)
			if err != nil {
				return nil, err
			}
			got = append(got, float64(d.Label))
		}
		return got, nil
	}
	got, err := labels(model)
	testkit.NoError(t, err)
	testkit.AllNear(t, "labels", got, []float64{1, 2, float64(emg.Unknown)}, 0, 0)
	storetest.Check(t, "nearest_measure", model, labels)

	config.DTW.Penalty = 1
	testkit.IsError(t, config.Validate(), emg.ErrConfig, "Measure")
	_, err = classify.NearestDTW{Measure: elastic.MSM{Cost: -1}}.Train(t.Context(), trials)
	testkit.IsError(t, err, emg.ErrConfig, "Cost")
}
