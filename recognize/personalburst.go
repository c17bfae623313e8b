package recognize

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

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

	// These are shares of the way from rest up to the peak of the weakest gesture.
	quietShare = 0.2
	onShare    = 0.42
	offShare   = 0.19
)

// calibrate returns the detector for a wearer. Its baseline is that of the quiet
// moments of all the trials, and so includes the effort of holding the arm ready.
func calibrate(trials []emg.Trial, gestures []emg.Label) (segment.DoubleThreshold, error) {
	d := segment.DoubleThreshold{Window: burstWindow, MinOn: burstMinOn, MinOff: burstMinOff}
	format := trials[0].Format()
	windows := emg.Sliding{Size: emg.Samples(burstWindow, format.Rate), Stride: emg.Samples(sketchHop, format.Rate)}
	stage := emg.Then(windows.Stage(), feature.Set{feature.VAR}.Stage())
	variances := make([][]emg.Vector, len(trials))
	for i, trial := range trials {
		var err error
		if variances[i], err = emg.Collect(stage, trial.Signal); err != nil {
			return d, fmt.Errorf("labelled trial %d: %w", i, err)
		}
	}
	// weakest returns the least, over the gestures, of the median peak of a level.
	weakest := func(level func(emg.Vector) float64) float64 {
		least := math.Inf(1)
		for _, label := range gestures {
			var peaks []float64
			for i, trial := range trials {
				if trial.Label == label {
					peaks = append(peaks, peakLevel(trial, variances[i], level))
				}
			}
			least = min(least, median(peaks))
		}
		return least
	}

	rest := quietVariances(slices.Concat(variances...), weakest(amplitude))
	if !(floats.Min(rest) > 0) {
		return d, fmt.Errorf("%w: every channel is flat in most trials of some gesture; check the sensor", emg.ErrEmpty)
	}
	d.Baseline = segment.Baseline{Rest: rest, Rate: format.Rate}
	ratios := make([]float64, len(rest))
	peak := weakest(func(v emg.Vector) float64 { return math.Sqrt(stat.Mean(floats.DivTo(ratios, v.Values, rest), nil)) })
	const leastOn = 1.5
	d.On = max(leastOn, 1+onShare*(peak-1))
	d.Off = 1 + (d.On-1)*offShare/onShare
	return d, nil
}

// peakLevel returns the highest level of a trial's windows that may hold its gesture.
func peakLevel(trial emg.Trial, windows []emg.Vector, level func(emg.Vector) float64) (peak float64) {
	for _, v := range windows {
		if mayHold(trial, v.Span) {
			peak = max(peak, level(v))
		}
	}
	return peak
}

func mayHold(trial emg.Trial, span emg.Span) bool {
	return trial.Active.Empty() || !trial.Active.Intersect(span).Empty()
}

// quietVariances returns each channel's median variance in the windows that are
// much nearer to the quietest than to an amplitude of peak.
func quietVariances(windows []emg.Vector, peak float64) []float64 {
	lowest := slices.Sorted(slices.Values(mapped(windows, amplitude)))[len(windows)/50]
	limit := lowest + quietShare*max(0, peak-lowest)
	quiet := slices.DeleteFunc(windows, func(v emg.Vector) bool { return amplitude(v) > limit })
	rest := make([]float64, len(quiet[0].Values))
	for c := range rest {
		rest[c] = median(mapped(quiet, func(v emg.Vector) float64 { return v.Values[c] }))
	}
	// Keep a dead or very quiet channel from outweighing the others, and give a
	// sensor that is silent at rest a floor.
	floor := max(stat.Mean(rest, nil), 1e-4*peak*peak)
	for c := range rest {
		rest[c] = 0.9*rest[c] + 0.1*floor
	}
	return rest
}

func amplitude(variances emg.Vector) float64 { return math.Sqrt(stat.Mean(variances.Values, nil)) }

// bursts returns the stage that emits the samples to judge for each burst.
func (m *PersonalModel) bursts(early time.Duration) emg.Stage[emg.Signal, emg.Window] {
	return segment.Gestures{Detector: m.detector, Margin: burstMargin, MaxLength: burstMargin + cmp.Or(early, personalLongest)}.Stage(nil)
}

// strongestBurst returns what a stream would be judged by for the gesture of a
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
