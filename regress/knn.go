package regress

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/neighbor"
	"github.com/semg-go/semg/internal/scratch"
)

// KNN configures the mean of the targets of the nearest examples. Distances are taken
// between the vectors as they are, so put the features on one scale first.
//
// The search is exact. Of examples at the same distance, the one that comes earlier in
// the set is the nearer.
type KNN struct {
	Neighbors int // examples in the mean; 0 means 5, or all of a smaller set
	Metric    classify.Metric
	// Weighted gives each neighbour the weight 1/distance. If some are at distance 0,
	// they alone count, equally.
	Weighted bool
}

// Validate reports a field that is out of range.
func (k KNN) Validate() error { return classify.KNN(k).Validate() }

// Train indexes a copy of the set.
func (k KNN) Train(ctx context.Context, set Set) (*KNNModel, error) {
	if err := cmp.Or(k.Validate(), set.Validate()); err != nil {
		return nil, err
	}
	if k.Neighbors > set.Len() {
		return nil, fmt.Errorf("%w: %d neighbours among %d examples; lower Neighbors or add examples", emg.ErrConfig, k.Neighbors, set.Len())
	}
	k.Neighbors = cmp.Or(k.Neighbors, min(5, set.Len()))
	metric := neighbor.Squared
	if k.Metric == classify.Manhattan {
		metric = neighbor.Manhattan
	}
	index, err := neighbor.New(ctx, set.Vectors, metric)
	if err != nil {
		return nil, err
	}
	return &KNNModel{config: k, index: index, targets: slices.Concat(set.Targets...)}, nil
}

// KNNModel is a trained [KNN].
type KNNModel struct {
	config    KNN
	index     *neighbor.Index
	targets   []float64 // of one example after another
	searchers scratch.Pool[neighbor.Searcher]
}

// Outputs implements [Regressor].
func (m *KNNModel) Outputs() int {
	if m == nil || m.index == nil {
		return 0
	}
	return len(m.targets) / m.index.Len()
}

// Predict implements [Regressor].
func (m *KNNModel) Predict(dst, x []float64) ([]float64, error) {
	if m.Outputs() == 0 {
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
	dst = scratch.Resize(dst, m.Outputs())
	clear(dst)
	total := 0.0
	for _, n := range nearest {
		weight := 1.0
		if m.config.Weighted {
			weight = m.index.Weight(n, nearest[0])
		}
		floats.AddScaled(dst, weight, m.targets[n.At*len(dst):][:len(dst)])
		total += weight
	}
	floats.Scale(1/total, dst)
	return dst, nil
}
