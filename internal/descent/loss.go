package descent

import (
	"cmp"
	"math"

	"github.com/semg-go/semg/internal/layer"
	"github.com/semg-go/semg/internal/scratch"
)

// Tally sums what a Score is made of.
type Tally struct {
	Loss, Weight    float64
	Right, Examples int64
}

func (t *Tally) add(u Tally) {
	*t = Tally{t.Loss + u.Loss, t.Weight + u.Weight, t.Right + u.Right, t.Examples + u.Examples}
}

func (t Tally) score() Score { return Score{t.Loss / t.Weight, float64(t.Right) / float64(t.Examples)} }

// Loss is what training lowers. Each goroutine has its own copy.
type Loss struct {
	Weights       []float64   // of each output's class
	Targets       [][]float64 // as train.Config has them
	Huber         float64
	Probabilities []float64 // of the latest batch
}

// A smaller gradient moves nothing, and would breed slow denormal numbers.
const negligible = 1e-20

// weight returns that of an example in the mean loss.
func (e *Loss) weight(target int) float64 {
	if e.Targets != nil {
		return 1
	}
	return e.Weights[target]
}

// Measure scores the logits of a batch. Unless gradient is nil, it puts there
// that of the weighted sum of the losses, times scale.
func (e *Loss) Measure(gradient, logits []float32, b Batch, scale float64) Tally {
	if e.Targets != nil {
		return e.squaredError(gradient, logits, b, scale)
	}
	return e.crossEntropy(gradient, logits, b, scale)
}

// squaredError is half the square of each error, and linear beyond Huber's bound.
func (e *Loss) squaredError(gradient, logits []float32, b Batch, scale float64) (t Tally) {
	bound, at := cmp.Or(e.Huber, math.Inf(1)), 0
	for _, it := range b {
		for _, row := range it.targets {
			for _, y := range e.Targets[row] {
				miss := float64(logits[at]) - y
				slope := max(-bound, min(miss, bound))
				t.Loss += slope * (miss - slope/2)
				if slope *= scale; math.Abs(slope) < negligible {
					slope = 0
				}
				if gradient != nil {
					gradient[at] = float32(slope)
				}
				at++
			}
			t.Weight++
			t.Examples++
		}
	}
	return t
}

// crossEntropy joins softmax and logarithm in float64; Gorgonia's softmax overflows on
// rows that differ much.
func (e *Loss) crossEntropy(gradient, logits []float32, b Batch, scale float64) (t Tally) {
	n, at := len(e.Weights), 0
	e.Probabilities = scratch.Resize(e.Probabilities, len(logits))
	for _, it := range b {
		for _, target := range it.targets {
			p, weight := e.Probabilities[at:at+n], e.Weights[target]
			t.Loss += weight * (layer.Softmax(p, logits[at:at+n]) - float64(logits[at+target]))
			t.Weight += weight
			t.Examples++
			best := 0
			for i, v := range p {
				if v > p[best] {
					best = i
				}
				if i == target {
					v--
				}
				if v *= weight * scale; math.Abs(v) < negligible {
					v = 0
				}
				if gradient != nil {
					gradient[at+i] = float32(v)
				}
			}
			if at += n; best == target {
				t.Right++
			}
		}
	}
	return t
}
