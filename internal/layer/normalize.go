package layer

import (
	"github.com/semg-go/semg/internal/f32"
	"github.com/semg-go/semg/internal/scratch"
)

// A tile holds one value for each channel, repeated until it is long enough for the
// vector kernels to be worthwhile, however few the channels are.
type tile []float32

func tileLen(channels int) int { return ceilDiv(256, channels) * channels }

// fill returns t with the given value for each channel.
func (t tile) fill(channels int, value func(channel int) float32) tile {
	t = scratch.Aligned(t, tileLen(channels))
	for i := range channels {
		t[i] = value(i)
	}
	for n := channels; n < len(t); n *= 2 {
		copy(t[n:], t[:n])
	}
	return t
}

// total returns the sum of a channel's values.
func (t tile) total(channel, channels int) (sum float64) {
	for i := channel; i < len(t); i += channels {
		sum += float64(t[i])
	}
	return sum
}

// cover visits n values a tile at a time.
func (t tile) cover(n int, visit func(s span)) {
	for from := 0; from < n; from += len(t) {
		visit(span{from, min(from+len(t), n)})
	}
}

// affine is the map (x - mean)*scale + shift of each channel.
type affine struct{ mean, scale, shift tile }

func (a *affine) apply(y, x []float32) {
	a.mean.cover(len(y), func(s span) {
		f32.AddScaled(s.of(y), s.of(x), a.mean, -1)
		f32.MulAdd(s.of(y), s.of(y), a.scale, a.shift)
	})
}

func (a *affine) gradient(dx, dy []float32) {
	a.mean.cover(len(dx), func(s span) { f32.Mul(s.of(dx), s.of(dy), a.scale) })
}

// Standardize subtracts its first array from each channel, and divides by its
// second if it has one.
type Standardize struct{ affine }

func (o *Standardize) load(arrays Views, _ bool) {
	mean, deviation := arrays[0], arrays[1]
	o.mean = o.mean.fill(len(mean), func(i int) float32 { return mean[i] })
	o.shift = o.shift.fill(len(mean), func(int) float32 { return 0 })
	o.scale = o.scale.fill(len(mean), func(i int) float32 {
		if deviation == nil {
			return 1
		}
		return 1 / deviation[i]
	})
}

// Reads implements [Op].
func (*Standardize) Reads() Reads { return Reads{} }

// Forward implements [Op].
func (o *Standardize) Forward(c *Call) { o.apply(c.Y, c.x()) }

// Backward implements [Op].
func (o *Standardize) Backward(c *Call) { o.gradient(c.DX, c.DY) }
