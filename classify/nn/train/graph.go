package train

import (
	"gorgonia.org/gorgonia"

	"github.com/semg-go/semg/internal/layer"
)

// A graph computes the loss and the gradients of batches, for one goroutine.
//
// None of Gorgonia's own layers is in it. Their dropout scales gradients wrongly,
// their batch normalisation forgets its statistics with each new machine, and
// their products and convolutions are slow and allocate.
type graph struct {
	layer.Pass
	machine gorgonia.VM
	memory  memory
	input   *value
	loss    loss

	// Of the run in progress.
	batch    batch
	scale    float64
	gradient []float32
	tally    tally
}

// run returns the tally of a batch, and sets the part of gradient that belongs to
// the learning nodes to that of the summed loss times scale.
func (g *graph) run(gradient []float32, b batch, scale float64) (tally, error) {
	b.describe(&g.Pass)
	g.batch, g.scale, g.gradient, g.memory.rows = b, scale, gradient, g.Rows
	g.memory.lend(g.input)
	b.gather(g.input.data)
	defer g.machine.Reset()
	err := g.machine.RunAll()
	return g.tally, err
}
