package lsl

import (
	"fmt"
	"math"
	"time"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
)

const (
	settling   = 0.1                    // seconds that the times must stay late to show a loss
	maxHold    = 500 * time.Millisecond // of a sample, for that
	glance     = 20 * time.Millisecond  // for more samples, however long the reader was away
	gain       = 0.005                  // seconds by which lateness must fall to be catching up
	maxLookout = 1 << 21                // values that are held
	maxBlock   = 1 << 16                // values that end a block
	maxGap     = 60.0                   // seconds that are filled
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
	early  int // of those, that come before the times catch up

	last    stamp
	samples int64
	timing  timing
	judged  bool // owed is the gap before the next of the queue
	owed    int

	data, times []float64
}

func (p *placer) add(c Chunk, now time.Time) {
	p.stamps = append(p.stamps[:0], p.stamps[p.taken:]...)
	p.values = append(append(p.values[:0], p.values[p.taken*p.format.Channels:]...), c.Values...)
	p.forced, p.early, p.taken = max(p.forced-p.taken, 0), max(p.early-p.taken, 0), 0
	for i, at := range c.Times {
		p.stamps = append(p.stamps, stamp{at, c.Correction, c.stamped[i], c.first && i == 0, now})
	}
}

func (p *placer) settleAll() { p.forced = len(p.stamps) }

// next returns the samples whose places are known. If there are none though some are
// queued, it returns the time until which those wait.
func (p *placer) next() (block emg.Signal, settled time.Time) {
	p.data, p.times = p.data[:0], p.times[:0]
	channels := p.format.Channels
	for p.taken < len(p.stamps) && len(p.data) < maxBlock {
		s := p.stamps[p.taken]
		if !p.judged {
			if p.owed, p.judged = p.gap(); !p.judged {
				settled = s.arrived.Add(maxHold)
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
func (p *placer) gap() (lost int, known bool) {
	s, period := p.stamps[p.taken], 1/p.format.Rate
	step := s.time - p.last.time - period
	switch {
	case p.samples == 0 || s.first:
		if p.timing = newTiming(period); p.samples > 0 {
			lost = p.outage(s)
		}
		return lost, true
	case !p.regular || math.IsNaN(step) || math.IsInf(step, 0):
		return 0, true
	}
	late, limit := p.timing.lateness(step)
	if s.stamped && late > limit && p.taken >= p.early {
		if late, known = p.lookAhead(late, limit); !known {
			return 0, false
		}
		if late > limit {
			lost = p.count(late)
			p.timing.skip(step-float64(lost)*period, late > maxGap)
			return lost, true
		}
	}
	p.timing.add(step, s.stamped, p.taken < p.early)
	return 0, true
}

// lookAhead returns how late the stream stays from the next of the queue on, which is late
// by more than a limit. It returns 0 if the times do not show a loss.
func (p *placer) lookAhead(late, limit float64) (stays float64, known bool) {
	queue := p.stamps[p.taken:]
	level, atLevel, least := 0, late, late // the sample at which the lateness last fell
	latest := queue[0]                     // that was stamped
	known = p.taken < p.forced
	for i := 1; i < len(queue); i++ {
		s := queue[i]
		l := late + s.time - queue[0].time - float64(i)/p.format.Rate
		if s.stamped {
			latest = s
		}
		unstamped := s.time-latest.time >= maxHold.Seconds() && s.arrived.Sub(latest.arrived) >= maxHold
		if s.first || i*p.format.Channels >= maxLookout || unstamped {
			known = true
			break
		}
		if l <= limit {
			p.early = p.taken + i
			return 0, true
		}
		if least = min(least, l); l < atLevel-gain {
			level, atLevel = i, l
		}
		steady, overdue := !(s.time-queue[level].time < settling), !(s.time-queue[0].time < maxHold.Seconds())
		switch {
		// A time that was deduced only repeats the lateness of the one before.
		case s.stamped && steady && (overdue || float64(i-level) >= settling*p.format.Rate):
			return least, true
		case overdue && !steady: // it is still catching up
			p.early = p.taken + level
			return 0, true
		}
	}
	if least < maxJitter && !p.timing.whole(least) {
		least = 0 // one late stamp proves nothing
	}
	return least, known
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
