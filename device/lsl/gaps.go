package lsl

import (
	"fmt"
	"math"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
)

const (
	settling    = 100 * time.Millisecond // for the times to catch up after a jump
	maxLookout  = 8192                   // samples that are held for that
	maxBlock    = 1 << 16                // values that end a block
	maxGap      = 60.0                   // seconds that are filled
	jitterLimit = 0.5                    // seconds that a jittering stream must jump
	exactError  = 20e-6                  // seconds by which an exact stamp may be off
	exactStamps = 3                      // that make a sender trusted
)

// A stamp is when a sample was taken and when it came.
type stamp struct {
	time, correction float64
	stamped, first   bool // as in Chunk
	arrived          time.Time
}

// A placer puts NaN where the times of a stream show that samples were lost.
type placer struct {
	format  emg.Format
	regular bool // or else the times say nothing of losses
	report  func(error)

	stamps []stamp // that are queued
	values []float64
	taken  int // of those
	forced int // of those, that are to wait no longer

	last    stamp
	samples int64
	trust   int  // rises with exact stamps, and falls with others
	judged  bool // owed is the gap before the next of the queue
	owed    int

	data, times []float64
}

func (p *placer) add(c Chunk, now time.Time) {
	p.stamps = append(p.stamps[:0], p.stamps[p.taken:]...)
	p.values = append(append(p.values[:0], p.values[p.taken*p.format.Channels:]...), c.Values...)
	p.forced, p.taken = max(p.forced-p.taken, 0), 0
	for i, at := range c.Times {
		p.stamps = append(p.stamps, stamp{at, c.Correction, c.stamped[i], c.first && i == 0, now})
	}
}

func (p *placer) settleAll() { p.forced = len(p.stamps) }

// next returns the samples whose places are known. If there are none though some are
// queued, it returns the time until which those wait.
func (p *placer) next(now time.Time) (block emg.Signal, settled time.Time) {
	p.data, p.times = p.data[:0], p.times[:0]
	channels := p.format.Channels
	for p.taken < len(p.stamps) && len(p.data) < maxBlock {
		s := p.stamps[p.taken]
		if !p.judged {
			if p.owed, p.judged = p.gap(now); !p.judged {
				settled = s.arrived.Add(settling)
				break
			}
			if p.owed > 0 {
				p.report(fmt.Errorf("%w: at sample %d: by the times, %d were lost", device.ErrMissing, p.samples, p.owed))
			}
		}
		p.samples, p.times = p.samples+1, append(p.times, s.time+s.correction-float64(p.owed)/p.format.Rate)
		if p.owed > 0 {
			for range channels {
				p.data = append(p.data, math.NaN())
			}
			p.owed--
			continue
		}
		p.data = append(p.data, p.values[p.taken*channels:][:channels]...)
		p.last, p.taken, p.judged = s, p.taken+1, false
	}
	return emg.Signal{Data: p.data, Channels: channels, Rate: p.format.Rate}, settled
}

// gap returns the samples that were lost before the next of the queue, if that is known yet.
func (p *placer) gap(now time.Time) (lost int, known bool) {
	s, period := p.stamps[p.taken], 1/p.format.Rate
	late := s.time - p.last.time - period
	switch {
	case p.samples == 0:
		return 0, true
	case s.first:
		return p.outage(s), true
	case !s.stamped || !p.regular:
		return 0, true
	case math.Abs(late) < min(exactError, period/20):
		p.trust = min(p.trust+1, 8*exactStamps)
		return 0, true
	}
	limit := period / 2
	if p.trust < exactStamps {
		limit = max(limit, jitterLimit)
	}
	if late > limit {
		if late, known = p.lookAhead(now); !known {
			return 0, false
		}
	}
	// A jump of whole periods is no jitter.
	if !(late > limit) || !(math.Abs(math.Remainder(late, period)) < min(exactError, period/20)) {
		p.trust = max(p.trust-2*exactStamps, 0)
	}
	if late > limit {
		lost = p.count(late)
	}
	return lost, true
}

// lookAhead returns how late the stream stays after the jump at the next of the queue.
func (p *placer) lookAhead(now time.Time) (late float64, known bool) {
	queue := p.stamps[p.taken:]
	late = math.Inf(1)
	for i, s := range queue {
		if i > 0 && s.first || i == maxLookout || !(s.time < queue[0].time+settling.Seconds()) && i > 0 {
			return late, true
		}
		late = min(late, s.time-p.last.time-float64(i+1)/p.format.Rate)
	}
	return late, p.taken < p.forced || now.Sub(queue[0].arrived) >= settling
}

// outage returns the samples lost to a restart. The sender may count its times anew,
// so where they disagree with the arrivals, those are believed.
func (p *placer) outage(s stamp) int {
	away := s.arrived.Sub(p.last.arrived).Seconds()
	if byTimes := s.time + s.correction - p.last.time - p.last.correction; byTimes > 0 && byTimes < away+maxGap {
		away = byTimes
	}
	return p.count(away - 1/p.format.Rate)
}

func (p *placer) count(seconds float64) int {
	return int(math.Round(min(max(seconds, 0), maxGap) * min(p.format.Rate, maxRate)))
}
