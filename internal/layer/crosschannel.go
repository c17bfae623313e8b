package layer

import "github.com/semg-go/semg/internal/f32"

// CrossChannelNorm divides each value by (K + Alpha*s/Size)^Beta, where s is the
// sum of the squares in Size neighbouring channels.
type CrossChannelNorm struct {
	Channels, Size int
	Alpha, Beta, K float32
}

// Reads implements [Op].
func (*CrossChannelNorm) Reads() Reads { return Reads{Input: true} }

// stretch returns the values that one job takes: whole positions, so few that
// its many passes stay in the nearest cache.
func (o *CrossChannelNorm) stretch() int { return ceilDiv(spanValues/4, o.Channels) * o.Channels }

func (o *CrossChannelNorm) job(c *Call, i int) span {
	return span{i * o.stretch(), min((i+1)*o.stretch(), len(c.x()))}
}

// Forward implements [Op].
func (o *CrossChannelNorm) Forward(c *Call) {
	each(c, o, ceilDiv(len(c.Y), o.stretch()), len(c.Y), o.Size*valueCost, func(o *CrossChannelNorm, c *Call, w *workspace, i int) {
		x, y := o.job(c, i).of(c.x()), o.job(c, i).of(c.Y)
		o.base(y, x, w)
		f32.Pow(y, y, o.Beta)
		f32.Div(y, x, y)
	})
}

// Backward implements [Op].
func (o *CrossChannelNorm) Backward(c *Call) {
	each(c, o, ceilDiv(len(c.DX), o.stretch()), len(c.DX), o.Size*valueCost, func(o *CrossChannelNorm, c *Call, w *workspace, i int) {
		s := o.job(c, i)
		x, dx := s.of(c.x()), s.of(c.DX)
		t := w.take(2, len(x))
		o.base(t, x, w)
		f32.Pow(dx, t, o.Beta)
		f32.Div(dx, s.of(c.DY), dx)
		// The rest comes through the sums that each value is part of.
		f32.Div(t, dx, t)
		f32.Mul(t, t, x)
		o.sumNeighbours(t, (o.Size-1)/2, w)
		f32.Mul(t, t, x)
		f32.AddScaled(dx, dx, t, -2*o.Alpha*o.Beta/float32(o.Size))
	})
}

// base sets dst to the divisor before it is raised to Beta.
func (o *CrossChannelNorm) base(dst, x []float32, w *workspace) {
	f32.Mul(dst, x, x)
	o.sumNeighbours(dst, o.Size/2, w)
	f32.Scale(dst, dst, o.Alpha/float32(o.Size))
	f32.Shift(dst, dst, o.K)
}

// sumNeighbours replaces each value by the sum of Size channels, from the given
// number before its own on.
func (o *CrossChannelNorm) sumNeighbours(x []float32, before int, w *workspace) {
	// With zeros between the positions, all can be summed as one long row.
	positions, row := len(x)/o.Channels, o.Channels+o.Size-1
	spaced, sums := w.take(0, positions*row+o.Size-1), w.take(1, positions*row)
	clear(spaced)
	f32.CopyRows(spaced[before:], row, x, o.Channels, positions, o.Channels)
	f32.SumRows(sums, nil, f32.Matrix{Data: spaced, Row: 1}, o.Size)
	f32.CopyRows(x, o.Channels, sums, row, positions, o.Channels)
}
