package layer

import (
	"math"

	"github.com/semg-go/semg/internal/f32"
)

// BatchNorm normalises each channel. Its arrays are the gain, the bias, the
// running mean and the running variance.
type BatchNorm struct {
	Epsilon, Momentum float64

	gain, bias, mean, variance []float32
	running                    affine
}

// What a BatchNorm keeps from Forward.
const (
	keptMean = iota
	keptScale
	keptVariance
	keptSpare
)

func (b *BatchNorm) load(arrays Views, _ bool) {
	b.gain, b.bias, b.mean, b.variance = arrays[0], arrays[1], arrays[2], arrays[3]
	r, n := &b.running, len(b.gain)
	r.mean = r.mean.fill(n, func(i int) float32 { return b.mean[i] })
	r.scale = r.scale.fill(n, func(i int) float32 { return b.gain[i] * b.inverseDeviation(b.variance[i]) })
	r.shift = r.shift.fill(n, func(i int) float32 { return b.bias[i] })
}

func (b *BatchNorm) inverseDeviation(variance float32) float32 {
	return float32(1 / math.Sqrt(float64(variance)+b.Epsilon))
}

// Reads implements [Op].
func (*BatchNorm) Reads() Reads { return Reads{Input: true} }

// Forward implements [Op].
func (b *BatchNorm) Forward(c *Call) {
	x, n := c.x(), len(b.gain)
	if !c.Training || c.Frozen {
		b.running.apply(c.Y, x)
		return
	}
	count := float64(len(x) / n)
	sums, centred, _ := b.spares(c)
	sums.cover(len(x), func(s span) { f32.Add(sums[:s.to-s.from], sums, s.of(x)) })
	mean := tile(c.keep(keptMean, len(sums))).fill(n, func(i int) float32 { return float32(sums.total(i, n) / count) })

	clear(sums)
	sums.cover(len(x), func(s span) {
		f32.AddScaled(centred[:s.to-s.from], s.of(x), mean, -1)
		f32.MulAdd(sums[:s.to-s.from], centred, centred, sums)
	})
	variance := c.keep(keptVariance, n)
	scale := tile(c.keep(keptScale, len(sums))).fill(n, func(i int) float32 {
		variance[i] = float32(sums.total(i, n) / count)
		return b.gain[i] * b.inverseDeviation(variance[i])
	})
	(&affine{mean, scale, b.running.shift}).apply(c.Y, x)
}

// spares returns three tiles of zeros.
func (b *BatchNorm) spares(c *Call) (first, second, third tile) {
	n := len(b.running.mean)
	all := c.keep(keptSpare, 3*n)
	clear(all)
	return all[:n:n], all[n : 2*n : 2*n], all[2*n:]
}

// Backward implements [Op].
func (b *BatchNorm) Backward(c *Call) {
	if !c.Training || c.Frozen {
		b.running.gradient(c.DX, c.DY)
		return
	}
	x, n, mean, variance := c.x(), len(b.gain), tile(c.kept[keptMean]), c.kept[keptVariance]
	count := float32(len(x) / n)
	sums, products, centred := b.spares(c)
	mean.cover(len(x), func(s span) {
		f32.AddScaled(centred[:s.to-s.from], s.of(x), mean, -1)
		f32.MulAdd(products[:s.to-s.from], s.of(c.DY), centred, products)
		f32.Add(sums[:s.to-s.from], sums, s.of(c.DY))
	})
	dGain, dBias, momentum := c.Grads[0], c.Grads[1], float32(b.Momentum)
	for i := range n {
		dGain[i] = float32(products.total(i, n)) * b.inverseDeviation(variance[i])
		dBias[i] = float32(sums.total(i, n))
		c.Grads[2][i] = momentum * (mean[i] - b.mean[i])
		c.Grads[3][i] = momentum * (variance[i]*count/(count-1) - b.variance[i])
	}
	if c.DX == nil {
		return
	}
	// Part of the gradient comes through the batch's mean and variance.
	scale := c.kept[keptScale]
	indirect := affine{
		mean:  mean,
		scale: products.fill(n, func(i int) float32 { return -scale[i] * dGain[i] * b.inverseDeviation(variance[i]) / count }),
		shift: sums.fill(n, func(i int) float32 { return -scale[i] * dBias[i] / count }),
	}
	mean.cover(len(x), func(s span) {
		indirect.apply(s.of(c.DX), s.of(x))
		f32.MulAdd(s.of(c.DX), s.of(c.DY), scale, s.of(c.DX))
	})
}
