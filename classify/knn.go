package classify

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/neighbor"
	"github.com/semg-go/semg/internal/scratch"
)

// Metric is a distance between feature vectors.
type Metric int

// The metrics.
const (
	Euclidean Metric = iota // root of the sum of squared differences
	Manhattan               // sum of absolute differences
)

// KNN configures a vote among the nearest examples. Distances are taken between
// the vectors as they are, so put the features on one scale first.
//
// The search is exact. Of examples at the same distance, the one that comes
// earlier in the set is the nearer.
type KNN struct {
	Neighbors int // examples that vote; 0 means 5, or all of a smaller set
	Metric    Metric
	// Weighted gives each vote the weight 1/distance. If some of the neighbours
	// are at distance 0, they alone vote, equally.
	Weighted bool
}

// Validate reports a field that is out of range.
func (k KNN) Validate() error {
	switch {
	case k.Neighbors < 0:
		return fmt.Errorf("%w: %d neighbours; use 1 or more", emg.ErrConfig, k.Neighbors)
	case k.Metric != Euclidean && k.Metric != Manhattan:
		return fmt.Errorf("%w: metric %d; use Euclidean or Manhattan", emg.ErrConfig, k.Metric)
	}
	return nil
}

// Train indexes a copy of the set, which may be of one class.
func (k KNN) Train(ctx context.Context, set Set) (*KNNModel, error) {
	if err := cmp.Or(k.Validate(), set.Validate()); err != nil {
		return nil, err
	}
	if k.Neighbors > set.Len() {
		return nil, fmt.Errorf("%w: %d neighbours among %d examples; lower Neighbors or add examples",
			emg.ErrConfig, k.Neighbors, set.Len())
	}
	k.Neighbors = cmp.Or(k.Neighbors, min(5, set.Len()))
	metric := neighbor.Squared
	if k.Metric == Manhattan {
		metric = neighbor.Manhattan
	}
	index, err := neighbor.New(ctx, set.Vectors, metric)
	if err != nil {
		return nil, err
	}
	labels := set.DistinctLabels()
	return &KNNModel{config: k, index: index, labels: labels, classes: classIndices(set, labels)}, nil
}

// KNNModel is a trained [KNN]. Its scores are shares of the vote.
type KNNModel struct {
	config    KNN
	index     *neighbor.Index
	labels    []emg.Label
	classes   []int // each example's index in labels
	searchers scratch.Pool[neighbor.Searcher]
}

// Labels implements [Classifier].
func (m *KNNModel) Labels() []emg.Label {
	if m == nil {
		return nil
	}
	return slices.Clip(m.labels)
}

// Scores implements [Classifier].
func (m *KNNModel) Scores(dst, x []float64) ([]float64, error) {
	if m == nil || m.index == nil {
		return nil, errUntrained("KNN")
	}
	if err := emg.ValidateVector(x, m.index.Columns()); err != nil {
		return nil, err
	}
	searcher := m.searchers.Get()
	defer m.searchers.Put(searcher)
	nearest := searcher.Nearest(m.index, x, m.config.Neighbors)
	if math.IsInf(nearest[len(nearest)-1].Distance, 1) {
		return nil, fmt.Errorf("%w: the distance to a neighbour overflows; scale the features", emg.ErrNonFinite)
	}
	dst = scratch.Resize(dst, len(m.labels))
	clear(dst)
	total := 0.0
	for _, n := range nearest {
		weight := 1.0
		if m.config.Weighted {
			weight = m.index.Weight(n, nearest[0])
		}
		dst[m.classes[n.At]] += weight
		total += weight
	}
	for i := range dst {
		dst[i] /= total
	}
	return dst, nil
}
