package segment_test

import (
	"testing"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/segment"
)

func TestSavedDetectorsOpen(t *testing.T) {
	trials, stream := storetest.Trials(), storetest.Stream()
	rest := trials[0].Signal
	for name, detector := range map[string]segment.Detector{
		"double-threshold": segment.DoubleThreshold{},
		"teager-kaiser":    storetest.Must(segment.DoubleThreshold{TeagerKaiser: true, On: 5, MinOff: -1}.Fit(rest)),
		"variance":         storetest.Must(segment.Genetic{Population: 8, Generations: 3}.Train(t.Context(), trials)),
		"variance-fitted":  storetest.Must(segment.Variance{MinChannels: 2, MinOn: 50 * time.Millisecond}.Fit(rest)),
		"knn":              storetest.Must(segment.KNN{}.Train(t.Context(), trials)),
		"spectral":         segment.Spectral{},
		"level":            segment.Level{Threshold: 0.2, MinOff: 100 * time.Millisecond},
	} {
		storetest.Check(t, name, detector, func(d segment.Detector) (numbers []float64, err error) {
			err = emg.Run(d.Events(), stream, func(e segment.Event) error {
				numbers = append(numbers, float64(e.At), float64(e.Seen))
				return nil
			})
			return numbers, err
		})
	}

	places := func(stage emg.Stage[emg.Signal, emg.Window]) (numbers []float64, err error) {
		err = emg.Run(stage, stream, func(w emg.Window) error {
			numbers = append(numbers, float64(w.Start), float64(w.Len()))
			return nil
		})
		return numbers, err
	}
	storetest.Check(t, "gestures", segment.Gestures{Margin: 50 * time.Millisecond},
		func(g segment.Gestures) ([]float64, error) { return places(g.Stage(nil)) })
	storetest.Check(t, "carry-over", segment.CarryOver{Detector: segment.Level{Threshold: 0.2, MinOff: 100 * time.Millisecond}},
		func(c segment.CarryOver) ([]float64, error) { return places(c.Stage()) })

	storetest.Refused(t, segment.KNN{}, "not trained")
	storetest.Refused(t, segment.Variance{Group: time.Hour}, "at most a minute")
}
