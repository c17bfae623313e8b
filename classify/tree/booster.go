package tree

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/classify/tree/internal/gradsum"
	"github.com/semg-go/semg/internal/parallel"
)

// unit is 1 in the fixed point of gradients. The second derivative of a row is
// rounded to 1/unit or more, so a sum of 0 means that there are no rows.
const unit = 1 << 30

// Training keeps the exponentials of the logits, so that a round takes one
// exponential for each leaf and not one for each example and class. These bounds
// keep them finite and positive, and are met only if training diverges.
const (
	maxStep        = 200    // of a leaf
	minProbability = 1e-200 // of a class
)

// An output is a class whose logit is learned.
type output struct {
	class     int32
	odds      []float64          // the booster's, for this class
	gradients []gradsum.Gradient // for each row
	gains     []float64          // for each feature, the sum over its splits
	splits    []int              // for each feature
}

// A booster is the state of boosting between rounds.
type booster struct {
	classes  []int32     // for each row
	odds     [][]float64 // for each class and row, in proportion to the probability
	features int
	outputs  []output
	fitters  []*fitter
}

func newBooster(config Boosting, bins *binned, classes []int32, nClasses int) *booster {
	b := &booster{classes: classes, features: len(bins.columns)}
	for range nClasses {
		b.odds = append(b.odds, slices.Repeat([]float64{1}, len(classes)))
	}
	// Of one or two classes, the first keeps a logit of 0.
	for class := bit(nClasses <= 2); class < nClasses; class++ {
		b.outputs = append(b.outputs, output{
			class:     int32(class),
			odds:      b.odds[class],
			gradients: make([]gradsum.Gradient, len(classes)),
			gains:     make([]float64, b.features),
			splits:    make([]int, b.features),
		})
	}
	workers := parallel.Workers(len(b.outputs))
	for range workers {
		b.fitters = append(b.fitters, newFitter(config, bins, coresEach(workers)))
	}
	return b
}

// block is the most rows that are differentiated at once.
const block = 1 << 10

// round fits one more tree for each output.
func (b *booster) round(ctx context.Context, seed uint64) ([][]node, error) {
	n := len(b.classes)
	blocks := (n + block - 1) / block
	scales := make([][block]float64, parallel.Workers(blocks))
	err := parallel.For(ctx, blocks, len(scales), nil, func(worker, i int) error {
		b.differentiate(i*block, min(n, (i+1)*block), scales[worker][:])
		return nil
	})
	if err != nil {
		return nil, err
	}
	trees, seeds := make([][]node, len(b.outputs)), drawSeeds(seed, len(b.outputs))
	return trees, parallel.For(ctx, len(trees), len(b.fitters), nil, func(worker, i int) (err error) {
		trees[i], err = b.fitters[worker].fit(ctx, &b.outputs[i], seeds[i])
		return err
	})
}

// differentiate scales the odds of a block of rows to probabilities, and sets
// their gradients. Scales is a workspace.
func (b *booster) differentiate(start, end int, scales []float64) {
	scales = scales[:end-start]
	clear(scales)
	for _, odds := range b.odds {
		floats.Add(scales, odds[start:end])
	}
	for i, total := range scales {
		scales[i] = 1 / total
	}
	for _, odds := range b.odds {
		rescale(odds[start:end], scales)
	}
	// XGBoost doubles the second derivative of the softmax loss, to bound the
	// terms between classes that it leaves out.
	curvature := float64(min(len(b.outputs), 2))
	for _, out := range b.outputs {
		setGradients(out.gradients[start:end], out.odds[start:end], b.classes[start:end], out.class, curvature)
	}
}

// importances returns each feature's mean gain, as a share of all.
func (b *booster) importances() []float64 {
	gains := make([]float64, b.features)
	for feature := range gains {
		splits := 0
		for _, out := range b.outputs {
			gains[feature] += out.gains[feature]
			splits += out.splits[feature]
		}
		gains[feature] /= float64(max(splits, 1))
	}
	normalize(gains)
	return gains
}
