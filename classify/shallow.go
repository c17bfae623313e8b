package classify

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/lbfgs"
	"github.com/semg-go/semg/internal/numeric"
	"github.com/semg-go/semg/internal/scratch"
)

// Shallow configures a network of one tanh layer and a softmax output. It suits
// small sets of short vectors whose values are of the order of 1.
//
// Training minimises, by L-BFGS over all n examples at once,
//
//	mean cross-entropy + L2/(2n) × sum of squared weights
//
// where biases do not count as weights. L2 is scikit-learn's alpha.
type Shallow struct {
	Hidden        int     // units in the tanh layer; 0 means 8
	L2            float64 // penalty on the weights; 0 means 0.01
	MaxIterations int     // bound on training that has not converged; 0 means 2000
	Seed          uint64  // chooses the starting weights

	// Progress counts iterations, and jumps to the end on convergence.
	Progress emg.Progress
}

// maxHidden keeps a mistyped size from exhausting memory.
const maxHidden = 1 << 14

// Validate reports a field that is out of range.
func (s Shallow) Validate() error {
	switch {
	case s.Hidden < 0 || s.Hidden > maxHidden:
		return fmt.Errorf("%w: %d hidden units; use 1 to %d", emg.ErrConfig, s.Hidden, maxHidden)
	case !(s.L2 >= 0) || math.IsInf(s.L2, 0):
		return fmt.Errorf("%w: L2 penalty %v; it must be finite and not negative", emg.ErrConfig, s.L2)
	case s.MaxIterations < 0:
		return fmt.Errorf("%w: %d iterations; the bound must not be negative", emg.ErrConfig, s.MaxIterations)
	}
	return nil
}

// Train fits a network to a set of at least two classes.
func (s Shallow) Train(ctx context.Context, set Set) (*ShallowModel, error) {
	if err := cmp.Or(s.Validate(), set.Validate()); err != nil {
		return nil, err
	}
	labels := set.DistinctLabels()
	if len(labels) < 2 {
		return nil, fmt.Errorf("%w: every example is of class %v; a network needs two classes or more", emg.ErrLabel, labels[0])
	}
	shape := shallowShape{inputs: len(set.Vectors[0]), hidden: cmp.Or(s.Hidden, 8), outputs: len(labels)}
	loss := newShallowLoss(shape, set, labels, cmp.Or(s.L2, 0.01))
	params, err := lbfgs.Minimize(ctx, loss.evaluate, shape.start(s.Seed),
		lbfgs.Options{MaxIterations: cmp.Or(s.MaxIterations, 2000), Progress: s.Progress})
	if err != nil {
		return nil, err
	}
	return &ShallowModel{shape: shape, params: params, labels: labels}, nil
}

// ShallowModel is a trained [Shallow] network. Its scores are probabilities.
type ShallowModel struct {
	shape  shallowShape
	params []float64
	labels []emg.Label
	hidden scratch.Pool[[]float64]
}

// Labels implements [Classifier].
func (m *ShallowModel) Labels() []emg.Label {
	if m == nil {
		return nil
	}
	return slices.Clip(m.labels)
}

// Scores implements [Classifier].
func (m *ShallowModel) Scores(dst, x []float64) ([]float64, error) {
	if m == nil || m.params == nil {
		return nil, fmt.Errorf("%w: the network is not trained; make it with Shallow.Train", emg.ErrConfig)
	}
	if err := emg.ValidateVector(x, m.shape.inputs); err != nil {
		return nil, err
	}
	hidden := m.hidden.Get()
	defer m.hidden.Put(hidden)
	*hidden = scratch.Resize(*hidden, m.shape.hidden)
	dst = scratch.Resize(dst, m.shape.outputs)
	m.shape.logits(dst, *hidden, m.params, x)
	if math.IsNaN(numeric.Softmax(dst, dst)) {
		return nil, fmt.Errorf("%w: the vector overflows the network; scale the features", emg.ErrNonFinite)
	}
	return dst, nil
}
