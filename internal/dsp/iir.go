package dsp

import (
	"math"

	"github.com/semg-go/semg/internal/numeric"
	"github.com/semg-go/semg/internal/scratch"
)

// Biquad is a second-order section whose leading denominator coefficient is 1.
// The kernels rely on the order of its fields.
type Biquad struct {
	B0, B1, B2, A1, A2 float64
}

// A filter that decays on silence would end among the denormal numbers, which
// are slow on many processors, and stay there. So negligible state is zeroed
// after each lap of samples. Laps are counted from the start of the stream,
// which keeps the output independent of the block size.
const (
	lap        = 256
	negligible = 1e-100
)

// IIR runs a cascade of stable sections, in transposed direct form II, on each
// channel of one stream.
type IIR struct {
	sections []Biquad
	channels int
	state    []float64 // by section, delay (two) and channel
	phase    int       // samples into the lap
	undo     []float64 // the state before the pass in progress
}

// Reset starts a stream at rest. It keeps sections, of which there must be at
// least one.
func (f *IIR) Reset(sections []Biquad, channels int) {
	f.sections, f.channels, f.phase = sections, channels, 0
	f.state = scratch.Aligned(f.state, 2*len(sections)*channels)
	clear(f.state)
}

// Settle starts a stream as if its input had always been sample, or the
// absolute value of it.
func (f *IIR) Settle(sample []float64, rectify bool) {
	f.phase = 0
	level := 1.0 // the gain of the sections so far for a constant
	for i, s := range f.sections {
		gain := (s.B0 + s.B1 + s.B2) / (1 + s.A1 + s.A2)
		z1, z2 := f.delays(i)
		for c, x := range sample {
			if rectify {
				x = math.Abs(x)
			}
			z1[c] = (gain - s.B0) * level * x
			z2[c] = (s.B2 - s.A2*gain) * level * x
		}
		level *= gain
	}
}

// Forward filters src, or its absolute value, into dst, which is src or does
// not overlap it. If an input or an output is not finite, it leaves the state
// as it was and returns false.
func (f *IIR) Forward(dst, src []float64, rectify bool) bool {
	return f.run(pass{dst: dst[:len(src)], src: src, rectify: rectify})
}

// Backward is Forward in place, from the last sample to the first.
func (f *IIR) Backward(x []float64) bool {
	return f.run(pass{dst: x, src: x, backward: true})
}

// pass is a run of samples and how to go through them.
type pass struct {
	dst, src          []float64
	rectify, backward bool
}

// split returns the first n values to go through, and the others.
func (p pass) split(n int) (first, rest pass) {
	if p.backward {
		n = len(p.src) - n
	}
	head, tail := p, p
	head.dst, head.src = p.dst[:n], p.src[:n]
	tail.dst, tail.src = p.dst[n:], p.src[n:]
	if p.backward {
		return tail, head
	}
	return head, tail
}

func (f *IIR) run(p pass) bool {
	f.undo = append(f.undo[:0], f.state...)
	phase, kernels := f.phase, active()
	for left := len(p.src) / f.channels; left > 0; {
		n := min(left, lap-phase)
		var chunk pass
		chunk, p = p.split(n * f.channels)
		if kernels != nil {
			f.cascadeVector(kernels, chunk, n)
		} else {
			f.cascadePortable(chunk, n)
		}
		left -= n
		if phase = (phase + n) % lap; phase == 0 {
			zeroNegligible(f.state)
		}
	}
	// A NaN or an infinity never leaves the feedback, even through a zero
	// coefficient, so the state vouches for every sample.
	if !numeric.AllFinite(f.state) {
		copy(f.state, f.undo)
		return false
	}
	f.phase = phase
	return true
}

// delays returns the state of section i, by channel.
func (f *IIR) delays(i int) (z1, z2 []float64) {
	z := f.state[2*i*f.channels:]
	return z[:f.channels], z[f.channels:][:f.channels]
}

// order returns the index of the first of n samples to go through, and the step
// to the next.
func (f *IIR) order(p pass, n int) (start, step int) {
	if p.backward {
		return (n - 1) * f.channels, -f.channels
	}
	return 0, f.channels
}

// mask returns the bits of each input to keep.
func (p pass) mask() uint64 {
	if p.rectify {
		return math.MaxInt64
	}
	return math.MaxUint64
}

func (f *IIR) cascadePortable(p pass, n int) {
	start, step := f.order(p, n)
	if p.rectify {
		for i, x := range p.src {
			p.dst[i] = math.Abs(x)
		}
	} else {
		copy(p.dst, p.src)
	}
	for i, s := range f.sections {
		z1, z2 := f.delays(i)
		// Two channels at a time hide each other's latency. An odd one out
		// pairs with itself.
		for c := 0; c < f.channels; c += 2 {
			d := min(c+1, f.channels-1)
			c1, c2, d1, d2 := z1[c], z2[c], z1[d], z2[d]
			for at, left := start, n; left > 0; at, left = at+step, left-1 {
				xc, xd := p.dst[at+c], p.dst[at+d]
				p.dst[at+c], c1, c2 = s.step(xc, c1, c2)
				p.dst[at+d], d1, d2 = s.step(xd, d1, d2)
			}
			z1[c], z2[c], z1[d], z2[d] = c1, c2, d1, d2
		}
	}
}

// step returns the output for x and the next state.
func (s *Biquad) step(x, z1, z2 float64) (y, next1, next2 float64) {
	y = s.B0*x + z1
	return y, s.B1*x + z2 - s.A1*y, s.B2*x - s.A2*y
}

func (f *IIR) cascadeVector(kernels *family, p pass, n int) {
	start, step := f.order(p, n)
	kernels.eachStrip(f.channels, func(s *strip, c int) {
		dst, src, mask := &p.dst[start+c], &p.src[start+c], p.mask()
		for i := 0; i < len(f.sections); i += maxFused {
			run := s.cascade[min(maxFused, len(f.sections)-i)-1]
			run(dst, src, &f.state[2*i*f.channels+c], &f.sections[i].B0, n, step*valueSize, f.channels*valueSize, mask)
			src, mask = dst, math.MaxUint64
		}
	})
}

func zeroNegligible(state []float64) {
	for i, z := range state {
		if math.Abs(z) < negligible {
			state[i] = 0
		}
	}
}
