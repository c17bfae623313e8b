package dtw

import (
	"github.com/semg-go/semg/dtw/internal/wavefront"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/cpu"
	"github.com/semg-go/semg/internal/scratch"
)

// A box encloses some samples. It holds the least value of each channel and then
// the least of their negatives, so that joining boxes takes only minima.
type box []float64

// enclose makes b the box of one sample.
func (b box) enclose(sample []float64) {
	low, high := b[:len(sample)], b[len(sample):][:len(sample)]
	for c, v := range sample {
		low[c], high[c] = v, -v
	}
}

// extend makes b enclose one more sample.
func (b box) extend(sample []float64) {
	low, high := b[:len(sample)], b[len(sample):][:len(sample)]
	for c, v := range sample {
		low[c], high[c] = min(low[c], v), min(high[c], -v)
	}
}

// join makes b the box that encloses x and y.
func (b box) join(x, y box) {
	x, y = x[:len(b)], y[:len(b)]
	for c := range b {
		b[c] = min(x[c], y[c])
	}
}

// outline is what the lower bounds need of a series: its ends, and the mean and
// the box of each block of samples.
type outline struct {
	samples, channels int
	exponent          int // of the largest magnitude
	first, last       box
	block             int // samples in each block but the last
	means, boxes      []float64
}

// set outlines a series, or only its ends if block is 0.
func (o *outline) set(s emg.Signal, block int) {
	o.samples, o.channels, o.block = s.Len(), s.Channels, block
	o.exponent = wavefront.Exponent(cpu.Active(), s.Data)
	o.first, o.last = scratch.Resize(o.first, 2*s.Channels), scratch.Resize(o.last, 2*s.Channels)
	o.first.enclose(s.Sample(0))
	o.last.enclose(s.Sample(o.samples - 1))
	if block == 0 {
		return
	}

	blocks := ceilDiv(o.samples, block)
	o.means, o.boxes = scratch.Resize(o.means, blocks*s.Channels), scratch.Resize(o.boxes, 2*blocks*s.Channels)
	for k := range blocks {
		from, to := k*block, min((k+1)*block, o.samples)
		mean, around := o.mean(k), o.box(k)
		copy(mean, s.Sample(from))
		around.enclose(mean)
		for i := from + 1; i < to; i++ {
			around.extend(s.Sample(i))
			for c, v := range s.Sample(i) {
				mean[c] += v
			}
		}
		for c := 0; c < len(mean) && to-from > 1; c++ {
			mean[c] /= float64(to - from)
		}
	}
}

func (o *outline) mean(k int) []float64 { return o.means[k*o.channels:][:o.channels] }
func (o *outline) box(k int) box        { return o.boxes[2*k*o.channels:][:2*o.channels] }

// envelope gives the box around a range of an outline's blocks as that range
// slides forwards. It splits the range in two, and keeps the box of every suffix
// of the older part and one box of the newer. So each block is joined at most
// twice, whatever the range's width.
type envelope struct {
	source          *outline
	from, split, to int
	suffixes        outline // only boxes: box k is around the blocks [k, split)
	newer, whole    box
}

// reset begins a slide along an outline.
func (e *envelope) reset(o *outline) {
	e.source, e.from, e.split, e.to = o, 0, 0, 0
	e.suffixes.channels, e.suffixes.boxes = o.channels, scratch.Resize(e.suffixes.boxes, len(o.boxes))
	e.newer, e.whole = scratch.Resize(e.newer, 2*o.channels), scratch.Resize(e.whole, 2*o.channels)
}

// around returns the box around the blocks [from, to). Neither may be less than
// in the call before.
func (e *envelope) around(from, to int) box {
	if from == e.from && to == e.to {
		return e.whole
	}
	if from >= e.split {
		e.split, e.to = to, to
		copy(e.newer, e.source.box(to-1))
		copy(e.suffixes.box(to-1), e.newer)
		for k := to - 2; k >= from; k-- {
			e.suffixes.box(k).join(e.source.box(k), e.suffixes.box(k+1))
		}
	}
	for ; e.to < to; e.to++ {
		e.newer.join(e.newer, e.source.box(e.to))
	}
	e.from = from
	e.whole.join(e.suffixes.box(from), e.newer)
	return e.whole
}
