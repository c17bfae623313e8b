package layer

import (
	"slices"

	"github.com/semg-go/semg/internal/scratch"
)

// A Runner takes batches forwards through a plan. It belongs to one goroutine,
// and allocates nothing once warm.
type Runner struct {
	Pass
	plan    *Plan
	calls   []Call
	slots   []int // the buffer of each node
	buffers [][]float32

	state, next []float32
}

// NewRunner returns a runner whose batches hold whole sequences.
func NewRunner(p *Plan) *Runner {
	r := &Runner{plan: p, calls: make([]Call, len(p.Nodes)), slots: make([]int, len(p.Nodes))}
	lastUse := make([]int, len(p.Nodes))
	for i, node := range p.Nodes {
		r.calls[i] = Call{Pass: &r.Pass, Node: i, Inputs: make([][]float32, len(node.Inputs))}
		for _, in := range node.Inputs {
			lastUse[in] = i
		}
	}
	// A buffer is used again as soon as it is free, while it is still cached.
	var free []int
	for i, node := range p.Nodes {
		if n := len(free) - 1; n >= 0 {
			r.slots[i], free = free[n], free[:n]
		} else {
			r.slots[i], r.buffers = len(r.buffers), append(r.buffers, nil)
		}
		for _, in := range node.Inputs {
			if lastUse[in] == i && !slices.Contains(free, r.slots[in]) {
				free = append(free, r.slots[in])
			}
		}
	}
	return r
}

// NewStream returns a runner whose batches are single steps of one sequence.
func NewStream(p *Plan) *Runner {
	r := NewRunner(p)
	r.Rows, r.Ends = 1, []int{1}
	r.state, r.next = make([]float32, p.State()), make([]float32, p.State())
	at := 0
	for i, node := range p.Nodes {
		r.calls[i].State, r.calls[i].NextState = r.state[at:][:node.State], r.next[at:][:node.State]
		at += node.State
	}
	return r
}

// Advance makes the last step that ran a part of the stream's sequence.
func (r *Runner) Advance() { copy(r.state, r.next) }

// Reset starts the stream's sequence anew.
func (r *Runner) Reset() { clear(r.state) }

// Input returns the buffer for the next batch of r.Rows examples.
func (r *Runner) Input() []float32 { return r.output(0) }

func (r *Runner) output(node int) []float32 {
	buffer := &r.buffers[r.slots[node]]
	*buffer = scratch.Aligned(*buffer, r.Rows*r.plan.Nodes[node].Shape.Len())
	r.calls[node].Y = *buffer
	return *buffer
}

// Run returns the logits of the batch in Input. They last until the next.
func (r *Runner) Run() []float32 {
	for i := 1; i < len(r.calls); i++ {
		node, c := &r.plan.Nodes[i], &r.calls[i]
		for j, in := range node.Inputs {
			c.Inputs[j] = r.calls[in].Y
		}
		r.output(i)
		node.Op.Forward(c)
	}
	return r.calls[len(r.calls)-1].Y
}
