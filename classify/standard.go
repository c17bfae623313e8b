package classify

import (
	"fmt"
	"math"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/numeric"
	"github.com/semg-go/semg/internal/scratch"
)

// standardizer drops the features that were constant in training, and gives the
// others a mean of 0 and a deviation of 1. Its zero value is untrained.
type standardizer struct {
	inputs          int
	kept            []int     // the features that vary
	mean, deviation []float64 // of each of those
}

func newStandardizer(vectors [][]float64) (standardizer, error) {
	mean, deviation := numeric.ColumnMoments(vectors)
	s := standardizer{inputs: len(mean)}
	for j := range mean {
		// No value is more than √n deviations from the mean.
		if !numeric.Finite(2 * deviation[j] * math.Sqrt(float64(len(vectors)))) {
			return standardizer{}, fmt.Errorf("%w: the range of column %d overflows; scale the features", emg.ErrNonFinite, j)
		}
		if deviation[j] > 0 {
			s.kept, s.mean, s.deviation = append(s.kept, j), append(s.mean, mean[j]), append(s.deviation, deviation[j])
		}
	}
	if len(s.kept) == 0 {
		return standardizer{}, fmt.Errorf("%w: all %d examples are the same vector, so nothing tells the classes apart",
			emg.ErrEmpty, len(vectors))
	}
	return s, nil
}

// apply appends x, standardised, to dst.
func (s standardizer) apply(dst, x []float64) []float64 {
	for i, j := range s.kept {
		dst = append(dst, (x[j]-s.mean[i])/s.deviation[i])
	}
	return dst
}

// standardSet is a set in standardised features.
type standardSet struct {
	standardizer
	labels  []emg.Label
	classes [][]float64 // the examples of each label, one after another
	total   int         // examples in all
}

// newStandardSet prepares a valid set for the named method, which needs two
// classes or more.
func newStandardSet(set Set, method string) (standardSet, error) {
	labels, err := severalClasses(set, method)
	if err != nil {
		return standardSet{}, err
	}
	s, err := newStandardizer(set.Vectors)
	if err != nil {
		return standardSet{}, err
	}
	indices, counts := classIndices(set, labels), make([]int, len(labels))
	for _, c := range indices {
		counts[c]++
	}
	classes := make([][]float64, len(labels))
	for c, n := range counts {
		classes[c] = make([]float64, 0, n*len(s.kept))
	}
	for i, c := range indices {
		classes[c] = s.apply(classes[c], set.Vectors[i])
	}
	return standardSet{s, labels, classes, set.Len()}, nil
}

// count returns the number of examples in class c.
func (s standardSet) count(c int) int { return len(s.classes[c]) / len(s.kept) }

// prior returns the share of class c in the examples, or an equal share.
func (s standardSet) prior(c int, equal bool) float64 {
	if equal {
		return 1 / float64(len(s.labels))
	}
	return float64(s.count(c)) / float64(s.total)
}

// logitModel is what the models share whose scores are the softmax of a function
// of the standardised features.
type logitModel struct {
	standardizer
	labels []emg.Label
	buffer scratch.Pool[[]float64]
}

// scores implements Classifier.Scores round a function that fills in the logits.
func (m *logitModel) scores(dst, x []float64, logits func(dst, z []float64)) ([]float64, error) {
	if err := emg.ValidateVector(x, m.inputs); err != nil {
		return nil, err
	}
	z := m.buffer.Get()
	defer m.buffer.Put(z)
	*z = m.apply(slices.Grow((*z)[:0], len(m.kept)), x)
	dst = scratch.Resize(dst, len(m.labels))
	logits(dst, *z)
	if math.IsNaN(numeric.Softmax(dst, dst)) {
		return nil, fmt.Errorf("%w: the vector is so far from the examples that its scores overflow", emg.ErrNonFinite)
	}
	return dst, nil
}
