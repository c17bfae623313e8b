// Package templates names the bursts of a stream by those that a wearer has taught,
// for the personal recogniser. A [Set] is what was taught, and a [Matcher] follows
// one stream.
//
// Package accept has the rule that takes a burst for a command, and docs/personal.md
// says how that and the constants here were chosen.
package templates

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/accept"
	"github.com/semg-go/semg/internal/numeric"
	"github.com/semg-go/semg/internal/parallel"
	"github.com/semg-go/semg/segment"
)

const (
	envelopeWeight = 0.6 // of the DTW distance against that of the vectors, as a power
	ldaShrinkage   = 0.5
	ldaSlip        = 0.4 // the turn, each way, of further examples for the LDA
	// usualSpread is the distance between trials of a gesture that is usual at 8
	// channels. A wearer's own rests on few trials, and counts for spreadTrust.
	usualSpread = 0.7
	spreadTrust = 0.5
)

// An Example is the burst of one trial of a gesture. A fresh one counts twice.
type Example struct {
	segment.Burst
	Label emg.Label
	Fresh bool
}

// A Set is the gestures and the background of one wearer. It is immutable.
type Set struct {
	channels     int
	floor, quiet float64   // the variance at rest: the mean, and that of a quiet channel
	baselines    []float64 // each channel's usual level around a burst
	examples     []Example
	sketches     []sketch // of each example
	gestures     []gesture
	ring         *placements        // nil if the channels are not searched as one
	lda          *classify.LDAModel // nil if there is one gesture
	spread       float64            // the usual distance from a trial to the others of its gesture
	background   emg.Signal         // a log envelope; may be empty
	tuning       accept.Tuning
}

// A gesture has the medians over its examples.
type gesture struct {
	label                           emg.Label
	examples                        []int // with each fresh one twice
	effort, seconds, peak, standing float64
}

// Train keeps the examples, of which there must be some. The rest is each
// channel's variance at rest, and isRing says that the channels are one.
func Train(ctx context.Context, examples []Example, background []emg.Signal, rest []float64, isRing bool) (*Set, error) {
	s := &Set{channels: examples[0].Channels, floor: stat.Mean(rest, nil), examples: examples, sketches: make([]sketch, len(examples))}
	s.quiet, s.tuning = slices.Sorted(slices.Values(rest))[len(rest)/4], accept.From(ctx)
	sketchers := make([]*sketcher, parallel.Workers(len(examples)+len(background)))
	for i := range sketchers {
		sketchers[i] = newSketcher(s.channels, s.floor)
	}
	if isRing && s.channels >= fewestInRing && sketchers[0].group == s.channels {
		s.ring = newPlacements(s.channels)
	}
	levels := make([]emg.Signal, len(background))
	err := parallel.For(ctx, len(examples)+len(background), len(sketchers), nil, func(worker, i int) (err error) {
		k := sketchers[worker]
		if j := i - len(examples); j >= 0 {
			levels[j], err = k.appendLevels(nil, k.scale(background[j], 1, 0))
			return err
		}
		if err := k.sketch(&s.sketches[i], examples[i].Burst, 1, 0); err != nil {
			return err
		}
		return k.addWindows(&s.sketches[i], examples[i].Burst, 1, 0)
	})
	if err != nil {
		return nil, err
	}
	for _, l := range levels {
		s.background, s.background.Data = l, append(s.background.Data, l.Data...)
	}
	s.summarise()
	if err := s.measureSpread(); err != nil {
		return nil, err
	}
	return s, s.trainLDA(ctx)
}

// Turns reports whether a Matcher searches for the placement of the band.
func (s *Set) Turns() bool { return s.ring != nil }

func (s *Set) summarise() {
	for c := range s.channels {
		s.baselines = append(s.baselines, numeric.MedianOf(s.sketches, func(k sketch) float64 { return k.baseline(c) }))
	}
	var labels []emg.Label
	for _, e := range s.examples {
		labels = append(labels, e.Label)
	}
	slices.Sort(labels)
	for _, label := range slices.Compact(labels) {
		g := gesture{label: label}
		for i, e := range s.examples {
			if e.Label == label {
				if g.examples = append(g.examples, i); e.Fresh {
					g.examples = append(g.examples, i)
				}
			}
		}
		g.effort = numeric.MedianOf(g.examples, func(i int) float64 { return s.sketches[i].effort })
		g.seconds = numeric.MedianOf(g.examples, func(i int) float64 { return s.sketches[i].seconds })
		g.peak = numeric.MedianOf(g.examples, func(i int) float64 { return s.examples[i].Peak })
		g.standing = numeric.MedianOf(g.examples, func(i int) float64 { return s.examples[i].Peak / s.examples[i].Base })
		s.gestures = append(s.gestures, g)
	}
}

// of returns the gesture's among sketches that are in the order of the examples.
func (g gesture) of(sketches []sketch) (own []*sketch) {
	for _, i := range g.examples {
		own = append(own, &sketches[i])
	}
	return own
}

func (s *Set) measureSpread() error {
	var (
		workspace dtw.Workspace
		spreads   []float64
	)
	for _, g := range s.gestures {
		own := slices.Compact(g.of(s.sketches))
		for i := 0; i < len(own) && len(own) > 1; i++ {
			d, err := distance(&workspace, own[i], own)
			if err != nil {
				return err
			}
			spreads = append(spreads, d)
		}
	}
	// A distance grows with the root of the values compared.
	s.spread = usualSpread * math.Pow(float64(s.channels)/8, 0.5+(1-envelopeWeight)/4)
	if len(spreads) > 0 {
		const least = 0.4 // under which trials are near copies, and tell nothing
		s.spread *= math.Pow(max(least, numeric.MedianOf(spreads, func(d float64) float64 { return d / s.spread })), spreadTrust)
	}
	return nil
}

func (s *Set) trainLDA(ctx context.Context) (err error) {
	var set classify.Set
	for _, g := range s.gestures {
		for _, own := range g.of(s.sketches) {
			for window := range slices.Chunk(own.windows, len(own.vector)-lags*s.channels) {
				set.Add(window, g.label)
				for side := 0; side < 2 && s.ring != nil; side++ {
					slipped := s.ring.move(nil, window, []int{1, s.channels - 1}[side]*turnSteps)
					for i, v := range window {
						slipped[i] = v + ldaSlip*(slipped[i]-v)
					}
					set.Add(slipped, g.label)
				}
			}
		}
	}
	for i := range s.sketches {
		s.sketches[i].windows = nil
	}
	if len(s.gestures) > 1 {
		s.lda, err = classify.LDA{Shrinkage: ldaShrinkage, EqualPriors: true}.Train(ctx, set)
	}
	return err
}

// Distance returns how far a burst is from a gesture, or +Inf if that was not taught.
func (s *Set) Distance(b segment.Burst, label emg.Label) (float64, error) {
	k := slices.IndexFunc(s.gestures, func(g gesture) bool { return g.label == label })
	if k < 0 {
		return math.Inf(1), nil
	}
	var query sketch
	if err := newSketcher(s.channels, s.floor).sketch(&query, b, 1, 0); err != nil {
		return 0, err
	}
	return distance(new(dtw.Workspace), &query, s.gestures[k].of(s.sketches))
}
