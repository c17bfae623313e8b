package segment

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/numeric"
)

// These are shares of the way from rest up to the peak of the weakest gesture.
const (
	quietShare = 0.2
	onShare    = 0.42
	offShare   = 0.19
)

// Calibrate returns d with the baseline and both thresholds that suit one wearer's
// labelled trials. Set Window first. It measures variance, and so refuses TeagerKaiser.
//
// The baseline is that of the quiet moments of all the trials, and so includes the
// effort of holding the arm ready. On is 42% of the way from there to the median
// peak of the weakest gesture, and at least 1.5; Off is at 19%. A peak is sought in
// a trial's Active span if it has one. Trials labelled emg.Unknown are passed over.
func (d DoubleThreshold) Calibrate(trials []emg.Trial) (DoubleThreshold, error) {
	rest, peak, err := d.restAndPeak(trials)
	if err != nil {
		return DoubleThreshold{}, err
	}
	d.Baseline.Rest, d.Baseline.Rate = rest, trials[slices.IndexFunc(trials, func(t emg.Trial) bool { return t.Label.IsGesture() })].Rate
	const leastOn = 1.5
	d.On = max(leastOn, 1+onShare*(peak-1))
	d.Off = 1 + (d.On-1)*offShare/onShare
	return d, nil
}

// restAndPeak returns each channel's variance at rest, and the level of the weakest
// gesture in multiples of that.
func (d DoubleThreshold) restAndPeak(trials []emg.Trial) (rest []float64, peak float64, err error) {
	c, err := d.measure(trials)
	if err != nil {
		return nil, 0, err
	}
	if rest = c.rest(); !(floats.Min(rest) > 0) {
		return nil, 0, fmt.Errorf("%w: every channel is flat in most trials of some gesture; check the sensor", emg.ErrEmpty)
	}
	ratios := make([]float64, len(rest))
	return rest, c.weakest(func(variances []float64) float64 { return amplitude(floats.DivTo(ratios, variances, rest)) }), nil
}

// calibration has each channel's variance in the windows of some trials.
type calibration struct {
	all      [][]float64
	gestures map[emg.Label][][][]float64 // by trial, those that may hold its gesture
}

func (d DoubleThreshold) measure(trials []emg.Trial) (calibration, error) {
	c := calibration{gestures: make(map[emg.Label][][][]float64)}
	if d.TeagerKaiser {
		return c, fmt.Errorf("%w: Calibrate measures variance; with TeagerKaiser, use Fit and set the thresholds", emg.ErrConfig)
	}
	var format emg.Format
	for i, trial := range trials {
		if trial.Label == emg.Unknown {
			continue
		}
		windows, err := d.variances(&format, trial.Signal)
		if err != nil {
			return c, fmt.Errorf("trial %d: %w", i, err)
		}
		var marked [][]float64
		for _, v := range windows {
			if c.all = append(c.all, v.Values); trial.Active.Empty() || !trial.Active.Intersect(v.Span).Empty() {
				marked = append(marked, v.Values)
			}
		}
		if trial.Label.IsGesture() {
			c.gestures[trial.Label] = append(c.gestures[trial.Label], marked)
		}
	}
	if len(c.gestures) == 0 || len(c.all) == 0 {
		return c, fmt.Errorf("%w: no trial of a gesture lasts for a Window; label gestures from 1 up", emg.ErrEmpty)
	}
	return c, nil
}

// variances measures windows that are a third of their length apart.
func (d DoubleThreshold) variances(format *emg.Format, src emg.Signal) ([]emg.Vector, error) {
	if err := admit(format, src); err != nil {
		return nil, err
	}
	g := d.gauge()
	size, err := bufferSamples(g.field, g.window, *format, 2)
	if err != nil {
		return nil, err
	}
	windows := emg.Sliding{Size: size, Stride: max(1, samples(g.window/3, src.Rate))}
	return emg.Collect(emg.Then(windows.Stage(), feature.Set{feature.VAR}.Stage()), src)
}

// weakest returns the least, over the gestures, of the median peak of a level.
func (c calibration) weakest(level func(variances []float64) float64) float64 {
	least := math.Inf(1)
	for trials := range maps.Values(c.gestures) {
		least = min(least, numeric.MedianOf(trials, func(windows [][]float64) (peak float64) {
			for _, v := range windows {
				peak = max(peak, level(v))
			}
			return peak
		}))
	}
	return least
}

// rest returns each channel's median variance in the windows that are much nearer
// to the quietest than to the peak of the weakest gesture.
func (c calibration) rest() []float64 {
	peak, lowest := c.weakest(amplitude), sortedValues(c.all, amplitude)[len(c.all)/50]
	limit := lowest + quietShare*max(0, peak-lowest)
	quiet := slices.DeleteFunc(slices.Clone(c.all), func(v []float64) bool { return amplitude(v) > limit })
	rest := make([]float64, len(quiet[0]))
	for channel := range rest {
		rest[channel] = numeric.MedianOf(quiet, func(v []float64) float64 { return v[channel] })
	}
	// Keep a dead or very quiet channel from outweighing the others, and give a
	// sensor that is silent at rest a floor.
	floor := max(stat.Mean(rest, nil), 1e-4*peak*peak)
	for channel := range rest {
		rest[channel] = 0.9*rest[channel] + 0.1*floor
	}
	return rest
}

func amplitude(variances []float64) float64 { return math.Sqrt(stat.Mean(variances, nil)) }

func sortedValues[T any](items []T, value func(T) float64) []float64 {
	values := make([]float64, len(items))
	for i, item := range items {
		values[i] = value(item)
	}
	slices.Sort(values)
	return values
}
