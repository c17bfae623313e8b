package link

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
)

const (
	settling = 100 * time.Millisecond // that samples must stay late to show a loss
	maxHold  = 500 * time.Millisecond // of a sample
	glance   = 20 * time.Millisecond  // the most that one wait adds to those
	gain     = 5 * time.Millisecond   // by which the lag must fall to be catching up
	blocked  = time.Millisecond       // a wait that shows that no backlog was left
	maxGap   = time.Minute            // that is filled
	maxDrift = 0.02                   // of a sensor's clock
	maxHeld  = 1 << 20                // values
	lateTurn = 0.75                   // the share of a turn by which samples are late
	slowTurn = 0.3                    // the most by which those of a slow stream count as late
)

// A queue completes a packet counter that comes round every turn samples, and so cannot
// show the whole turns of a dropout.
//
// The lag of a stream is how many samples it is behind the clock. A delay raises that for
// a moment, and a loss for good. So samples that lag by most of a turn more than the least
// recent lag are held. If later ones catch up, they are released as they are. If not, the
// missing turns are put among them as NaN. A lost turn also leaves a pause, so a stream
// that falls behind without one is only slow.
type queue struct {
	format emg.Format
	turn   int // 0 holds nothing
	report func(error)

	data                  []float64
	taken, ready, arrived int       // samples of data that were read, have their places, and were seen
	held                  []arrival // between the last two of those
	before                int64     // samples before data

	start, last time.Time     // of the stream, and of the latest arrival
	floor       float64       // the least recent lag
	watched     time.Duration // spent waiting for the sensor, which leaves out a reader's stalls
	waited      time.Duration // since the latest arrival
}

// An arrival is the samples that came in one read.
type arrival struct {
	samples         int
	lag             float64 // after the last of them
	watched, waited time.Duration
	paused          bool // for half a turn or more before it
}

func newQueue(format emg.Format, turn int, report func(error)) queue {
	return queue{format: format, turn: turn, report: report, start: time.Now(), floor: math.Inf(1)}
}

func (q *queue) holding() bool { return len(q.held) > 0 }

// take returns the samples that are ready, which are valid until discard is called.
func (q *queue) take() emg.Signal {
	q.taken = q.ready
	n := q.taken * q.format.Channels
	return emg.Signal{Data: q.data[:n:n], Channels: q.format.Channels, Rate: q.format.Rate}
}

func (q *queue) discard() {
	q.data = append(q.data[:0], q.data[q.taken*q.format.Channels:]...)
	q.before, q.ready, q.arrived, q.taken = q.before+int64(q.taken), q.ready-q.taken, q.arrived-q.taken, 0
}

// lag returns that of the first samples of data, if they end now.
func (q *queue) lag(now time.Time, samples int) float64 {
	return now.Sub(q.start).Seconds()*q.format.Rate - float64(q.before+int64(samples))
}

// lateness returns how long ago the last sample that was taken was due.
func (q *queue) lateness(now time.Time) time.Duration {
	return time.Duration(max(q.lag(now, q.taken)-q.floor, 0) / q.format.Rate * float64(time.Second))
}

// update is told of each wait, and of what has been appended to data since.
func (q *queue) update(now time.Time, waited time.Duration) {
	q.watched, q.waited = q.watched+min(waited, glance), q.waited+waited
	if n := len(q.data) / q.format.Channels; n > q.arrived {
		lag, paused := q.lag(now, n), now.Sub(q.last).Seconds()*q.format.Rate >= float64(q.turn)/2
		q.held, q.last = append(q.held, arrival{n - q.arrived, lag, q.watched, q.waited, paused}), now
		if !slices.ContainsFunc(q.held, func(a arrival) bool { return a.paused }) {
			q.floor = max(q.floor, lag-slowTurn*float64(q.turn))
		}
		q.arrived, q.waited = n, 0
	}
	if q.turn == 0 || len(q.data) > maxHeld {
		q.releaseAll()
	}
	for q.releaseTimely(); q.holding() && q.judge(); {
		q.releaseTimely()
	}
}

// releaseTimely releases up to the last arrival that is not late, as nothing is lost before that.
func (q *queue) releaseTimely() {
	n := 0
	for i, a := range q.held {
		if a.lag-q.floor < lateTurn*float64(q.turn) {
			n, q.floor = i+1, min(a.lag, q.floor+maxDrift*float64(min(a.samples, q.turn)))
		}
	}
	q.release(n)
}

func (q *queue) release(arrivals int) {
	for _, a := range q.held[:arrivals] {
		q.ready += a.samples
	}
	q.held = slices.Delete(q.held, 0, arrivals)
}

func (q *queue) releaseAll() {
	q.arrived = len(q.data) / q.format.Channels
	q.ready, q.held = q.arrived, q.held[:0]
}

// judge reports whether it could tell what made the first of the held arrivals late.
func (q *queue) judge() bool {
	level, least, since := 0, math.Inf(1), 0 // the arrival at which the lag last fell, and the samples after it
	for i, a := range q.held {
		if least, since = min(least, a.lag), since+a.samples; a.lag < q.held[level].lag-gain.Seconds()*q.format.Rate || i == 0 {
			level, since = i, 0
		}
	}
	steady, overdue := q.watched-q.held[level].watched >= settling, q.watched-q.held[0].watched >= maxHold
	switch {
	case steady && (overdue || since >= emg.Samples(settling, q.format.Rate)):
		q.insert(level, least)
	case overdue: // it is still catching up
		q.release(level)
	default:
		return false
	}
	return true
}

// insert puts the lost turns before the end of an arrival, given the lag that they left.
func (q *queue) insert(level int, lag float64) {
	turns := math.Round((lag - q.floor) / float64(q.turn))
	lost := int(min(turns, math.Ceil(maxGap.Seconds()*q.format.Rate/float64(q.turn)))) * q.turn
	at, channels := q.place(level), q.format.Channels
	q.report(fmt.Errorf("%w: at sample %d: by the clock, %d more were lost than the counter can show", device.ErrMissing, q.before+int64(at), lost))
	q.data = slices.Insert(q.data, at*channels, slices.Repeat([]float64{math.NaN()}, lost*channels)...)
	q.held[level].samples += lost
	q.arrived, q.floor = q.arrived+lost, lag-float64(lost)
	q.release(level + 1)
	for i := range q.held {
		q.held[i].lag -= float64(lost)
	}
}

// place returns the sample before which the turns were lost. A sensor sends what it had
// buffered before it resumes, so that is where the counter shows the rest of the loss. If
// that shows none, it is where the stream paused, or else where a reader's backlog ended.
func (q *queue) place(level int) int {
	at, end, longest := -1, q.ready, blocked
	for _, a := range q.held[:level+1] {
		if a.waited >= longest {
			at, longest = end, max(a.waited+1, emg.Duration(int64(q.turn/2), q.format.Rate))
		}
		end += a.samples
	}
	for i := end - 1; i >= q.ready; i-- {
		if math.IsNaN(q.data[i*q.format.Channels]) {
			return i + 1
		}
	}
	if at < 0 {
		return end
	}
	return at
}
