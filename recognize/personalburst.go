package recognize

import (
	"cmp"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/segment"
)

// How Personal finds bursts. The values were chosen on other people than those
// whose accuracy is reported.
const (
	personalSlowest  = 20 // Hz
	personalEarliest = 200 * time.Millisecond
	personalLongest  = 5 * time.Second

	burstWindow = 150 * time.Millisecond
	burstMargin = burstWindow / 2
	burstMinOn  = 100 * time.Millisecond
	burstMinOff = 280 * time.Millisecond
)

func mayHold(trial emg.Trial, span emg.Span) bool {
	return trial.Active.Empty() || !trial.Active.Intersect(span).Empty()
}

// bursts returns the stage that emits the samples to classify for each burst.
func (m *PersonalModel) bursts(early time.Duration) emg.Stage[emg.Signal, emg.Window] {
	return segment.Gestures{Detector: m.detector, Margin: burstMargin, MaxLength: burstMargin + cmp.Or(early, personalLongest)}.Stage(nil)
}

// strongestBurst returns what a stream would be classified by for the gesture of a
// valid trial, or an empty window.
func (m *PersonalModel) strongestBurst(trial emg.Trial) (best emg.Window, err error) {
	most := 0.0
	err = emg.Run(m.bursts(0), trial.Signal, func(w emg.Window) error {
		variances, err := feature.Set{feature.VAR}.Extract(nil, w.Signal)
		if energy := floats.Sum(variances) * float64(w.Len()); energy > most && mayHold(trial, w.Span()) {
			best, most = emg.Window{Signal: trial.Signal}.Cut(w.Span()), energy
		}
		return err
	})
	if err != nil || m.preset.Early == 0 || best.Len() == 0 {
		return best, err
	}
	err = emg.Run(m.bursts(m.preset.Early), trial.Signal, func(w emg.Window) error {
		if w.Start == best.Start {
			best = emg.Window{Signal: trial.Signal}.Cut(w.Span())
		}
		return nil
	})
	return best, err
}

func mapped[T any](items []T, value func(T) float64) []float64 {
	values := make([]float64, len(items))
	for i, item := range items {
		values[i] = value(item)
	}
	return values
}

// median sorts the values and returns the middle one, or the higher of two.
func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}
