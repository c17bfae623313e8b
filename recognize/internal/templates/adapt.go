package templates

import (
	"math"

	"github.com/semg-go/semg/segment"
)

const (
	gainKept  = 0.9 // from one gesture to the next
	noiseStep = 0.3 // the logarithm of the change in noise at which templates are sketched anew
	// A burst is evidence of the placement if it stands this far above its base and,
	// with a background, fails by less than evidentMargin.
	evidentStanding = 3.7
	evidentMargin   = 0.5
	// A command becomes a template if it passes by sureMargin, and the next gesture is far.
	sureMargin = 0.3
	sureRatio  = 0.8
)

// followGain sets the gain and the noise for a burst.
func (m *Matcher) followGain(b segment.Burst) {
	// The rest tells of the gain until gestures have. A louder rest is no noise, as far
	// as they are louder too.
	trust := 1 / (1 + m.gainWeight)
	m.gain = math.Exp((trust*math.Log(b.Gain) + m.gainSum) / (trust + m.gainWeight))
	m.noise = max(0, b.Noise-m.set.quiet*max(0, m.gain*m.gain-b.Gain*b.Gain)) / (m.gain * m.gain)
}

// doubtGain takes a burst that was too weak for any gesture. Only commands teach the
// gain, so one that is too high would stay for ever. It is forgotten once a few clear
// bursts in a row have been too weak, if the rest suggests a far lower one.
func (m *Matcher) doubtGain(b segment.Burst) {
	const enough = 3
	if b.Peak/b.Base > evidentStanding && m.gain > 1.5*b.Gain {
		if m.faint++; m.faint >= enough {
			m.gainSum, m.gainWeight = 0, 0
		}
	}
}

// matchNoise sketches the templates with the stream's noise, if that has changed.
func (m *Matcher) matchNoise() error {
	under := 2 * m.set.floor
	if math.Abs(math.Log((under+m.noise)/(under+m.matched))) <= noiseStep {
		return nil
	}
	m.matched = m.noise
	for i, e := range m.set.examples {
		if err := m.sketcher.sketch(&m.sketches[i], e.Burst, 1, m.matched); err != nil {
			return err
		}
	}
	return nil
}

// followPlacement takes a match as evidence of the placement. What was learnt under a
// placement that has proved wrong is forgotten.
func (m *Matcher) followPlacement(c *match, margin float64) {
	if m.set.ring == nil || c != &m.whole || c.Peak/c.Base <= evidentStanding || margin <= -evidentMargin && m.set.background.Len() > 0 {
		return
	}
	before, now := m.search.placement(m.search.current), m.search.placement(c.placement)
	if before.Flip != now.Flip || math.Abs(math.Remainder(before.Turn-now.Turn, float64(m.set.channels))) > 0.9 {
		m.forget()
	}
	m.search.learn(c.placement, min(1, c.effort))
}

// learn takes a command's gain, and keeps it as a template if it is beyond doubt.
func (m *Matcher) learn(c *match, margin float64) {
	m.faint = 0
	m.gainSum, m.gainWeight = gainKept*m.gainSum+math.Log(c.effort*m.gain), gainKept*m.gainWeight+1
	if k := c.gesture; margin > sureMargin && c.ratio < sureRatio && c == &m.whole && m.anchored(c) {
		slot := &m.recent[k*recentKept+m.learnt[k]%recentKept]
		slot.set(&c.sketch)
		if m.learnt[k]++; m.learnt[k] <= recentKept {
			m.known[k] = append(m.known[k], slot)
		}
	}
}

// anchored reports whether the trials alone give a match its gesture too. That keeps
// one mistake from teaching the next.
func (m *Matcher) anchored(c *match) bool {
	own := vectorDistance(c.sketch.vector, c.sketch.vectorWeights, m.taught[c.gesture], nil)
	for k, sketches := range m.taught {
		if k != c.gesture && vectorDistance(c.sketch.vector, c.sketch.vectorWeights, sketches, nil) < own {
			return false
		}
	}
	return true
}

func (m *Matcher) forget() {
	copy(m.known, m.taught)
	clear(m.learnt)
}
