package deep

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/classify/nn/train"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/recognize/internal/levels"
)

// A corpus is the training trials, as levels.
type corpus struct {
	preset recognize.General
	format emg.Format
	shape  nn.Shape
	floor  float64
	labels []emg.Label // in order
	trials []levels.Trial
	moves  []bool // by channel: whether it does in any trial
}

func (c *corpus) add(trial emg.Trial) (err error) {
	if len(c.trials) == 0 {
		c.format = trial.Format()
		if c.shape, err = c.preset.Shape(c.format); err != nil {
			return err
		}
	}
	measured, err := levels.Measure(trial, c.format)
	if err != nil {
		return err
	}
	if names := len(c.preset.Classes); names > 0 && int(trial.Label) >= names {
		return fmt.Errorf("%w: Classes has %d names, and none for label %v; its first names rest", emg.ErrLabel, names, trial.Label)
	}
	if at, known := slices.BinarySearch(c.labels, trial.Label); !known {
		c.labels = slices.Insert(c.labels, at, trial.Label)
	}
	c.trials, c.moves = append(c.trials, measured), scratch.Resize(c.moves, trial.Channels)
	for i := 0; i < len(trial.Data) && slices.Contains(c.moves, false); i++ {
		c.moves[i%trial.Channels] = c.moves[i%trial.Channels] || trial.Data[i] != trial.Data[i%trial.Channels]
	}
	return nil
}

func (c *corpus) prepare() error {
	if !slices.Max(c.labels).IsGesture() {
		return fmt.Errorf("%w: none of the %d training trials is of a gesture; label gestures from 1 up", emg.ErrEmpty, len(c.trials))
	}
	if c.floor = levels.Floor(c.trials); c.floor == 0 {
		return fmt.Errorf("%w: every channel of every training trial is constant", emg.ErrEmpty)
	}
	if flat := slices.Index(c.moves, false); flat >= 0 {
		return fmt.Errorf("%w: channel %d is flat in every trial; check its electrode, or leave it out with filter.Channels", emg.ErrChannels, flat)
	}
	for i := range c.trials {
		c.trials[i].Prepare(c.floor)
	}
	if label, weaker := levels.WeakerThanRest(c.trials); weaker {
		return fmt.Errorf("%w: rest is stronger than class %s; label 0 must be the relaxed arm, so check the labels", emg.ErrLabel, c.preset.Classes.Name(label))
	}
	return nil
}

// source returns the windows that the networks learn from.
func (c *corpus) source(a Augmentation) train.Source {
	const (
		backgroundShare, seamShare, pairShare = 0.25, 0.1, 0.25
		nearby                                = 40 // trials, which are likely to be one person's
	)
	var variation levels.Variation
	if a != (Augmentation{}) {
		variation = levels.Variation{Gain: a.Gain, ChannelGain: a.ChannelGain, Turn: a.Rotation, Pace: 0.2, Contrast: 0.2, Noisy: 0.3, Dead: 0.3}
	}
	var drawers scratch.Pool[levels.Drawer]
	trials, background := levels.Separate(c.trials)
	view := levels.View{Frames: c.shape.Width}
	return train.Source{
		Len: min(max(8*len(trials), 1500), 100_000),
		Draw: func(_ int, rng *rand.Rand, emit func([]float64, emg.Label) error) error {
			d := drawers.Get()
			defer drawers.Put(d)
			if background != nil && rng.Float64() < backgroundShare {
				return emit(d.DrawBackground(background, view, variation, rng))
			}
			i := rng.IntN(len(trials))
			first, end := max(i-nearby, 0), min(i+nearby, len(trials))
			switch next, chance := trials[first+rng.IntN(end-first)], rng.Float64(); {
			case a == Augmentation{}:
			case chance < seamShare:
				return emit(d.DrawSeam(trials[i], next, view, variation, rng))
			case chance < seamShare+pairShare && trials[i].Label.IsGesture() && next.Label.IsGesture():
				return emit(d.DrawPair(trials[i], next, view, variation, rng))
			}
			return emit(d.Draw(trials[i], view, variation, rng))
		},
	}
}
