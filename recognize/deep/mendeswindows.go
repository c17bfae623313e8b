package deep

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/semg-go/semg/classify/nn/train"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

// A cropper cuts raw windows out of trials, at any place where they have one label.
type cropper struct {
	size      int // samples in a window
	stretches []stretch
	places    int64 // at which a window can start, in all the stretches
	classes   []emg.Label
	buffers   scratch.Pool[[]float64]
}

type stretch struct {
	emg.Signal
	label emg.Label
	first int64 // the number of its first place
}

// newCropper reports a class that has no window. The names, if there are any,
// say how many gestures there are; otherwise the highest label does.
func newCropper(trials []emg.Trial, size int, names emg.Classes) (*cropper, error) {
	c := &cropper{size: size}
	lowest, highest := emg.Rest, emg.Label(max(len(names)-1, 1))
	for i, trial := range trials {
		if trial.Label < emg.Unknown || len(names) > 0 && int(trial.Label) >= len(names) {
			return nil, fmt.Errorf("training trial %d: %w: %d is neither rest, unknown nor one of the gestures", i, emg.ErrLabel, int(trial.Label))
		}
		lowest, highest = min(lowest, trial.Label), max(highest, trial.Label)
		if trial.Label == emg.Rest || trial.Active.Empty() {
			c.add(trial.Signal, trial.Label)
			continue
		}
		if trial.Active.Start < 0 || trial.Active.End > int64(trial.Len()) {
			return nil, fmt.Errorf("training trial %d: %w: its Active span %v lies outside its %d samples", i, emg.ErrLength, trial.Active, trial.Len())
		}
		// A window counts for the gesture if that fills half of it, or lies within it.
		start, end := int(trial.Active.Start), int(trial.Active.End)
		margin := max(size/2, size-(end-start))
		c.add(trial.Slice(0, start), emg.Rest)
		c.add(trial.Slice(start-margin, end+margin), trial.Label)
		c.add(trial.Slice(end, trial.Len()), emg.Rest)
	}
	slices.Sort(c.classes)
	for label := lowest; label <= highest; label++ {
		if !slices.Contains(c.classes, label) {
			return nil, fmt.Errorf("%w: class %s has no training trial as long as a window of %d samples; rest and each gesture from 1 up need some",
				emg.ErrEmpty, names.Name(label), size)
		}
	}
	return c, nil
}

func (c *cropper) add(s emg.Signal, label emg.Label) {
	if s.Len() < c.size {
		return
	}
	c.stretches = append(c.stretches, stretch{s, label, c.places})
	c.places += int64(s.Len() - c.size + 1)
	if !slices.Contains(c.classes, label) {
		c.classes = append(c.classes, label)
	}
}

// source divides the places into n equal runs, and draws a window from each.
func (c *cropper) source(n int, a Augmentation) train.Source {
	return train.Source{Len: n, Draw: func(item int, rng *rand.Rand, emit func([]float64, emg.Label) error) error {
		place := (int64(item)*c.places + rng.Int64N(c.places)) / int64(n)
		s := c.stretches[sort.Search(len(c.stretches), func(i int) bool { return c.stretches[i].first > place })-1]
		start := int(place - s.first)
		buffer := c.buffers.Get()
		defer c.buffers.Put(buffer)
		*buffer = a.applyRaw(*buffer, s.Slice(start, start+c.size), rng)
		return emit(*buffer, s.label)
	}}
}

// applyRaw is apply for a network that takes the raw signal. A turn by part of an
// electrode blends the powers of two channels.
func (a Augmentation) applyRaw(dst []float64, src emg.Signal, rng *rand.Rand) []float64 {
	dst = scratch.Resize(dst, len(src.Data))
	n, level := src.Channels, a.Gain*rng.NormFloat64()
	turn := a.Rotation * rng.NormFloat64()
	whole := math.Floor(turn)
	for c := range n {
		gain := math.Exp(level + a.ChannelGain*rng.NormFloat64())
		near := ((c+int(whole))%n + n) % n
		far := (near + 1) % n
		ofNear, ofFar := gain*math.Sqrt(1-(turn-whole)), gain*math.Sqrt(turn-whole)
		for at := 0; at < len(dst); at += n {
			dst[at+c] = ofNear*src.Data[at+near] + ofFar*src.Data[at+far]
		}
	}
	return dst
}
