package dsp

import (
	"slices"

	"github.com/semg-go/semg/internal/scratch"
)

// resampleChunk is the input samples that are worked on at once, to stay in the
// cache.
const resampleChunk = 256

// Resampler changes the rate of one stream by up/down with a polyphase filter.
// Output m lies at input m*down/up, and silence surrounds the stream.
type Resampler struct {
	up, down, half int
	reach          int       // input samples under each output; whole blocks
	phases         []float64 // up rows of reach taps, for the oldest input first

	channels int
	held     []float64 // the latest reach-1 samples, with room for a chunk
	// ahead is how far the newest tap of the next output lies beyond the samples
	// so far, in steps of 1/up sample.
	ahead int
}

// NewResampler returns the resampler for a filter at up times the input rate.
// The taps are odd in number and centred.
func NewResampler(taps []float64, up, down int) *Resampler {
	r := &Resampler{up: up, down: down, half: len(taps) / 2}
	r.reach = ceilDiv(ceilDiv(len(taps), up), firBlock) * firBlock
	r.phases = make([]float64, up*r.reach)
	for i, tap := range taps {
		r.phases[(i%up+1)*r.reach-1-i/up] = tap
	}
	return r
}

// Reset starts a stream.
func (r *Resampler) Reset(channels int) {
	r.channels, r.ahead = channels, r.half
	r.held = scratch.Aligned(r.held, (r.reach-1+resampleChunk)*channels)
	clear(r.held)
}

// Append takes in src and appends the outputs that it completes to dst.
func (r *Resampler) Append(dst, src []float64) []float64 {
	for len(src) > 0 {
		values := copy(r.held[(r.reach-1)*r.channels:], src)
		n := values / r.channels
		dst, src = r.advance(dst, n, ceilDiv(n*r.up-r.ahead, r.down)), src[values:]
	}
	return dst
}

// Finish ends the stream, and appends the outputs that lie before its end.
func (r *Resampler) Finish(dst []float64) []float64 {
	clear(r.held[(r.reach-1)*r.channels:])
	for left := ceilDiv(r.half-r.ahead, r.down); left > 0; {
		outputs := min(left, ceilDiv(resampleChunk*r.up-r.ahead, r.down))
		dst, left = r.advance(dst, resampleChunk, outputs), left-outputs
	}
	return dst
}

// advance takes in the n samples that follow the held ones, and appends outputs.
func (r *Resampler) advance(dst []float64, n, outputs int) []float64 {
	width, kernels := r.channels, active()
	start := len(dst)
	dst = slices.Grow(dst, outputs*width)[:start+outputs*width]
	for m := range min(outputs, r.up) { // every up-th output has the same taps
		at, count := r.ahead+m*r.down, ceilDiv(outputs-m, r.up)
		to, from, taps := dst[start+m*width:], r.held[at/r.up*width:], r.phases[at%r.up*r.reach:][:r.reach]
		if kernels == nil {
			r.firPortable(to, from, taps, count)
			continue
		}
		step := width * valueSize
		kernels.eachStrip(width, func(s *strip, c int) {
			s.fir(&to[c], &from[c], &taps[0], count, r.reach/firBlock, step, r.up*step, r.down*step)
		})
	}
	r.ahead += outputs*r.down - n*r.up
	copy(r.held, r.held[n*width:][:(r.reach-1)*width])
	return dst
}

// firPortable writes n outputs, up samples apart, from inputs down samples apart.
func (r *Resampler) firPortable(dst, src, taps []float64, n int) {
	width := r.channels
	for m := range n {
		for c := range width {
			var even, odd float64
			for j, at := 1, m*r.down*width+c; j < len(taps); j, at = j+2, at+2*width {
				even += taps[j-1] * src[at]
				odd += taps[j] * src[at+width]
			}
			dst[m*r.up*width+c] = even + odd
		}
	}
}

// ceilDiv returns a/b rounded up, or 0 if a is not positive.
func ceilDiv(a, b int) int { return (max(a, 0) + b - 1) / b }
