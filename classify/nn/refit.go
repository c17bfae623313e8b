package nn

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/layer"
	"github.com/semg-go/semg/internal/lbfgs"
	"github.com/semg-go/semg/internal/numeric"
)

// Refit adapts a network to a few new examples, such as one wearer's, by changing
// only the weights of its last layer. It needs no Gorgonia, and is not random.
type Refit struct {
	// Penalty keeps what the network knew: times half the squared change of the
	// weights, it is added to the mean cross-entropy. 0 means 0.1.
	Penalty float64
	// ZeroSum makes the changes to each output's weights sum to 0, so that what is
	// common to all the layer's inputs, such as their strength, counts as it did.
	ZeroSum bool
}

// Validate reports a penalty that is negative or not finite.
func (r Refit) Validate() error {
	if r.Penalty < 0 || !numeric.Finite(r.Penalty) {
		return fmt.Errorf("%w: a penalty of %v; it must be positive and finite, or 0 for the default", emg.ErrConfig, r.Penalty)
	}
	return nil
}

// Train returns a copy of the network with the best weights for the set, whose labels
// must be among the network's. The network must end in a [Dense] and have no [LSTM].
func (r Refit) Train(ctx context.Context, network *Network, set classify.Set) (*Network, error) {
	if err := cmp.Or(r.Validate(), network.endsInDense(), network.feedForward(), set.Validate()); err != nil {
		return nil, err
	}
	loss, err := newRefitLoss(ctx, network, set)
	if err != nil {
		return nil, err
	}
	loss.penalty = cmp.Or(r.Penalty, 0.1)
	for i := 0; r.ZeroSum && i < set.Len(); i++ { // the change is a sum of these inputs
		row := loss.inputs.RawRowView(i)
		floats.AddConst(-floats.Sum(row)/float64(len(row)), row)
	}
	array := network.lastArrays()[0]
	change, err := lbfgs.Minimize(ctx, loss.at, make([]float64, array.Len), lbfgs.Options{MaxIterations: 100, Tolerance: 1e-4})
	if err != nil {
		return nil, err
	}
	vector, w := slices.Clone(network.weights), network.Weights()
	for i, by := range change {
		array.In(vector)[i] += float32(by)
	}
	w[array.Name] = Array{array.Dims, array.Export(vector)}
	return New(network.architecture, network.outputs, w)
}

// refitLoss is the objective of a Refit. Its matrices have a row for each example.
type refitLoss struct {
	inputs, logits *mat.Dense // of the last layer, before the change
	targets        []int      // among the outputs
	penalty        float64
	errors         mat.Dense // workspace
}

func newRefitLoss(ctx context.Context, n *Network, set classify.Set) (*refitLoss, error) {
	array := n.lastArrays()[0]
	l := &refitLoss{inputs: mat.NewDense(set.Len(), array.Dims[1], nil), logits: mat.NewDense(set.Len(), array.Dims[0], nil)}
	body, whole := layer.NewStream(n.body()), layer.NewStream(n.plan)
	for i, x := range set.Vectors {
		if l.targets = append(l.targets, slices.Index(n.outputs, set.Labels[i])); l.targets[i] < 0 {
			return nil, fmt.Errorf("%w: example %d has the label %v, but the network has %v", emg.ErrLabel, i, set.Labels[i], n.labels)
		}
		if err := cmp.Or(ctx.Err(), runInto(l.inputs.RawRowView(i), body, x), runInto(l.logits.RawRowView(i), whole, x)); err != nil {
			return nil, fmt.Errorf("example %d: %w", i, err)
		}
	}
	return l, nil
}

// runInto puts in dst what a runner makes of x.
func runInto(dst []float64, r *layer.Runner, x []float64) error {
	if err := layer.Narrow(r.Input(), x); err != nil {
		return err
	}
	for i, v := range r.Run() {
		dst[i] = float64(v)
	}
	return nil
}

// at returns the loss for a change, which has a row for each output, and puts its
// gradient in grad.
func (l *refitLoss) at(grad, change []float64) float64 {
	examples, width := l.inputs.Dims()
	share, classes := 1/float64(examples), len(change)/width
	l.errors.Mul(l.inputs, mat.NewDense(classes, width, change).T())
	l.errors.Add(&l.errors, l.logits)
	loss := l.penalty / 2 * floats.Dot(change, change)
	for i, target := range l.targets {
		row := l.errors.RawRowView(i)
		logit := row[target]
		loss += share * (numeric.Softmax(row, row) - logit)
		row[target]--
		floats.Scale(share, row)
	}
	mat.NewDense(classes, width, grad).Mul(l.errors.T(), l.inputs)
	floats.AddScaled(grad, l.penalty, change)
	return loss
}
