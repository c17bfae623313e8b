package layer

import (
	"context"

	"github.com/semg-go/semg/internal/f32"
	"github.com/semg-go/semg/internal/parallel"
	"github.com/semg-go/semg/internal/scratch"
)

// An Op is the computation of a layer. It changes only when it is loaded, so it
// can serve many calls at once.
type Op interface {
	// Forward sets c.Y from c.Inputs.
	Forward(c *Call)
	// Backward follows Forward on the same Call. From c.DY it sets c.DX and
	// c.Grads, unless they are nil.
	Backward(c *Call)
	// Reads says which of its input and its output Backward needs.
	Reads() Reads
}

// Reads is what an Op needs to see again on the way back.
type Reads struct{ Input, Output bool }

// A Pass is what the calls on one batch share.
type Pass struct {
	Rows     int
	Ends     []int // the row after the last of each sequence
	Training bool  // drop out, and normalise by the batch
	Seed     uint64
	Workers  int // that one call may use; 0 means 1

	spaces []workspace
}

// workspace is one worker's memory for the length of one job.
type workspace struct {
	panel   f32.Panel
	buffers [3][]float32
}

// take returns buffer i with n values of no meaning.
func (w *workspace) take(i, n int) []float32 {
	w.buffers[i] = scratch.Aligned(w.buffers[i], n)
	return w.buffers[i]
}

// A Call is the use of one node in the passes of one goroutine.
type Call struct {
	*Pass
	Node   int
	Frozen bool // the node's arrays are not being trained

	Inputs [][]float32
	Y      []float32
	// State and NextState, if not nil, are what the only sequence starts from,
	// and where its end is recorded.
	State, NextState []float32

	DY    []float32
	Which int // the input whose gradient DX is
	DX    []float32
	Grads Views

	kept    [4][]float32
	product f32.Product
}

func (c *Call) x() []float32 { return c.Inputs[0] }

// keep returns buffer i of those that last from Forward to Backward.
func (c *Call) keep(i, n int) []float32 {
	c.kept[i] = scratch.Aligned(c.kept[i], n)
	return c.kept[i]
}

// row returns one example's part of a batch.
func (c *Call) row(batch []float32, i int) []float32 {
	n := len(batch) / c.Rows
	return batch[i*n:][:n]
}

// Waking another worker pays from about this much work, counted in the
// multiply-adds of a product. One value of an elementwise pass counts as
// valueCost of them.
const (
	parallelWork = 8 << 20
	valueCost    = 32
)

// each runs n jobs, which together do work times cost multiply-adds. A job gets
// what it needs as arguments, because a closure would be allocated on each call.
func each[O any](c *Call, o O, n, work, cost int, job func(o O, c *Call, w *workspace, i int)) {
	workers := 1
	if work >= parallelWork/cost {
		workers = max(1, min(n, c.Workers))
	}
	for len(c.spaces) < workers {
		c.spaces = append(c.spaces, workspace{})
	}
	if workers == 1 {
		for i := range n {
			job(o, c, &c.spaces[0], i)
		}
		return
	}
	_ = parallel.For(context.Background(), n, workers, nil, func(worker, i int) error {
		job(o, c, &c.spaces[worker], i)
		return nil
	})
}

// span is a stretch of the values of a batch.
type span struct{ from, to int }

func (s span) of(batch []float32) []float32 { return batch[s.from:s.to] }

// spanValues is small enough for several passes to stay in the nearest cache.
const spanValues = 4096

// eachSpan runs an elementwise job over n values.
func eachSpan(c *Call, n int, job func(c *Call, s span)) {
	type task struct {
		n   int
		job func(*Call, span)
	}
	each(c, task{n, job}, ceilDiv(n, spanValues), n, valueCost, func(t task, c *Call, _ *workspace, i int) {
		t.job(c, span{i * spanValues, min((i+1)*spanValues, t.n)})
	})
}

// multiply computes a product of plain matrices.
func (c *Call) multiply(p f32.Product) {
	p.Runs = 1
	c.product = p
	each(c, &c.product, p.Blocks(), p.Rows*p.Cols, p.Depth, func(p *f32.Product, _ *Call, w *workspace, i int) {
		p.Block(i, &w.panel)
	})
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
