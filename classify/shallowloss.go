package classify

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/numeric"
)

// shallowShape is the sizes of a shallow network. Its parameters are one slice:
// the tanh layer, then the output layer.
type shallowShape struct{ inputs, hidden, outputs int }

func (s shallowShape) size() int { return s.hidden*(s.inputs+1) + s.outputs*(s.hidden+1) }

// layers returns views of params, or of a gradient of the same layout.
func (s shallowShape) layers(params []float64) [2]dense {
	cut := s.hidden * (s.inputs + 1)
	return [2]dense{newDense(params[:cut], s.hidden), newDense(params[cut:], s.outputs)}
}

// start returns Glorot-uniform weights and zero biases.
func (s shallowShape) start(seed uint64) []float64 {
	rng := rand.New(rand.NewPCG(seed, 0))
	params := make([]float64, s.size())
	for _, layer := range s.layers(params) {
		units := len(layer.biases)
		limit := math.Sqrt(6 / float64(units+len(layer.weights)/units))
		for i := range layer.weights {
			layer.weights[i] = limit * (2*rng.Float64() - 1)
		}
	}
	return params
}

// logits runs the network up to its softmax, and leaves the tanh layer's output
// in hidden.
func (s shallowShape) logits(dst, hidden, params, x []float64) {
	layers := s.layers(params)
	layers[0].apply(hidden, x)
	for i, v := range hidden {
		hidden[i] = math.Tanh(v)
	}
	layers[1].apply(dst, hidden)
}

// dense is an affine map, with one row of weights for each output.
type dense struct{ weights, biases []float64 }

func newDense(params []float64, outputs int) dense {
	cut := len(params) - outputs
	return dense{params[:cut], params[cut:]}
}

func (d dense) apply(dst, x []float64) {
	for i, sum := range d.biases {
		for j, w := range d.weights[i*len(x):][:len(x)] {
			sum += w * x[j]
		}
		dst[i] = sum
	}
}

// accumulate adds to d, a gradient, the part of one example whose input was x
// and whose output has the gradient delta.
func (d dense) accumulate(delta, x []float64) {
	for i, g := range delta {
		d.biases[i] += g
		row := d.weights[i*len(x):][:len(x)]
		for j, v := range x {
			row[j] += g * v
		}
	}
}

// shallowLoss is the objective that [Shallow] minimises.
type shallowLoss struct {
	shape   shallowShape
	vectors [][]float64
	targets []int // the output that each vector should raise
	l2      float64

	hidden, hiddenDelta, output []float64
}

func newShallowLoss(shape shallowShape, set Set, labels []emg.Label, l2 float64) *shallowLoss {
	targets := make([]int, set.Len())
	for i, label := range set.Labels {
		targets[i], _ = slices.BinarySearch(labels, label)
	}
	return &shallowLoss{
		shape: shape, vectors: set.Vectors, targets: targets, l2: l2,
		hidden:      make([]float64, shape.hidden),
		hiddenDelta: make([]float64, shape.hidden),
		output:      make([]float64, shape.outputs),
	}
}

// evaluate returns the loss at params and puts its gradient in grad.
func (l *shallowLoss) evaluate(grad, params []float64) float64 {
	clear(grad)
	layers, grads := l.shape.layers(params), l.shape.layers(grad)
	loss := 0.0
	for i, x := range l.vectors {
		l.shape.logits(l.output, l.hidden, params, x)
		loss -= l.output[l.targets[i]]
		loss += numeric.Softmax(l.output, l.output)
		l.output[l.targets[i]]-- // now the gradient at the logits

		for j, h := range l.hidden {
			sum := 0.0
			for k, g := range l.output {
				sum += g * layers[1].weights[k*l.shape.hidden+j]
			}
			l.hiddenDelta[j] = sum * (1 - h*h)
		}
		grads[1].accumulate(l.output, l.hidden)
		grads[0].accumulate(l.hiddenDelta, x)
	}
	for i, layer := range layers {
		for j, w := range layer.weights {
			loss += l.l2 / 2 * w * w
			grads[i].weights[j] += l.l2 * w
		}
	}
	n := float64(len(l.vectors))
	for i := range grad {
		grad[i] /= n
	}
	return loss / n
}
