package filter

import (
	"fmt"
	"math"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/dsp"
	"github.com/semg-go/semg/internal/scratch"
)

// Repair replaces a dead or clipped channel with a likeness made from the nearest
// sound channel on each side, and takes it back when it returns. Give it the raw
// signal. Sound channels pass unchanged, and nothing is delayed.
//
// A channel is [Flat] once it has not moved for 200 ms, and sound again within
// 200 ms of moving. It is [Clipped] when two fifths of its samples in 200 ms sit on
// their highest or lowest value, and sound again after a second without that.
//
// The likeness has about the mean power of the two neighbours and is partly
// correlated with each, as a real electrode is, so a covariance keeps its rank.
// If no channel is sound, all pass as they are.
type Repair struct {
	// NoRing says that the last channel is no neighbour of the first.
	NoRing bool
	// FlatRange is how far a dead channel may still move, in the signal's units.
	FlatRange float64
}

// Validate reports a FlatRange that is negative or not finite.
func (r Repair) Validate() error {
	if !(r.FlatRange >= 0) || math.IsInf(r.FlatRange, 0) {
		return fmt.Errorf("%w: FlatRange is %v; it must be 0 or more", emg.ErrConfig, r.FlatRange)
	}
	return nil
}

// Apply repairs a whole recording, causally.
func (r Repair) Apply(dst, src emg.Signal) (emg.Signal, error) {
	return apply(&repairer{Repair: r}, dst, src)
}

// Stage returns the repair for one stream. It tells report, which may be nil, of
// each fault, before it emits the block in which that begins or ends.
// A fault's span is the samples that were replaced.
func (r Repair) Stage(report func(Fault)) emg.Stage[emg.Signal, emg.Signal] {
	return &stream{processor: &repairer{Repair: r, report: report}}
}

const (
	repairWindow  = 0.2 // seconds
	repairLag     = 0.015
	leastRepaired = 16 // samples in a window, at a low rate
	clippedShare  = 0.4
	clippedHold   = 5 // windows
)

type repairer struct {
	Repair
	report      reporter
	channels    []repairChannel
	past        []float64 // a ring of lag+1 samples, less their offsets
	window, lag int
	seen        int64
	faulty      int     // channels
	step        float64 // the least change of any channel: the converter's step
}

type repairChannel struct {
	fault         Fault
	offset, last  float64
	anchor        float64 // where the channel last moved to
	still         int     // samples since
	low, high     float64 // of this window
	atLow, atHigh int
	moves         int // in this window
	hold          int // windows until a clipped channel is trusted
}

func (r *repairer) start(first emg.Signal) error {
	if err := r.Validate(); err != nil {
		return err
	}
	const longestLag = 1 << 10
	r.window = max(int(min(repairWindow*first.Rate, math.MaxInt32)), leastRepaired)
	r.lag = max(int(min(repairLag*first.Rate, longestLag)), 1)
	r.seen, r.faulty, r.step = 0, 0, math.Inf(1)
	r.past = scratch.Resize(r.past, (r.lag+1)*first.Channels)
	clear(r.past)
	r.channels = scratch.Resize(r.channels, first.Channels)
	for c := range r.channels {
		r.channels[c] = repairChannel{fault: Fault{Channel: c}, low: math.Inf(1), high: math.Inf(-1)}
		if first.Len() > 0 {
			r.channels[c].last, r.channels[c].anchor = first.Data[c], first.Data[c]
		}
	}
	return nil
}

func (r *repairer) process(dst []float64, src emg.Signal) error {
	if !dsp.Bounded(src.Data) {
		return errNonFinite(src)
	}
	copy(dst, src.Data)
	n := src.Channels
	for at := 0; at < len(dst); at += n {
		sample, slot := dst[at:at+n], int(r.seen%int64(r.lag+1))
		now, before := r.past[slot*n:][:n], r.past[(slot+1)%(r.lag+1)*n:][:n]
		r.seen++
		follow := 1 / float64(min(r.seen, int64(r.window)))
		for c, x := range sample {
			ch := &r.channels[c]
			r.observe(ch, x)
			if ch.fault.Kind == 0 {
				ch.offset += follow * (x - ch.offset)
			}
			now[c] = x - ch.offset
		}
		if r.faulty > 0 {
			r.replace(sample, now, before)
		}
		if r.seen%int64(r.window) == 0 {
			for c := range r.channels {
				r.endWindow(&r.channels[c])
			}
		}
	}
	return nil
}

func (r *repairer) observe(ch *repairChannel, x float64) {
	if step := math.Abs(x - ch.last); step < r.step && step > 0 {
		r.step = step
	}
	ch.last = x
	if math.Abs(x-ch.anchor) > r.FlatRange {
		ch.anchor, ch.still = x, 0
		if ch.moves++; ch.fault.Kind == Flat && ch.moves >= r.window/8 {
			r.set(ch, 0)
		}
	} else if ch.still < r.window {
		if ch.still++; ch.still == r.window {
			ch.moves = 0
			r.set(ch, Flat)
		}
	}
	if x <= ch.low {
		if x < ch.low {
			ch.low, ch.atLow = x, 0
		}
		ch.atLow++
	}
	if x >= ch.high {
		if x > ch.high {
			ch.high, ch.atHigh = x, 0
		}
		ch.atHigh++
	}
}

func (r *repairer) endWindow(ch *repairChannel) {
	// A quiet channel that spans a few steps of its converter piles up by nature,
	// and with a spike it does so at one end of a wider range.
	fewestSteps := 16.0
	if min(ch.atLow, ch.atHigh) >= r.window/4 {
		fewestSteps = 6
	}
	piled := float64(ch.atLow+ch.atHigh) >= clippedShare*float64(r.window) && ch.high-ch.low >= fewestSteps*r.step
	switch {
	case ch.fault.Kind == Flat:
	case piled && ch.moves >= r.window/4:
		ch.hold = clippedHold
		r.set(ch, Clipped)
	case ch.fault.Kind == Clipped:
		if ch.hold--; ch.hold == 0 {
			r.set(ch, 0)
		}
	}
	ch.low, ch.high, ch.moves = math.Inf(1), math.Inf(-1), 0
}

// set changes what is wrong with a channel; 0 is nothing.
func (r *repairer) set(ch *repairChannel, kind FaultKind) {
	if ch.fault.Kind == kind {
		return
	}
	if ch.fault.Kind != 0 {
		r.report.end(&ch.fault)
		r.faulty--
	}
	if ch.fault.Kind = kind; kind != 0 {
		r.faulty++
	}
}

func (r *repairer) replace(sample, now, before []float64) {
	for c := range r.channels {
		ch := &r.channels[c]
		if ch.fault.Kind == 0 {
			continue
		}
		r.report.extend(&ch.fault, emg.Span{Start: r.seen - 1, End: r.seen})
		// The squares of the weights sum to 1. What came before is not correlated with what comes now.
		const together, apart = 0.45, 0.5454
		switch a, b := r.neighbour(c, -1), r.neighbour(c, 1); {
		case a >= 0 && b >= 0 && a != b:
			sample[c] = ch.offset + together*(now[a]+now[b]) + apart*(before[a]-before[b])
		case a >= 0 || b >= 0:
			sample[c] = ch.offset + together*now[max(a, b)] + math.Sqrt(1-together*together)*before[max(a, b)]
		}
	}
}

// neighbour returns the nearest sound channel in a direction, or -1.
func (r *repairer) neighbour(c, direction int) int {
	n := len(r.channels)
	for range n - 1 {
		if c += direction; r.NoRing && (c < 0 || c == n) {
			break
		}
		if c = (c + n) % n; r.channels[c].fault.Kind == 0 {
			return c
		}
	}
	return -1
}

func (r *repairer) finish() {
	for c := range r.channels {
		r.report.end(&r.channels[c].fault)
	}
}
