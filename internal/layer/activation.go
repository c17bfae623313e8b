package layer

import (
	"math/rand/v2"

	"github.com/semg-go/semg/internal/f32"
)

// ReLU is the rectifier.
type ReLU struct{}

// Reads implements [Op].
func (ReLU) Reads() Reads { return Reads{Output: true} }

// Forward implements [Op].
func (ReLU) Forward(c *Call) {
	eachSpan(c, len(c.Y), func(c *Call, s span) { f32.ReLU(s.of(c.Y), s.of(c.x())) })
}

// Backward implements [Op].
func (ReLU) Backward(c *Call) {
	eachSpan(c, len(c.DX), func(c *Call, s span) { f32.ReLUGrad(s.of(c.DX), s.of(c.DY), s.of(c.Y)) })
}

// Tanh is the hyperbolic tangent.
type Tanh struct{}

// Reads implements [Op].
func (Tanh) Reads() Reads { return Reads{Output: true} }

// Forward implements [Op].
func (Tanh) Forward(c *Call) {
	eachSpan(c, len(c.Y), func(c *Call, s span) { f32.Tanh(s.of(c.Y), s.of(c.x())) })
}

// Backward implements [Op].
func (Tanh) Backward(c *Call) {
	eachSpan(c, len(c.DX), func(c *Call, s span) {
		dx, dy, y := s.of(c.DX), s.of(c.DY), s.of(c.Y)
		f32.Mul(dx, y, y)
		f32.Mul(dx, dx, dy)
		f32.AddScaled(dx, dy, dx, -1)
	})
}

// Dropout clears a share of the values in training, and scales up the others.
type Dropout struct{ Share float64 }

// Reads implements [Op].
func (Dropout) Reads() Reads { return Reads{} }

// Forward implements [Op].
func (d Dropout) Forward(c *Call) {
	if !c.Training {
		copy(c.Y, c.x())
		return
	}
	c.keep(0, len(c.Y)+3) // room to draw four at a time
	eachSpan(c, len(c.Y), func(c *Call, s span) {
		d.draw(c.kept[0][s.from:], s.to-s.from, *rand.NewPCG(c.Seed, uint64(c.Node)<<32+uint64(s.from)))
		f32.Mul(s.of(c.Y), s.of(c.x()), s.of(c.kept[0]))
	})
}

// draw fills at least n values of a mask, with 16 random bits for each.
func (d Dropout) draw(mask []float32, n int, random rand.PCG) {
	const outcomes = 1 << 16
	dropped := uint64(d.Share * outcomes)
	values := [2]float32{outcomes / float32(outcomes-dropped), 0}
	pick := func(bits uint64) float32 { return values[(bits%outcomes-dropped)>>63] }
	for i := 0; i < n; i += 4 {
		bits, m := random.Uint64(), mask[i:][:4]
		m[0], m[1], m[2], m[3] = pick(bits), pick(bits>>16), pick(bits>>32), pick(bits>>48)
	}
}

// Backward implements [Op].
func (Dropout) Backward(c *Call) {
	if !c.Training {
		copy(c.DX, c.DY)
		return
	}
	eachSpan(c, len(c.DX), func(c *Call, s span) { f32.Mul(s.of(c.DX), s.of(c.DY), s.of(c.kept[0])) })
}
