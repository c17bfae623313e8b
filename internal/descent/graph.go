package descent

import (
	"github.com/semg-go/semg/internal/layer"
	"github.com/semg-go/semg/internal/scratch"
)

// A Graph computes the loss and the gradients of batches, for one goroutine.
type Graph interface {
	// Shared returns what the calls of its layers share.
	Shared() *layer.Pass
	// Run returns the tally of a batch, and sets the part of gradient that belongs to
	// the learning nodes to that of the summed loss times scale.
	Run(gradient []float32, b Batch, scale float64) (Tally, error)
}

// A GraphMaker returns the Graph in which the marked nodes of a plan learn.
type GraphMaker func(plan *layer.Plan, learns []bool, loss Loss) (Graph, error)

// Sequential is the GraphMaker for a plan in which each node feeds only the next. There
// is nothing to derive for such a plan, so it needs no Gorgonia.
func Sequential(plan *layer.Plan, learns []bool, loss Loss) (Graph, error) {
	s := &sequential{plan: plan, loss: loss, calls: make([]layer.Call, len(plan.Nodes))}
	for i := len(s.calls) - 1; i >= 0; i-- {
		if s.calls[i] = (layer.Call{Pass: &s.pass, Node: i, Frozen: !learns[i], Inputs: make([][]float32, 1)}); learns[i] {
			s.first = i
		}
	}
	return s, nil
}

type sequential struct {
	plan  *layer.Plan
	loss  Loss
	pass  layer.Pass
	calls []layer.Call
	first int // the first node that learns
}

func (s *sequential) Shared() *layer.Pass { return &s.pass }

func (s *sequential) Run(gradient []float32, b Batch, scale float64) (Tally, error) {
	b.Describe(&s.pass)
	for i := range s.calls {
		node, c := &s.plan.Nodes[i], &s.calls[i]
		n := s.pass.Rows * node.Shape.Len()
		if c.Y, c.DY = scratch.Aligned(c.Y, n), scratch.Aligned(c.DY, n); i == 0 {
			b.Gather(c.Y)
			continue
		}
		c.Inputs[0] = s.calls[i-1].Y
		node.Op.Forward(c)
	}
	last := &s.calls[len(s.calls)-1]
	tally := s.loss.Measure(last.DY, last.Y, b, scale)
	for i := len(s.calls) - 1; i >= s.first; i-- {
		node, c := &s.plan.Nodes[i], &s.calls[i]
		if i > s.first {
			c.DX = s.calls[i-1].DY
		}
		if !c.Frozen {
			c.Grads = node.Views(gradient)
		}
		node.Op.Backward(c)
	}
	return tally, nil
}
