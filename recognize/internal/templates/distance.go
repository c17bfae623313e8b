package templates

import (
	"math"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
)

// leastDistance keeps logarithms finite. Distances are between logarithms, and so
// have no units.
const leastDistance = 1e-3

// distance returns how far a sketch is from the others of a gesture: a geometric
// mean of the distances to the two nearest envelopes and to the two nearest vectors.
func distance(w *dtw.Workspace, s *sketch, gesture []*sketch) (float64, error) {
	var envelopes twoNearest
	for _, other := range gesture {
		if other == s {
			continue
		}
		d, err := w.Distance(s.envelope, alike(other.envelope, other, s), dtw.Options{Normalize: true, Weights: s.weights})
		if err != nil {
			return 0, err
		}
		envelopes.add(d)
	}
	return math.Pow(envelopes.mean(), envelopeWeight) * math.Pow(vectorDistance(s.vector, s.vectorWeights, gesture, s), 1-envelopeWeight), nil
}

// alike returns the frames of a template with no more before its burst than the query has.
func alike(frames emg.Signal, template, query *sketch) emg.Signal {
	return frames.Slice(template.lead-query.lead, frames.Len())
}

// vectorDistance returns the mean distance to the two nearest vectors of a gesture,
// but for that of skip. The weights may be nil.
func vectorDistance(vector, weights []float64, gesture []*sketch, skip *sketch) float64 {
	var nearest twoNearest
	for _, other := range gesture {
		if other != skip {
			nearest.add(math.Sqrt(squaredDistance(vector, other.vector, weights)))
		}
	}
	return nearest.mean()
}

// squaredDistance is several times faster than floats.Distance, which guards against overflow.
func squaredDistance(a, b, weights []float64) float64 {
	var even, odd float64
	if weights != nil {
		for i, w := range weights {
			even += w * (a[i] - b[i]) * (a[i] - b[i])
		}
		return even
	}
	b = b[:len(a)]
	for i := 1; i < len(a); i += 2 {
		d, e := a[i-1]-b[i-1], a[i]-b[i]
		even, odd = even+d*d, odd+e*e
	}
	if last := len(a) - 1; last%2 == 0 {
		even += (a[last] - b[last]) * (a[last] - b[last])
	}
	return even + odd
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

func (t *twoNearest) mean() float64 { return max(leastDistance, (t.first+t.second)/2) }
