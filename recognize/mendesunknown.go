package recognize

import (
	"slices"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
)

// joinUnknown returns c with the scores of some classes added to that of emg.Unknown.
func joinUnknown(c classify.Classifier, classes []emg.Label) classify.Classifier {
	j := &joined{inner: c, labels: []emg.Label{emg.Unknown}}
	for _, label := range c.Labels() {
		unknown := label == emg.Unknown || slices.Contains(classes, label)
		if j.unknown = append(j.unknown, unknown); !unknown {
			j.labels = append(j.labels, label)
		}
	}
	if !slices.Contains(j.unknown, true) {
		return c
	}
	return j
}

type joined struct {
	inner   classify.Classifier
	unknown []bool // for each of its classes
	labels  []emg.Label
}

func (j *joined) Labels() []emg.Label { return j.labels }

func (j *joined) Scores(dst, x []float64) ([]float64, error) {
	scores, err := j.inner.Scores(dst, x)
	if err != nil {
		return nil, err
	}
	kept, sum := scores[:0], 0.0
	for i, score := range scores {
		if j.unknown[i] {
			sum += score
		} else {
			kept = append(kept, score)
		}
	}
	return slices.Insert(kept, 0, min(sum, 1)), nil
}
