package segment

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

const (
	prominencePause = 275 * time.Millisecond
	prominenceMinOn = 100 * time.Millisecond
	restMemory      = 10 * time.Second
	baseMemory      = 2 * time.Second
	baseSettling    = time.Second // after an overlong burst, before a rise counts
)

const (
	baseQuantile = 0.3
	riseRatio    = 1.8  // over the base
	riseShare    = 0.33 // of Peak
	startShare   = 0.2  // of the way from the base to the burst's peak
	endShare     = 0.3
	// noiseShare of added noise is taken off the level. The remainder keeps its
	// fluctuations from counting as bursts.
	noiseShare = 0.6
	// usualRest is the followed rest over the calibrated one, which is a median, on a
	// calm day. gainTrust is the power of a further fall that is put down to the gain.
	usualRest = 0.65
	gainTrust = 0.7
)

// A scale turns powers into levels.
type scale struct {
	base    float64 // as a level
	removed float64 // of each power, as noise
	gain    float64
	noise   float64
}

func (s scale) level(power float64) float64 { return math.Sqrt(max(power-s.removed, power/10)) }

// An openBurst has not ended yet. Its times count hops.
type openBurst struct {
	scale
	open bool
	// rose says that it began with a rise over the base. One that did not gives way
	// to a rise within it, from yieldAt on.
	rose, continued bool
	since           int64 // when it was opened
	yieldAt         int64
	peakAt, loudAt  int64
	peak            float64
}

func (b *openBurst) threshold(share float64) float64 { return b.base + share*(b.peak-b.base) }

// prominenceStage measures the level at each hop, whose window ends at hop*step.
type prominenceStage struct {
	Prominence
	sink[Burst]
	format  emg.Format
	meter   meter
	history history
	weights []float64 // the inverse of Rest

	step, size, margin, longest, shortest int64 // samples
	pause, memory, settling               int64 // hops

	powers, sorted []float64 // a ring by hop, and scratch
	hop, first     int64     // the latest and the earliest
	from           int64     // the hop at which the last burst ended
	now            scale
	burst          openBurst
}

func (s *prominenceStage) Process(block emg.Signal, emit func(Burst) error) error {
	format := s.format
	if err := admit(&format, block); err != nil {
		return err
	}
	if format != s.format {
		if err := s.start(format); err != nil {
			return err
		}
	}
	in := emg.Window{Signal: block, Start: s.history.seen()}
	s.format, s.sink = format, sink[Burst]{emit: emit}
	s.history.add(block, in.Start-s.longest-s.margin-(s.pause+1)*s.step-s.size)
	s.meter.each(in, func(rows []float64, end int64) {
		for i := (s.step - end%s.step) % s.step; int(i)*format.Channels < len(rows); i += s.step {
			s.advance((end+i)/s.step, rows[int(i)*format.Channels:][:format.Channels])
		}
	})
	return s.err
}

func (s *prominenceStage) Flush(emit func(Burst) error) error {
	s.sink = sink[Burst]{emit: emit}
	switch b := s.burst; {
	case !b.open:
	case b.loudAt < s.hop:
		s.close(Offset, s.history.seen())
	case !b.continued:
		s.close(Unfinished, s.history.seen())
	}
	s.format, s.burst = emg.Format{}, openBurst{}
	s.history.reset()
	return s.err
}

func (s *prominenceStage) start(f emg.Format) error {
	if len(s.Rest) > 0 {
		if err := (emg.Format{Channels: len(s.Rest), Rate: f.Rate}).Match(f); err != nil {
			return err
		}
	}
	longest, err := bufferSamples("MaxLength", s.MaxLength, f, 1)
	if err != nil {
		return err
	}
	if _, err := s.meter.start(gauge{field: "window", window: prominenceWindow}, Baseline{Follow: restMemory}, f); err != nil {
		return err
	}
	s.step, s.size = int64(max(1, samples(prominenceHop, f.Rate))), int64(s.meter.size)
	s.margin, s.longest, s.shortest = int64(samples(s.Margin, f.Rate)), int64(longest), int64(samples(prominenceMinOn, f.Rate))
	hops := func(d time.Duration) int64 { return max(1, (int64(samples(d, f.Rate))+s.step/2)/s.step) }
	s.pause, s.memory, s.settling = hops(prominencePause-prominenceWindow)+1, hops(baseMemory), hops(baseSettling)
	s.powers = scratch.Resize(s.powers, int(s.memory+s.longest/s.step+3*s.pause+2))
	s.sorted = slices.Grow(s.sorted[:0], max(int(s.memory), f.Channels))
	s.first = (s.size + s.step - 1) / s.step
	s.from, s.weights = s.first-1, s.weights[:0]
	for _, rest := range s.Rest {
		s.weights = append(s.weights, 1/max(rest, 1e-100))
	}
	return nil
}

func (s *prominenceStage) power(hop int64) *float64 { return &s.powers[hop%int64(len(s.powers))] }

// advance takes the variances of the window at the next hop.
func (s *prominenceStage) advance(hop int64, variances []float64) {
	power := 1.0
	if len(s.weights) > 0 {
		power = floats.Dot(variances, s.weights) / float64(len(variances))
	} else if known := s.meter.rest.known; known > 0 {
		power = floats.Dot(variances, s.meter.rest.weights) / float64(known)
	}
	s.hop, *s.power(hop) = hop, power
	b := &s.burst
	if !b.rose {
		s.seekOnset(power)
	}
	if !b.open {
		return
	}
	level := b.level(power)
	if level > b.peak || hop-b.peakAt > s.longest/s.step {
		b.peak, b.peakAt = level, hop
	}
	if level > b.threshold(endShare) {
		b.loudAt = hop
	}
	switch {
	case hop-b.loudAt >= s.pause:
		s.close(Offset, hop*s.step)
	case !b.continued && b.loudAt == hop && (hop-b.since+1)*s.step >= s.longest:
		s.close(Overlong, hop*s.step)
	}
}

// seekOnset opens a burst if the level stands out from the base, or else from rest.
func (s *prominenceStage) seekOnset(power float64) {
	const every = 4 // hops
	if s.hop%every == 0 || s.hop == s.first || s.hop == s.from+1 || s.hop == s.from+s.pause+1 {
		s.rescale()
	}
	b, rest := &s.burst, s.now
	rest.base = rest.gain
	switch {
	case s.rises(s.now, power) && (!b.open || s.hop >= b.yieldAt):
		*b = openBurst{scale: s.now, open: true, rose: true, since: s.hop}
		// A ramp at the start of a stream is no base.
		if s.hop < s.settling && s.from < s.first {
			b.base = min(b.base, max(1.5, s.Peak/4))
		}
	case !b.open && s.rises(rest, power):
		*b = openBurst{scale: rest, open: true, continued: s.from >= s.first || s.hop > s.settling, since: s.hop, yieldAt: s.settling / 2}
	}
}

func (s *prominenceStage) rises(from scale, power float64) bool {
	const leastRatio = 1.3
	level, ratio := from.level(power), min(riseRatio, max(leastRatio, 1+(s.Peak-1)/2))
	return level > ratio*from.base && level > math.Hypot(from.base, riseShare*s.Peak*from.gain)
}

// rescale measures the base, the gain and the noise anew.
func (s *prominenceStage) rescale() {
	s.now = scale{gain: 1}
	s.sorted = s.sorted[:0]
	for hop := max(s.hop-s.memory+1, s.from+1); hop <= s.hop; hop++ {
		s.sorted = append(s.sorted, *s.power(hop))
	}
	base := s.quantile(baseQuantile)
	if len(s.weights) > 0 && s.meter.rest.known > 0 {
		ratio := s.overChannels(0.5, func(followed, rest float64) float64 { return followed / rest })
		const leastGain = 0.125
		gain := max(leastGain, math.Pow(min(1, ratio/usualRest), gainTrust/2))
		// White noise raises the quiet channels too, which a posture does not.
		noise := s.overChannels(0.25, func(followed, rest float64) float64 { return followed - rest*gain*gain })
		weight := floats.Sum(s.weights) / float64(len(s.weights))
		noise = max(0, min(1.1*noise, 1.1*base/weight))
		s.now = scale{removed: noiseShare * noise * weight, gain: gain, noise: noise}
	}
	const leastBase = 0.3
	s.now.base = max(leastBase*s.now.gain, s.now.level(base))
}

// overChannels returns a quantile of f over the channels whose rest is being followed.
func (s *prominenceStage) overChannels(share float64, f func(followed, rest float64) float64) float64 {
	s.sorted = s.sorted[:0]
	for c, weight := range s.meter.rest.weights {
		if weight > 0 {
			s.sorted = append(s.sorted, f(1/weight, s.Rest[c]))
		}
	}
	return s.quantile(share)
}

func (s *prominenceStage) quantile(share float64) float64 {
	slices.Sort(s.sorted)
	return s.sorted[int(share*float64(len(s.sorted)))]
}

// onset returns the first hop of the open burst, going back from its peak.
func (s *prominenceStage) onset() int64 {
	b := &s.burst
	first, threshold := b.peakAt, b.threshold(startShare)
	for hop := first - 1; hop > max(s.from, s.hop-int64(len(s.powers))+s.memory+s.pause) && first-hop <= s.pause; hop-- {
		if b.level(*s.power(hop)) > threshold {
			first = hop
		}
	}
	return first
}

// before returns the level that most of the time before the open burst lay under.
func (s *prominenceStage) before(first int64) float64 {
	const most = 0.85
	s.sorted = s.sorted[:0]
	for hop := max(first-s.memory, s.first); hop < first-s.pause/2; hop++ {
		s.sorted = append(s.sorted, *s.power(hop))
	}
	if len(s.sorted) == 0 {
		return s.burst.base
	}
	return max(s.burst.base, s.burst.level(s.quantile(most)))
}

// close emits the open burst, of which the samples up to seen are known.
func (s *prominenceStage) close(kind EventKind, seen int64) {
	b, first := &s.burst, s.onset()
	active := emg.Span{Start: (first - 1) * s.step, End: seen}
	if first == s.first {
		active.Start = 0
	}
	if s.from = s.hop; kind == Offset {
		active.End, s.from = (b.loudAt+1)*s.step-s.size, b.loudAt
	}
	if active.Start = max(active.Start, active.End-s.longest); active.Len() >= s.shortest {
		window := s.history.Cut(emg.Span{Start: active.Start - s.margin, End: seen})
		s.put(Burst{window, active, kind, b.continued, b.peak, b.base, s.before(first), b.gain, b.noise})
	}
	b.open, b.rose, b.continued, b.yieldAt = kind == Overlong, false, true, s.hop+s.settling
}
