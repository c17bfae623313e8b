package recognize

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/ring"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/parallel"
)

// What is left out around a cue, by the end of each window.
const (
	beforeCue  = 200 * time.Millisecond
	afterStart = 500 * time.Millisecond // or a third of the cue
	afterEnd   = 1300 * time.Millisecond
)

// fewestWindows is how many a class needs.
const fewestWindows = 4

// examples returns the windows of trials in which a posture is held, or the arm rests.
func (m *ControlModel) examples(ctx context.Context, trials []emg.Trial) (set classify.Set, err error) {
	vectors := make([][]emg.Vector, len(trials))
	err = parallel.For(ctx, len(trials), parallel.Workers(len(trials)), nil, func(_, i int) (err error) {
		stage := emg.Then4(m.format.Stage(), filter.Dehum{}.Stage(nil), m.sliding().Stage(), ring.Features(m.floor).Stage())
		if vectors[i], err = emg.Collect(stage, trials[i].Signal); err != nil {
			return fmt.Errorf("trial %d: %w", i, err)
		}
		return nil
	})
	if err != nil {
		return set, err
	}
	for i, t := range trials {
		for _, v := range vectors[i] {
			if rests(t, v.Span) {
				set.Add(v.Values, emg.Rest)
			}
		}
	}
	resting := make([]float64, m.format.Channels) // the levels of rest, or of silence if a refit has none
	floats.AddConst(math.Log(m.floor), resting)
	for n, x := range set.Vectors {
		floats.AddScaled(resting, 1/float64(n+1), floats.SubTo(make([]float64, len(resting)), x[:len(resting)], resting))
	}
	for i, t := range trials {
		if t.Label != emg.Rest {
			addHeld(&set, t, vectors[i], resting)
		}
	}
	counts := make(map[emg.Label]int)
	for _, label := range set.Labels {
		counts[label]++
	}
	for _, t := range trials {
		if counts[t.Label] < fewestWindows {
			return set, fmt.Errorf("%w: class %s is held for only %d windows of 200 ms, 50 ms apart; hold it for a second or more",
				emg.ErrTooShort, m.classes.Name(t.Label), counts[t.Label])
		}
	}
	return set, nil
}

// rests reports whether a window of a trial is surely rest.
func rests(t emg.Trial, window emg.Span) bool {
	if t.Label == emg.Rest {
		return t.Active.Empty() || window.Intersect(t.Active) == window
	}
	samples := func(d time.Duration) int64 { return int64(emg.Samples(d, t.Rate)) }
	return !t.Active.Empty() && (window.End < t.Active.Start-samples(beforeCue) || window.End > t.Active.End+samples(afterEnd))
}

// addHeld adds the windows of a trial in which its posture is surely held, and, if
// it has no span, those in which the arm surely rests.
func addHeld(set *classify.Set, t emg.Trial, vectors []emg.Vector, resting []float64) {
	if !t.Active.Empty() {
		start := t.Active.Start + min(int64(emg.Samples(afterStart, t.Rate)), t.Active.Len()/3)
		vectors = slices.DeleteFunc(slices.Clone(vectors), func(v emg.Vector) bool {
			return v.Span.End <= start || v.Span.Start < t.Active.Start || v.Span.End > t.Active.End
		})
	}
	if len(vectors) == 0 {
		return
	}
	// A window stands out if it has come far enough of the way from rest to the
	// trial's own pattern.
	distances := make([]float64, len(vectors))
	for i, v := range vectors {
		distances[i] = floats.Distance(v.Values[:len(resting)], resting, 2)
	}
	const far, enough = 0.8, 0.45
	least := enough * quantile(slices.Clone(distances), far)
	first := slices.IndexFunc(distances, func(d float64) bool { return d >= least })
	for i, v := range vectors {
		around := func(windows int) []float64 { return distances[max(i-windows, 0):min(i+windows+1, len(distances))] }
		switch {
		case !t.Active.Empty():
			if i >= first {
				set.Add(v.Values, t.Label)
			}
		case floats.Min(around(2)) >= least: // the windows at an edge hold some rest
			set.Add(v.Values, t.Label)
		case floats.Max(around(10)) < least:
			set.Add(v.Values, emg.Rest)
		}
	}
}

// envelopeFloor returns a tenth of the deviation of the quietest channel of any trial.
func envelopeFloor(trials []emg.Trial) float64 {
	least := math.Inf(1)
	var channel []float64
	for _, t := range trials {
		for c := range t.Channels {
			channel, _ = t.Channel(channel, c) // c is in range
			if deviation := stat.PopStdDev(channel, nil); deviation > 0 && slices.Min(channel) < slices.Max(channel) {
				least = min(least, deviation)
			}
		}
	}
	return max(least/10, minFloor)
}
