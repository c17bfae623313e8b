package layer

import (
	"math"

	"github.com/semg-go/semg/internal/f32"
)

// A reach locates the input values that one tap of a pooling window reads for one output row.
type reach struct {
	in, count      int // the first value, and the positions
	step, channels int // values from one position to the next, and in one
}

// gather returns the inputs side by side, in buffer i of w unless they are so.
func (r reach) gather(image []float32, w *workspace, i int) []float32 {
	if r.adjacent() {
		return image[r.in:][:r.count*r.channels]
	}
	values := w.take(i, r.count*r.channels)
	f32.CopyRows(values, r.channels, image[r.in:], r.step, r.count, r.channels)
	return values
}

// scatter puts back what gather returned.
func (r reach) scatter(image, values []float32) {
	if !r.adjacent() {
		f32.CopyRows(image[r.in:], r.step, values, r.channels, r.count, r.channels)
	}
}

func (r reach) adjacent() bool { return r.step == r.channels || r.count == 1 }

// eachReach visits each output row with the taps in reading order, and gives
// the outputs that go with each reach.
func (w *Window) eachReach(visit func(r reach, out span)) {
	for row := range w.Y.Out {
		top := row*w.Y.Stride - w.Y.Before
		for y := max(top, 0); y < min(top+w.Y.Size, w.Y.In); y++ {
			for tap := range w.X.Size {
				if from, to, x := w.X.inside(tap); from < to {
					visit(reach{(y*w.X.In + x) * w.Channels, to - from, w.X.Stride * w.Channels, w.Channels},
						span{(row*w.X.Out + from) * w.Channels, (row*w.X.Out + to) * w.Channels})
				}
			}
		}
	}
}

// MaxPool takes the greatest value under a window. The gradient goes to the
// first input that has it.
type MaxPool struct{ Window }

// Reads implements [Op].
func (*MaxPool) Reads() Reads { return Reads{Input: true, Output: true} }

// Forward implements [Op].
func (p *MaxPool) Forward(c *Call) {
	each(c, p, c.Rows, len(c.Y), p.taps()*valueCost, func(p *MaxPool, c *Call, w *workspace, i int) {
		x, y := c.row(c.x(), i), c.row(c.Y, i)
		clear(y)
		f32.Shift(y, y, float32(math.Inf(-1)))
		p.eachReach(func(r reach, out span) { f32.Max(out.of(y), out.of(y), r.gather(x, w, 0)) })
	})
}

// Backward implements [Op].
func (p *MaxPool) Backward(c *Call) {
	each(c, p, c.Rows, len(c.DY), p.taps()*valueCost, func(p *MaxPool, c *Call, w *workspace, i int) {
		x, y, dx := c.row(c.x(), i), c.row(c.Y, i), c.row(c.DX, i)
		unclaimed := w.take(2, len(y))
		copy(unclaimed, c.row(c.DY, i))
		clear(dx)
		p.eachReach(func(r reach, out span) {
			sums := r.gather(dx, w, 1)
			f32.Route(sums, out.of(unclaimed), r.gather(x, w, 0), out.of(y))
			r.scatter(dx, sums)
		})
	})
}

// AvgPool takes the mean under a window, with padding counted as zeros.
type AvgPool struct{ Window }

// Reads implements [Op].
func (*AvgPool) Reads() Reads { return Reads{} }

// Forward implements [Op].
func (p *AvgPool) Forward(c *Call) {
	each(c, p, c.Rows, len(c.Y), p.taps()*valueCost, func(p *AvgPool, c *Call, w *workspace, i int) {
		x, y, share := c.row(c.x(), i), c.row(c.Y, i), 1/float32(p.taps())
		clear(y)
		p.eachReach(func(r reach, out span) { f32.AddScaled(out.of(y), out.of(y), r.gather(x, w, 0), share) })
	})
}

// Backward implements [Op].
func (p *AvgPool) Backward(c *Call) {
	each(c, p, c.Rows, len(c.DY), p.taps()*valueCost, func(p *AvgPool, c *Call, w *workspace, i int) {
		dx, dy, share := c.row(c.DX, i), c.row(c.DY, i), 1/float32(p.taps())
		clear(dx)
		p.eachReach(func(r reach, out span) {
			sums := r.gather(dx, w, 0)
			f32.AddScaled(sums, sums, out.of(dy), share)
			r.scatter(dx, sums)
		})
	})
}
