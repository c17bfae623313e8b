package recognize

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

// How Personal weighs a burst. The values were chosen on other people than those
// whose accuracy is reported.
const (
	// surpriseWeight weighs LDA's mean negative log-probability against the
	// logarithm of the distance.
	surpriseWeight = 0.05
	// sharpness turns those costs into shares of confidence.
	sharpness = 8
	// leastEffort is the share of a gesture's usual effort under which a burst is
	// only a twitch.
	leastEffort = 0.3
	// tailEffort is that share just after a gesture, as the hand relaxes.
	tailEffort = 0.7
	// mostNovelty is the distance to the best gesture, in spreads, times its ratio
	// to the distance to the next, above which a burst is unknown. So a gesture
	// may drift further where no other is near.
	mostNovelty = 2
	// loneRatio stands for that ratio if there is only one gesture.
	loneRatio = 0.85
)

// A taughtGesture has the bursts of one gesture's trials, at least two.
type taughtGesture struct {
	label    emg.Label
	sketches []sketch
	effort   float64 // the median
}

// A burstClassifier names the gesture of a sketch. It is immutable.
type burstClassifier struct {
	gestures []taughtGesture
	lda      *classify.LDAModel // nil if there is one gesture
	spread   float64            // the median distance from a trial to the rest of its gesture
}

// A workspace is the scratch memory of one goroutine.
type workspace struct {
	dtw                      dtw.Workspace
	distances, costs, scores []float64
}

func trainBurstClassifier(ctx context.Context, gestures []taughtGesture) (j burstClassifier, err error) {
	var (
		h       workspace
		windows classify.Set
		spreads []float64
	)
	for k := range gestures {
		g := &gestures[k]
		g.effort = median(mapped(g.sketches, func(s sketch) float64 { return s.effort }))
		for i := range g.sketches {
			s := &g.sketches[i]
			spread, err := h.distance(s, g)
			if err != nil {
				return j, err
			}
			spreads = append(spreads, spread)
			for window := range slices.Chunk(s.windows, len(s.covariance)) {
				windows.Add(window, g.label)
			}
			s.windows = nil
		}
	}
	j = burstClassifier{gestures: gestures, spread: median(spreads)}
	if len(gestures) > 1 {
		j.lda, err = classify.LDA{Shrinkage: 0.2, EqualPriors: true}.Train(ctx, windows)
	}
	return j, err
}

// distance returns how far a sketch is from a gesture's others: the geometric
// mean of the distances to the two nearest envelopes and to the two nearest
// covariances. It is positive.
func (h *workspace) distance(s *sketch, g *taughtGesture) (float64, error) {
	var envelopes, covariances twoNearest
	for i := range g.sketches {
		other := &g.sketches[i]
		if other == s {
			continue
		}
		d, err := h.dtw.Distance(s.envelope, other.envelope, dtw.Options{Normalize: true})
		if err != nil {
			return 0, err
		}
		envelopes.add(d)
		covariances.add(floats.Distance(s.covariance, other.covariance, 2))
	}
	const least = 1e-3 // both are in logarithms, and so have no units
	return max(least, math.Sqrt(envelopes.mean()*covariances.mean())), nil
}

// twoNearest keeps the two lowest of some distances.
type twoNearest struct {
	first, second float64
	count         int
}

func (t *twoNearest) add(d float64) {
	switch t.count++; {
	case t.count == 1:
		t.first, t.second = d, d
	case t.count == 2 || d < t.second:
		t.first, t.second = min(t.first, d), max(t.first, d)
	}
}

func (t *twoNearest) mean() float64 { return (t.first + t.second) / 2 }

// decide returns a gesture or emg.Unknown, or emg.Rest for a twitch. If justEnded
// is a gesture, it also returns emg.Rest for what seems to be the tail of that.
func (j burstClassifier) decide(h *workspace, s *sketch, tolerance float64, justEnded emg.Label) (emg.Decision, error) {
	if err := j.weigh(h, s); err != nil {
		return emg.Decision{}, err
	}
	best := floats.MinIdx(h.costs)
	effort := s.effort / j.gestures[best].effort
	if effort < leastEffort || justEnded == j.gestures[best].label || justEnded.IsGesture() && effort < tailEffort {
		return emg.Decision{Label: emg.Rest, Confidence: 1}, nil
	}
	total, ratio := 0.0, 0.0
	for k, cost := range h.costs {
		total += math.Exp(sharpness * (h.costs[best] - cost))
		if k != best {
			ratio = max(ratio, h.distances[best]/h.distances[k])
		}
	}
	if len(j.gestures) == 1 {
		ratio = loneRatio
	}
	if novelty := h.distances[best] / j.spread * ratio / (mostNovelty * tolerance); novelty > 1 {
		return emg.Decision{Label: emg.Unknown, Confidence: 1 - 1/(1+novelty)}, nil
	}
	return emg.Decision{Label: j.gestures[best].label, Confidence: 1 / total}, nil
}

// weigh gives h the distance to each gesture and its cost.
func (j burstClassifier) weigh(h *workspace, s *sketch) (err error) {
	h.distances, h.costs = scratch.Resize(h.distances, len(j.gestures)), scratch.Resize(h.costs, len(j.gestures))
	for k := range j.gestures {
		if h.distances[k], err = h.distance(s, &j.gestures[k]); err != nil {
			return err
		}
		h.costs[k] = math.Log(h.distances[k])
	}
	if j.lda == nil {
		return nil
	}
	weight := surpriseWeight * float64(len(s.covariance)) / float64(len(s.windows))
	for window := range slices.Chunk(s.windows, len(s.covariance)) {
		if h.scores, err = j.lda.Scores(h.scores, window); err != nil {
			return err
		}
		for k, p := range h.scores {
			const least = 1e-3 // so that no one window has a veto
			h.costs[k] -= weight * math.Log(p+least)
		}
	}
	return nil
}
