package lsl

import "math"

const (
	exactError  = 20e-6 // seconds by which an exact stamp may be off
	exactStamps = 3     // that make a sender trusted
	distrust    = 10.0  // seconds for which one stamp that is off undoes that

	stretch   = 0.1   // seconds of samples that have one least lateness
	learning  = 10    // stretches before their variation is trusted
	forgotten = 0.003 // of that variation in each, which halves it in 23 s
	minJitter = 0.025 // seconds: the bounds of the jump that jitter is taken to explain
	maxJitter = 0.5
)

// A timing learns how a sender stamps, to tell how large a jump must be to be a loss.
//
// A step is by how much a time comes more than a period after the one before. Exact stamps
// have none. Stamps that are taken as samples are sent have many, but they are only ever
// late, so the least lateness in each stretch is steady, and a loss raises it for good.
type timing struct {
	period float64
	exact  int     // stamps in a row without a step
	doubt  float64 // seconds until those count

	// How late the latest sample is, against the least of this stretch and of the last.
	above, aboveLast float64
	filled           float64 // seconds of this stretch
	stretches        int
	variation        float64 // the greatest recent change of the least lateness
}

func newTiming(period float64) timing { return timing{period: period} }

// whole reports whether a step is whole periods of a sender that stamps exactly.
func (t *timing) whole(step float64) bool {
	return t.exact >= exactStamps && t.doubt <= 0 && math.Abs(math.Remainder(step, t.period)) < t.tolerance()
}

func (t *timing) tolerance() float64 { return min(exactError, t.period/20) }

// lateness returns that of a sample after a step, and the most that jitter explains.
func (t *timing) lateness(step float64) (late, limit float64) {
	if t.whole(step) {
		return step, t.period / 2
	}
	if limit = maxJitter; t.stretches >= learning {
		limit = min(max(3*t.variation, minJitter), maxJitter)
	}
	return step + max(t.above, t.aboveLast), max(limit, 0.75*t.period)
}

// add takes the step of a sample that follows no loss. One that is catching up is no
// part of a stretch.
func (t *timing) add(step float64, stamped, catchingUp bool) {
	t.above, t.aboveLast, t.doubt = t.above+step, t.aboveLast+step, t.doubt-t.period
	if stamped && math.Abs(step) < t.tolerance() {
		t.exact = min(t.exact+1, exactStamps)
	} else if stamped {
		t.exact, t.doubt = 0, distrust
	}
	if catchingUp {
		return
	}
	if stamped && t.filled >= stretch {
		if t.stretches > 0 {
			t.variation = max(t.variation*(1-forgotten), min(math.Abs(t.above-t.aboveLast), maxJitter))
		}
		t.above, t.aboveLast, t.filled, t.stretches = 0, t.above, 0, min(t.stretches+1, learning)
	}
	t.above, t.filled = max(t.above, 0), t.filled+t.period
}

// skip takes what is left of a step once its loss is filled, unless that was too long to fill.
func (t *timing) skip(rest float64, tooLong bool) {
	if t.above, t.aboveLast = max(t.above+rest, 0), t.aboveLast+rest; tooLong {
		t.above, t.aboveLast = 0, 0
	}
}
