package dtw

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/semg-go/semg/dtw/internal/lanes"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

// scanner takes a [Search] through the stretches of one length. It bounds them on
// vectors, from running sums, and normalises and measures only those that remain.
type scanner struct {
	Workspace
	separable
	length int
	found  *shortlist
	probes [][]lanes.Probe // for each channel; none if the options rule bounds out
	round  rounding

	windows lanes.Windows
	bounds  []float64

	waiting    []Match
	stretches  []emg.Signal // of those waiting, normalised
	normalized []float64
}

// runningError bounds the error of a value that is normalised by running sums.
const runningError = 0x1p-16

func (c *scanner) begin(template emg.Signal, opt *Options, length int, found *shortlist) error {
	if c.length == length {
		return nil
	}
	if err := c.aim(template, opt); err != nil {
		return err
	}
	n, channels := template.Len(), template.Channels
	c.separable, c.length, c.found, c.probes = opt.separable(channels), length, found, c.probes[:0]
	c.normalized = scratch.Resize(c.normalized, max(c.batcher.width, 1)*length*channels)
	left, right, banded := opt.Constraint.lags(n, length)
	if !banded || opt.CostFunc != nil || opt.Relax != (Relax{}) || opt.Derivative || opt.Cost == Cosine || opt.Weights != nil || length < 2 {
		return nil
	}
	c.round = c.rounding(opt, n+length, float64(n+length))
	if slack := float64(length*channels) * runningError; c.round.rooted {
		c.round.loss += math.Sqrt(slack * runningError * c.factor)
	} else {
		c.round.loss += slack * c.factor
	}
	var e lanes.Envelope
	e.Set(c.problem.level, template.Data, channels, length, right, left)
	for channel := range channels {
		c.probes = append(c.probes, probes(template, &e, channel))
	}
	return nil
}

// probes returns the ranges of one channel: first the two ends, which every path
// matches, and then those that a normalised stretch is likeliest to miss.
func probes(template emg.Signal, e *lanes.Envelope, channel int) []lanes.Probe {
	length := len(e.Low) / template.Channels
	first, last := template.Data[channel], template.Sample(template.Len() - 1)[channel]
	all := []lanes.Probe{{Offset: 0, Low: first, High: first}, {Offset: int64(length - 1), Low: last, High: last}}
	for j := 1; j < length-1; j++ {
		at := j*template.Channels + channel
		all = append(all, lanes.Probe{Offset: int64(j), Low: e.Low[at], High: e.High[at]})
	}
	slices.SortStableFunc(all[2:], func(a, b lanes.Probe) int { return cmp.Compare(max(b.Low, -b.High), max(a.Low, -a.High)) })
	if length%2 == 1 {
		all = append(all, lanes.Probe{Low: math.Inf(-1), High: math.Inf(1)})
	}
	return all
}

// scan takes the stretches that start in [from, to).
func (c *scanner) scan(ctx context.Context, recording emg.Signal, from, to int) error {
	opt := &c.batcher.opt
	samples, block := c.batcher.n+c.length, max(1024, 4*c.length)
	for ; from < to; from += block {
		opt.Bound = c.found.add(nil)
		ceiling, count := math.Inf(1), min(block, to-from)
		if len(c.probes) > 0 {
			ceiling = c.ceiling(opt, samples, c.round)
		}
		c.bound(recording.Slice(from, from+count+c.length-1), count, ceiling)
		for i, bound := range c.bounds[:count] {
			if bound > ceiling {
				continue
			}
			if c.wait(recording, from+i); len(c.waiting) < c.batcher.width {
				continue
			}
			if err := cmp.Or(c.flush(), ctx.Err()); err != nil {
				return err
			}
			if len(c.probes) > 0 {
				ceiling = c.ceiling(opt, samples, c.round)
			}
		}
	}
	return c.flush()
}

// bound sets the lower bounds of the first so many stretches of a block.
func (c *scanner) bound(block emg.Signal, count int, ceiling float64) {
	c.bounds = scratch.Aligned(c.bounds, ceilDiv(count, lanes.Group)*lanes.Group)
	clear(c.bounds)
	w, size := &c.windows, len(c.bounds)+c.length
	w.Values, w.Sums, w.Squares = scratch.Aligned(w.Values, size), scratch.Aligned(w.Sums, size), scratch.Aligned(w.Squares, size)
	w.Length = c.length
	for channel, probes := range c.probes {
		squares := accumulate(w, block.Data[channel:], block.Channels)
		if !(squares < 0x1p150) {
			clear(c.bounds)
			return
		}
		// A sum is out by at most an ulp of the greatest for each term. Above the floor,
		// that moves a normalised value, which is at most the root of the length, little.
		w.Floor = max(squares*0x1p-51*math.Sqrt(float64(size))/runningError, 0x1p-150)
		lanes.Slide(c.problem.level, c.bounds, w, probes, c.mode, ceiling)
	}
}

// accumulate fills the windows with every so many values, measured from the first
// and followed by zeros. It returns the sum of their squares.
func accumulate(w *lanes.Windows, x []float64, every int) (squares float64) {
	values, first, sum, k := w.Values, x[0], 0.0, 0
	sums, squareSums := w.Sums[:len(values)], w.Squares[:len(values)]
	for i := 0; uint(i) < uint(len(x)) && k < len(values); i, k = i+every, k+1 {
		v := x[i] - first
		values[k], sums[k], squareSums[k] = v, sum, squares
		sum, squares = sum+v, squares+v*v
	}
	for ; k < len(values); k++ {
		values[k], sums[k], squareSums[k] = 0, sum, squares
	}
	return squares
}

// wait queues a stretch for the next batch.
func (c *scanner) wait(recording emg.Signal, start int) {
	dst := c.normalized[len(c.waiting)*c.length*recording.Channels:]
	c.stretches = append(c.stretches, zNormalize(dst, recording.Slice(start, start+c.length)))
	c.waiting = append(c.waiting, Match{Span: emg.Span{Start: int64(start), End: int64(start + c.length)}})
}

// flush measures the stretches that are waiting.
func (c *scanner) flush() error {
	t, within := &c.batcher, c.waiting[:0]
	batched := len(c.waiting) > 0 && c.batch(t.distances[:], c.stretches)
	for lane, m := range c.waiting {
		var err error
		if m.Distance = t.distances[lane]; !batched {
			m.Distance, err = c.distance(&t.query, &c.stretches[lane], &t.opt)
		}
		if err == nil && isAmount(m.Distance) {
			within = append(within, m)
		} else if err != nil && (t.opt.Step == Symmetric1 || !errors.Is(err, ErrNoPath)) {
			return fmt.Errorf("the stretch %v: %w", m.Span, err)
		}
	}
	t.opt.Bound = c.found.add(within)
	c.waiting, c.stretches = c.waiting[:0], c.stretches[:0]
	return nil
}
