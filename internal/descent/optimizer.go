package descent

import (
	"context"
	"math"
	"slices"

	"github.com/semg-go/semg/internal/f32"
	"github.com/semg-go/semg/internal/layer"
	"github.com/semg-go/semg/internal/parallel"
)

// optimizer applies gradients. Gorgonia's solvers hide the averages that a
// checkpoint must hold, and clip each value on its own.
type optimizer struct {
	pieces  []layer.Array // of the learning nodes' arrays, each one job
	squares []float32     // of each piece of the gradient
	workers int
	adam    [2]f32.Adam // without L2, and with
}

// tiny is f32.Adam's constant of that name.
const tiny = 1e-20

func newOptimizer(plan *layer.Plan, learns []bool) *optimizer {
	const pieceLen, piecesPerWorker = 1 << 14, 32
	o := new(optimizer)
	for i, node := range plan.Nodes {
		for _, a := range node.Arrays {
			for at := 0; learns[i] && at < a.Len; at += pieceLen {
				o.pieces = append(o.pieces, layer.Array{Role: a.Role, Offset: a.Offset + at, Len: min(pieceLen, a.Len-at)})
			}
		}
	}
	o.squares, o.workers = make([]float32, len(o.pieces)), parallel.Workers(plan.Len/pieceLen/piecesPerWorker)
	return o
}

func (o *optimizer) each(job func(i int, piece layer.Array)) {
	_ = parallel.For(context.Background(), len(o.pieces), o.workers, nil, func(_, i int) error {
		job(i, o.pieces[i])
		return nil
	})
}

// norm returns the Euclidean norm of a gradient, or NaN if a change to a running
// statistic is not finite.
func (o *optimizer) norm(gradient []float32) float64 {
	o.each(func(i int, p layer.Array) {
		if p.Role.Learned() {
			f32.Dot(o.squares[i:], p.In(gradient), p.In(gradient))
		} else {
			o.squares[i] = 0 * (slices.Max(p.In(gradient)) + slices.Min(p.In(gradient)))
		}
	})
	var sum float64
	for _, s := range o.squares {
		sum += float64(s)
	}
	return math.Sqrt(sum)
}

// step moves the weights along a gradient of the given norm, which it spoils.
// The weights that they were become s.Previous.
func (o *optimizer) step(c *Settings, s *State, gradient []float32, norm, rate float64) {
	const beta2, epsilon = 0.999, 1e-8
	scale := 1.0
	if c.ClipNorm > 0 && norm > c.ClipNorm {
		scale = c.ClipNorm / norm
	}
	s.Steps++
	// Adam's corrections for starting from zero go into the rate and ε.
	unbias1, unbias2 := 1-math.Pow(c.Momentum, float64(s.Steps)), math.Sqrt(1-math.Pow(beta2, float64(s.Steps)))
	o.adam[0] = f32.Adam{
		Scale: float32(scale), Keep1: float32(c.Momentum), Take1: float32(1 - c.Momentum), Keep2: beta2, Take2: 1 - beta2,
		Rate: float32(rate * unbias2 / unbias1), Epsilon: float32(epsilon * unbias2), Tiny: tiny,
	}
	o.adam[1] = o.adam[0]
	o.adam[1].L2 = float32(c.L2)

	o.each(func(_ int, p layer.Array) {
		k, next, w, g, m := &o.adam[0], p.In(s.Previous), p.In(s.Weights), p.In(gradient), p.In(s.Means)
		if p.Role == layer.Weight || p.Role == layer.GateWeight {
			k = &o.adam[1]
		}
		switch {
		case !p.Role.Learned():
			f32.Add(next, w, g)
		case !c.SGD:
			k.Step(next, w, g, m, p.In(s.Squares))
		default:
			f32.Scale(g, g, k.Scale)
			f32.AddScaled(g, g, w, k.L2)
			f32.AddScaled(m, g, m, k.Keep1)
			f32.Shift(m, m, tiny)
			f32.Shift(m, m, -tiny)
			f32.AddScaled(next, w, m, float32(-rate))
		}
	})
	s.Weights, s.Previous = s.Previous, s.Weights
}
