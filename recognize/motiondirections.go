package recognize

import (
	"context"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/postproc"
	"github.com/semg-go/semg/regress"
)

// TrainDirections learns proportional control of several outputs at once from plain
// trials of rest and of each gesture, held at a comfortable force. A gesture at that
// force gives its direction, such as {1, 0} for right and {0, -1} for down, and a weaker
// one gives less. Nil directions give each gesture an output of its own, in label order.
//
// It learns from the trials' Active spans, or the whole of a trial that has none. The
// signals of muscles add up, so it also learns from their windows scaled and added in
// pairs whose directions are at right angles. Memory must not be positive.
func (m Motion) TrainDirections(ctx context.Context, trials []emg.Trial, directions map[emg.Label][]float64) (*MotionModel, error) {
	if m.Memory > 0 {
		return nil, fmt.Errorf("%w: trials of directions teach no history; leave Memory unset, and smooth in Post", emg.ErrConfig)
	}
	gestures, err := directedGestures(trials, directions)
	if err != nil {
		return nil, err
	}
	if m.Post == nil {
		m.Post = directionPost(gestures)
	}
	model, windows, err := m.frontEnd(ctx, trials, len(gestures[0].direction))
	if err != nil {
		return nil, err
	}
	byLabel := map[emg.Label][]emg.Window{}
	for i, t := range trials {
		byLabel[t.Label] = append(byLabel[t.Label], windows[i]...)
	}
	mix, err := newMixer(gestures, byLabel)
	if err != nil {
		return nil, err
	}
	const examples = 8000
	set := regress.Set{Targets: make([][]float64, examples)}
	set.Vectors, err = model.extract(ctx, examples, func(i int) (window emg.Signal) {
		window, set.Targets[i] = mix.draw(i)
		return window
	})
	if err != nil {
		return nil, err
	}
	if m.Regressor == nil {
		m.Regressor = regress.TrainerOf(regress.Network{Hidden: []int{64, 32}, Noise: 0.1, Epochs: 20}.Train)
	}
	return m.fit(ctx, model, set)
}

// A directedGesture is a gesture with its direction and its windows.
type directedGesture struct {
	label     emg.Label
	direction []float64
	windows   []emg.Window
	efforts   []float64 // of each window: its amplitude above rest, as a share of the median
}

// directedGestures returns the gestures of some trials in label order, without windows.
func directedGestures(trials []emg.Trial, directions map[emg.Label][]float64) (gestures []directedGesture, _ error) {
	present := map[emg.Label]bool{}
	for _, t := range trials {
		present[t.Label] = true
	}
	labels := slices.DeleteFunc(slices.Sorted(maps.Keys(present)), func(l emg.Label) bool { return !l.IsGesture() })
	if !present[emg.Rest] || len(labels) == 0 {
		return nil, fmt.Errorf("%w: it needs trials of rest and of one gesture or more", emg.ErrEmpty)
	}
	for _, label := range slices.Sorted(maps.Keys(directions)) {
		if !slices.Contains(labels, label) {
			return nil, fmt.Errorf("%w: class %v has a direction, but is no gesture of the trials", emg.ErrLabel, label)
		}
	}
	for i, label := range labels {
		direction := directions[label]
		if len(directions) == 0 {
			direction = make([]float64, len(labels))
			direction[i] = 1
		} else if len(direction) == 0 {
			return nil, fmt.Errorf("%w: class %v has no direction; give it one, or leave its trials out", emg.ErrLabel, label)
		}
		gestures = append(gestures, directedGesture{label: label, direction: direction})
		if err := emg.ValidateVector(direction, len(gestures[0].direction)); err != nil {
			return nil, fmt.Errorf("the direction of class %v: %w", label, err)
		}
	}
	return gestures, nil
}

// directionPost smooths the outputs, holds them at 0 at rest, and keeps each within the
// range of the directions.
func directionPost(gestures []directedGesture) []Smoother {
	n := len(gestures[0].direction)
	band, clamp := postproc.DeadBand{Width: make([]float64, n)}, postproc.Clamp{Low: make([]float64, n), High: make([]float64, n)}
	for _, g := range gestures {
		for k, v := range g.direction {
			band.Width[k], clamp.Low[k], clamp.High[k] = max(band.Width[k], math.Abs(v)/10), min(clamp.Low[k], v), max(clamp.High[k], v)
		}
	}
	return []Smoother{postproc.Smoothing{Size: 3}, band, clamp}
}

// A mixer makes examples by adding scaled windows.
type mixer struct {
	rest     []emg.Window
	gestures []directedGesture
}

func newMixer(gestures []directedGesture, windows map[emg.Label][]emg.Window) (*mixer, error) {
	m := &mixer{windows[emg.Rest], gestures}
	if len(m.rest) == 0 {
		return nil, fmt.Errorf("%w: no trial of rest is as long as a window", emg.ErrTooShort)
	}
	_, rest := windowPowers(m.rest)
	for i := range gestures {
		g := &gestures[i]
		if g.windows = windows[g.label]; len(g.windows) == 0 {
			return nil, fmt.Errorf("%w: no trial of class %v is as long as a window", emg.ErrTooShort, g.label)
		}
		powers, usual := windowPowers(g.windows)
		if usual <= 1.1*rest {
			return nil, fmt.Errorf("%w: class %v is no stronger than rest; check the labels, or mark its Active spans", emg.ErrLabel, g.label)
		}
		for _, power := range powers {
			g.efforts = append(g.efforts, math.Sqrt(max(0, power-rest)/(usual-rest)))
		}
	}
	return m, nil
}

// windowPowers returns the summed variance of the channels in each window, and the median.
func windowPowers(windows []emg.Window) (powers []float64, median float64) {
	for _, w := range windows {
		_, d := channelMoments(w.Signal)
		powers = append(powers, floats.Dot(d, d))
	}
	return powers, slices.Sorted(slices.Values(powers))[len(powers)/2]
}

// draw returns example i. Of eight, one is rest, three are one gesture and four try for two.
func (m *mixer) draw(i int) (window emg.Signal, targets []float64) {
	rng := rand.New(rand.NewPCG(uint64(i), 0))
	rest := m.rest[rng.IntN(len(m.rest))].Signal
	window, targets = rest.Clone(), make([]float64, len(m.gestures[0].direction))
	// Each window brings the noise of rest with it, so rest only makes up what is lacking.
	mean, _ := channelMoments(rest)
	for at := range window.Len() {
		copy(window.Sample(at), mean)
	}
	lacking := 1.0
	for range min(i%8, 1) + i%8/4 {
		g := m.gestures[rng.IntN(len(m.gestures))]
		if floats.Dot(g.direction, targets) != 0 {
			continue
		}
		w, gain := rng.IntN(len(g.windows)), 0.1+1.3*rng.Float64()
		addVariation(window, gain, g.windows[w].Signal)
		floats.AddScaled(targets, gain*g.efforts[w], g.direction)
		lacking -= gain * gain
	}
	addVariation(window, math.Sqrt(max(lacking, 0)), rest)
	return window, targets
}

// addVariation adds to dst a multiple of src less its mean.
func addVariation(dst emg.Signal, gain float64, src emg.Signal) {
	mean, _ := channelMoments(src)
	for i, v := range src.Data {
		dst.Data[i] += gain * (v - mean[i%src.Channels])
	}
}
