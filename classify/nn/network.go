package nn

import (
	"fmt"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/layer"
	"github.com/semg-go/semg/internal/numeric"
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
	dst, err := n.Logits(dst, x)
	if err == nil {
		numeric.Softmax(dst, dst)
	}
	return dst, err
}

// Logits is [Network.Scores] without the softmax: it puts in dst the output of the
// last layer for each of Labels.
func (n *Network) Logits(dst, x []float64) ([]float64, error) {
	if err := n.feedForward(); err != nil {
		return nil, err
	}
	r := n.runs.Get()
	defer n.runs.Put(r)
	return r.step(n, dst, x)
}

// feedForward reports a network that cannot take inputs one at a time.
func (n *Network) feedForward() error {
	if err := n.ready(); err != nil || !n.recurrent {
		return err
	}
	return fmt.Errorf("%w: a recurrent network scores sequences; use its Stage or ScoreStage", emg.ErrConfig)
}

// run is the workspace of one goroutine. The zero value is ready.
type run struct{ stream *layer.Runner }

// step puts the logits of x in dst, and takes x into the network's state unless
// there is an error.
func (r *run) step(n *Network, dst, x []float64) ([]float64, error) {
	if r.stream == nil {
		r.stream = layer.NewStream(n.plan)
	}
	if err := layer.Narrow(r.stream.Input(), x); err != nil {
		return nil, err
	}
	logits := r.stream.Run()
	if slices.ContainsFunc(logits, func(v float32) bool { return !numeric.Finite(float64(v)) }) {
		return nil, fmt.Errorf("%w: the vector overflows the network; scale the input", emg.ErrNonFinite)
	}
	dst = scratch.Resize(dst, len(n.labels))
	for i, label := range n.outputs {
		at, _ := slices.BinarySearch(n.labels, label)
		dst[at] = float64(logits[i])
	}
	r.stream.Advance()
	return dst, nil
}
