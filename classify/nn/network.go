package nn

import (
	"fmt"
	"math"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/layer"
	"github.com/semg-go/semg/internal/scratch"
)

// Network is an architecture with its weights. It is a classify.Classifier:
// immutable, safe to share, and free of allocations once warm. Its scores are
// probabilities.
type Network struct {
	architecture Architecture
	outputs      []emg.Label
	labels       []emg.Label // the same, sorted
	plan         *layer.Plan
	weights      []float32
	recurrent    bool
	runs         scratch.Pool[run]
}

// New returns the network whose outputs stand for the labels, in turn; nil means
// 0, 1, 2 and so on. The labels may be in any order, as another program chose
// it, and the network's scores are in ascending order all the same. New keeps
// none of its arguments.
func New(a Architecture, labels []emg.Label, w Weights) (*Network, error) {
	plan, err := a.compile()
	if err != nil {
		return nil, err
	}
	if err := w.check(plan); err != nil {
		return nil, err
	}
	n := &Network{architecture: a.clone(), outputs: slices.Clone(labels), plan: plan, recurrent: plan.State() > 0}
	if labels == nil {
		for i := range plan.Classes() {
			n.outputs = append(n.outputs, emg.Label(i))
		}
	}
	if len(n.outputs) != plan.Classes() {
		return nil, fmt.Errorf("%w: %d labels for a network of %d outputs", emg.ErrLength, len(labels), plan.Classes())
	}
	n.labels = slices.Compact(slices.Sorted(slices.Values(n.outputs)))
	if len(n.labels) != len(n.outputs) {
		return nil, fmt.Errorf("%w: a label appears twice in %v", emg.ErrLabel, labels)
	}
	n.weights = w.vector(plan)
	plan.Load(n.weights, false)
	return n, nil
}

func (n *Network) ready() error {
	if n == nil || n.plan == nil {
		return fmt.Errorf("%w: the network has no weights; make it with nn.New or package train", emg.ErrConfig)
	}
	return nil
}

// Architecture returns a copy of the network's architecture.
func (n *Network) Architecture() Architecture {
	if n == nil {
		return Architecture{}
	}
	return n.architecture.clone()
}

// Outputs returns the label of each output of the last layer, as given to [New].
// With Architecture and Weights, it is all that makes the network.
func (n *Network) Outputs() []emg.Label {
	if n == nil {
		return nil
	}
	return slices.Clone(n.outputs)
}

// Labels implements classify.Classifier.
func (n *Network) Labels() []emg.Label {
	if n == nil {
		return nil
	}
	return slices.Clip(n.labels)
}

// Scores implements classify.Classifier. It is an error for a network with an
// [LSTM], whose scores depend on the inputs before: use [Network.Stage] or
// [Network.ScoreStage].
func (n *Network) Scores(dst, x []float64) ([]float64, error) {
	if err := n.ready(); err != nil {
		return nil, err
	}
	if n.recurrent {
		return nil, fmt.Errorf("%w: a recurrent network scores sequences; use its Stage or ScoreStage", emg.ErrConfig)
	}
	r := n.runs.Get()
	defer n.runs.Put(r)
	return r.step(n, dst, x)
}

// run is the workspace of one goroutine. The zero value is ready.
type run struct {
	stream        *layer.Runner
	probabilities []float64 // of the outputs
}

// step takes x through the network, and into its state unless there is an error.
func (r *run) step(n *Network, dst, x []float64) ([]float64, error) {
	if r.stream == nil {
		r.stream, r.probabilities = layer.NewStream(n.plan), make([]float64, len(n.labels))
	}
	if err := layer.Narrow(r.stream.Input(), x); err != nil {
		return nil, err
	}
	if math.IsNaN(layer.Softmax(r.probabilities, r.stream.Run())) {
		return nil, fmt.Errorf("%w: the vector overflows the network; scale the input", emg.ErrNonFinite)
	}
	r.stream.Advance()
	dst = scratch.Resize(dst, len(n.labels))
	for i, label := range n.outputs {
		at, _ := slices.BinarySearch(n.labels, label)
		dst[at] = r.probabilities[i]
	}
	return dst, nil
}
