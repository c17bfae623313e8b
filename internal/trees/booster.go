package trees

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/internal/numeric"
	"github.com/semg-go/semg/internal/parallel"
	"github.com/semg-go/semg/internal/trees/internal/gradsum"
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

// An output is a class whose logit is learned, or a target.
type output struct {
	index     int32
	odds      []float64          // the booster's, for this class
	residuals []float64          // for a target, each row's prediction less its truth
	scale     float64            // what a gradient of unit stands for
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

// newBooster also returns the trees before the first round, which for regression are
// one leaf with the mean of each target.
func newBooster(config Boosting, bins *binned, t *table) (b *booster, start [][]Node) {
	b = &booster{classes: t.classes, features: len(bins.columns)}
	for class := range t.classCount {
		b.odds = append(b.odds, slices.Repeat([]float64{1}, t.rows))
		// Of one or two classes, the first keeps a logit of 0.
		if class > 0 || t.classCount > 2 {
			b.outputs = append(b.outputs, output{index: int32(class), odds: b.odds[class], scale: 1})
		}
	}
	if t.targets != nil {
		means, _ := numeric.ColumnMoments(t.targets)
		for k, mean := range means {
			out := output{index: int32(k), residuals: make([]float64, t.rows)}
			for row, y := range t.targets {
				out.residuals[row] = mean - y[k]
			}
			b.outputs, start = append(b.outputs, out), append(start, []Node{vote(out.index, mean)})
		}
	}
	for i := range b.outputs {
		out := &b.outputs[i]
		out.gradients, out.gains, out.splits = make([]gradsum.Gradient, t.rows), make([]float64, b.features), make([]int, b.features)
	}
	workers := parallel.Workers(len(b.outputs))
	for range workers {
		b.fitters = append(b.fitters, newFitter(config, bins, coresEach(workers)))
	}
	return b, start
}

// differentiateSquares sets the gradients of half the squared residuals. They are
// scaled afresh in each round, so that they keep their digits as they shrink.
func (out *output) differentiateSquares() {
	out.scale = max(floats.Norm(out.residuals, math.Inf(1)), 1e-300)
	for row, r := range out.residuals {
		out.gradients[row] = gradsum.Gradient{G: int32(r / out.scale * unit), H: unit}
	}
}

// add applies the value of a leaf to its rows.
func (out *output) add(value float64, rows []int32) {
	if out.residuals != nil {
		for _, row := range rows {
			out.residuals[row] += value
		}
		return
	}
	odds, factor := out.odds, math.Exp(value)
	for _, row := range rows {
		odds[row] *= factor
	}
}

// block is the most rows that are differentiated at once.
const block = 1 << 10

// round fits one more tree for each output.
func (b *booster) round(ctx context.Context, seed uint64) ([][]Node, error) {
	n := len(b.classes) // 0 for regression
	blocks := (n + block - 1) / block
	scales := make([][block]float64, parallel.Workers(blocks))
	err := parallel.For(ctx, blocks, len(scales), nil, func(worker, i int) error {
		b.differentiate(i*block, min(n, (i+1)*block), scales[worker][:])
		return nil
	})
	if err != nil {
		return nil, err
	}
	trees, seeds := make([][]Node, len(b.outputs)), drawSeeds(seed, len(b.outputs))
	return trees, parallel.For(ctx, len(trees), len(b.fitters), nil, func(worker, i int) (err error) {
		if b.outputs[i].residuals != nil {
			b.outputs[i].differentiateSquares()
		}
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
		setGradients(out.gradients[start:end], out.odds[start:end], b.classes[start:end], out.index, curvature)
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
	Normalize(gains)
	return gains
}
