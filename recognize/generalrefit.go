package recognize

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/semg-go/semg/classify/nn"
	"github.com/semg-go/semg/emg"
)

// A refit changes the weights of a network's last layer to suit some examples.
//
// It sees the layer's inputs through the network without that layer, whose scores
// are their softmax, and so only up to a constant. It therefore centres them. The
// change is a sum of centred inputs, and such a change is blind to the constant.
type refit struct {
	network, body *nn.Network
	weight        string // the name of the array that changes
	// penalty, times half the squared change, is added to the mean cross-entropy.
	penalty float64

	inputs  []float64 // of the last layer, for each example in turn
	logits  []float64 // the same for its outputs, in the order of the labels
	targets []int
	scores  []float64
}

func newRefit(network *nn.Network, penalty float64) (*refit, error) {
	a, w := network.Architecture(), network.Weights()
	last := len(a.Layers) - 1
	dense, ok := a.Layers[last].(nn.Dense)
	if !ok {
		return nil, fmt.Errorf("%w: the network ends in a %T; only one that ends in an nn.Dense adapts", emg.ErrConfig, a.Layers[last])
	}
	name := cmp.Or(dense.Name, strconv.Itoa(last))
	delete(w, name+".weight")
	delete(w, name+".bias")
	a.Layers = a.Layers[:last]
	body, err := nn.New(a, nil, w)
	if err != nil {
		return nil, fmt.Errorf("the layers before the last must end in a vector: %w", err)
	}
	return &refit{network: network, body: body, weight: name + ".weight", penalty: penalty}, nil
}

func (r *refit) add(x []float64, label emg.Label) (err error) {
	r.targets = append(r.targets, slices.Index(r.network.Labels(), label))
	if r.inputs, err = r.appendCentred(r.inputs, r.body, x); err == nil {
		r.logits, err = r.appendCentred(r.logits, r.network, x)
	}
	return err
}

// appendCentred appends the values that go into a network's softmax, less their mean.
func (r *refit) appendCentred(dst []float64, network *nn.Network, x []float64) (_ []float64, err error) {
	if r.scores, err = network.Scores(r.scores, x); err != nil {
		return nil, err
	}
	for i, p := range r.scores {
		r.scores[i] = math.Log(max(p, math.SmallestNonzeroFloat64))
	}
	floats.AddConst(-floats.Sum(r.scores)/float64(len(r.scores)), r.scores)
	return append(dst, r.scores...), nil
}

// loss returns the objective for a change, which has a row for each label, and puts
// its gradient in grad.
func (r *refit) loss(grad, change []float64) float64 {
	examples, classes, width := len(r.targets), len(r.network.Labels()), len(r.body.Labels())
	inputs := mat.NewDense(examples, width, r.inputs)
	var errs mat.Dense
	errs.Mul(inputs, mat.NewDense(classes, width, change).T())
	loss := r.penalty / 2 * floats.Dot(change, change)
	for i, target := range r.targets {
		row := errs.RawRowView(i)
		floats.Add(row, r.logits[i*classes:][:classes])
		total := floats.LogSumExp(row)
		loss += (total - row[target]) / float64(examples)
		for class, logit := range row {
			row[class] = math.Exp(logit-total) / float64(examples)
		}
		row[target] -= 1 / float64(examples)
	}
	mat.NewDense(classes, width, grad).Mul(errs.T(), inputs)
	floats.AddScaled(grad, r.penalty, change)
	return loss
}

// solve returns the network with the best change.
func (r *refit) solve(ctx context.Context) (*nn.Network, error) {
	labels, outputs, width := r.network.Labels(), r.network.Outputs(), len(r.body.Labels())
	unused := make([]float64, len(labels)*width)
	result, err := optimize.Minimize(optimize.Problem{
		Func:   func(change []float64) float64 { return r.loss(unused, change) },
		Grad:   func(grad, change []float64) { r.loss(grad, change) },
		Status: func() (optimize.Status, error) { return optimize.NotTerminated, ctx.Err() },
	}, make([]float64, len(unused)), &optimize.Settings{GradientThreshold: 1e-4, MajorIterations: 100}, &optimize.LBFGS{})
	// A line search that stalls has still got as far as rounding allows.
	if result == nil || ctx.Err() != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	w := r.network.Weights()
	for row, label := range outputs {
		for i, change := range result.X[slices.Index(labels, label)*width:][:width] {
			w[r.weight].Values[row*width+i] += float32(change)
		}
	}
	return nn.New(r.network.Architecture(), outputs, w)
}
