package train

import (
	"gorgonia.org/gorgonia"

	"github.com/semg-go/semg/internal/descent"
	"github.com/semg-go/semg/internal/layer"
)

// A graph is the descent.Graph that Gorgonia derives, for a plan of any shape.
//
// None of Gorgonia's own layers is in it. Their dropout scales gradients wrongly,
// their batch normalisation forgets its statistics with each new machine, and
// their products and convolutions are slow and allocate.
type graph struct {
	layer.Pass
	machine gorgonia.VM
	memory  memory
	input   *value
	loss    descent.Loss

	// Of the run in progress.
	batch    descent.Batch
	scale    float64
	gradient []float32
	tally    descent.Tally
}

func (g *graph) Shared() *layer.Pass { return &g.Pass }

func (g *graph) Run(gradient []float32, b descent.Batch, scale float64) (descent.Tally, error) {
	b.Describe(&g.Pass)
	g.batch, g.scale, g.gradient, g.memory.rows = b, scale, gradient, g.Rows
	g.memory.lend(g.input)
	b.Gather(g.input.data)
	defer g.machine.Reset()
	err := g.machine.RunAll()
	return g.tally, err
}
