package templates

import (
	"math"
	"slices"
	"time"

	"github.com/semg-go/semg/classify/ring"
	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/segment"
)

const (
	spanMargin = 75 * time.Millisecond  // on each side of a decision's burst
	tailGap    = 600 * time.Millisecond // the longest pause within one movement
	commandGap = 2 * time.Second        // within which the unrest before a burst is the last command
	recentKept = 3                      // bursts of each gesture that a stream adds to its templates
)

const (
	leastEffort = 0.35 // of a gesture's usual, under which a burst is only a twitch
	tailEffort  = 0.7  // the same just after a gesture, as the hand relaxes
	busyMemory  = 5.0  // seconds
	// One that passes by clearMargin accounts for the unrest before the next.
	clearMargin = 0.8
	// The ending of a burst is sought if the whole is further than goodDistance, in
	// spreads. It is taken if it is within endingDistance and endingRatio of the whole,
	// and has endingEffort.
	goodDistance   = 1.1
	endingDistance = 1.4
	endingRatio    = 0.8
	endingEffort   = 0.5
)

// A Matcher is the stage that names the bursts of one stream. It follows the gain,
// the noise and the placement of the band, and how the gestures drift. It emits
// nothing for a twitch, or for the tail of a gesture.
type Matcher struct {
	Tolerance float64 // a positive factor on how unlike its gesture a command may be
	Endings   bool    // whether to seek a gesture at the end of other activity
	// Wake, unless it is emg.Rest, is the gesture within Awake samples of which a
	// command must begin. Either may then be less sure.
	Wake  emg.Label
	Awake int64
	// Failed reports whether a channel was dead or clipped at a sample. It may be nil.
	Failed func(channel int, at int64) bool

	set      *Set
	sketcher *sketcher
	search   placementSearch

	sketches      []sketch    // those of the set, with the matched noise
	recent        []sketch    // recentKept for each gesture
	taught, known [][]*sketch // by gesture, without and with the recent
	learnt        []int       // by gesture

	gainSum, gainWeight  float64 // of the logarithms of the gestures' gains
	gain, noise, matched float64
	faint                int // clear bursts since the latest command that were too weak for the gain

	busy            float64 // recent bursts that were no command, as of the sample busyAt
	busyAt, sleepAt int64
	last            emg.Decision // the latest command
	lastHeld        bool         // whether that was decided before its end
	lastSure        bool         // whether it passed by clearMargin

	whole, end                    match
	dtw                           dtw.Workspace
	distances, costs, scores      []float64
	sound, weights, vectorWeights []float64
	queries                       [3]emg.Signal
	quieter                       emg.Signal
}

// Matcher returns a matcher for bursts that last for longest at most.
func (s *Set) Matcher(longest time.Duration) *Matcher {
	m := &Matcher{
		Tolerance: 1, set: s, sketcher: newSketcher(s.channels, s.floor), gain: 1,
		sketches: make([]sketch, len(s.sketches)), recent: make([]sketch, recentKept*len(s.gestures)), learnt: make([]int, len(s.gestures)),
	}
	m.sound, m.weights, m.vectorWeights = make([]float64, s.channels), make([]float64, s.channels), slices.Clone(s.sketches[0].vector)
	if s.ring != nil {
		m.search = placementSearch{placements: s.ring, candidates: make([]candidate, s.ring.len())}
	}
	for i := range m.sketches {
		m.sketches[i].set(&s.sketches[i])
	}
	values := int((longest+time.Second).Seconds()*s.sketches[0].levels.Rate) * s.channels
	for i := range m.recent {
		r := &m.recent[i]
		r.levels.Data, r.envelope.Data, r.vector = make([]float64, values), make([]float64, values), slices.Clone(s.sketches[0].vector)
	}
	for _, g := range s.gestures {
		own := slices.Grow(g.of(m.sketches), recentKept)
		m.taught, m.known = append(m.taught, own), append(m.known, own)
	}
	return m
}

// Status returns what the stream has shown, as of its latest burst.
func (m *Matcher) Status() ring.Status {
	const unsure = 1.5 // recent bursts that were no command
	s := ring.Status{Gain: m.gain, Noise: math.Sqrt(m.noise) * m.gain, Unsure: m.busy > unsure}
	if m.set.ring != nil {
		s.Placement = m.search.placement(m.search.current).Inverse()
	}
	return s
}

// Process takes the next burst.
func (m *Matcher) Process(b segment.Burst, emit func(emg.Decision) error) error {
	d, err := m.Decide(b)
	if err != nil || d.Label == emg.Rest {
		return err
	}
	return emit(d)
}

// Flush forgets all that the stream has shown.
func (m *Matcher) Flush(func(emg.Decision) error) error {
	for i := 0; i < len(m.sketches) && m.matched > 0; i++ {
		m.sketches[i].set(&m.set.sketches[i])
	}
	m.forget()
	clear(m.search.candidates)
	m.search.current, m.gainSum, m.gainWeight, m.gain, m.noise, m.matched = 0, 0, 0, 1, 0, 0
	m.faint, m.busy, m.busyAt, m.sleepAt, m.last = 0, 0, 0, 0, emg.Decision{}
	return nil
}

// Decide is Process that returns emg.Rest where that emits nothing.
func (m *Matcher) Decide(b segment.Burst) (emg.Decision, error) {
	m.busy *= math.Exp(-float64(b.Active.End-m.busyAt) / b.Rate / busyMemory)
	m.busyAt = b.Active.End
	c, err := m.best(b)
	if err != nil || c == nil {
		if !b.Continued {
			m.busy++
			m.doubtGain(b)
		}
		return emg.Decision{Label: emg.Rest, Confidence: 1, Span: b.Span()}, err
	}
	side := int64(emg.Samples(spanMargin, b.Rate))
	d := emg.Decision{Label: m.set.gestures[c.gesture].label, Confidence: c.confidence}
	d.Span = b.Span().Intersect(emg.Span{Start: c.Active.Start - side, End: c.Active.End + side})
	if m.isTail(b, d.Label, c.effort) {
		return emg.Decision{Label: emg.Rest, Confidence: 1, Span: d.Span}, nil
	}
	margin, err := m.margin(c, d)
	if err != nil {
		return d, err
	}
	m.followPlacement(c, margin)
	if margin < 0 {
		m.busy++
		if b.Continued {
			return emg.Decision{Label: emg.Rest, Confidence: 1, Span: d.Span}, nil
		}
		return emg.Decision{Label: emg.Unknown, Confidence: 1 / (1 + math.Exp(margin)), Span: d.Span}, nil
	}
	m.learn(c, margin)
	if d.Label == m.Wake {
		m.sleepAt = d.Span.End + m.Awake
	}
	m.last, m.lastHeld, m.lastSure = d, b.Kind == segment.Overlong, margin > clearMargin
	return d, nil
}

// isTail reports whether a burst is only the remainder of the latest command.
func (m *Matcher) isTail(b segment.Burst, label emg.Label, effort float64) bool {
	if b.Continued && label == m.last.Label && m.lastHeld {
		return true
	}
	return m.follows(b.Active, int64(emg.Samples(tailGap-spanMargin, b.Rate))) && (label == m.last.Label || effort < tailEffort)
}

// follows reports whether a burst begins within so many samples of the latest command.
func (m *Matcher) follows(burst emg.Span, gap int64) bool {
	return m.last.Label.IsGesture() && burst.Start-m.last.Span.End < gap
}

// best returns the match of a burst or of its ending, or nil if neither is more than a twitch.
func (m *Matcher) best(b segment.Burst) (*match, error) {
	if b.Continued && !m.Endings {
		return nil, nil
	}
	m.followGain(b)
	c := &m.whole
	if err := m.describe(c, b); err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(m.set.gestures, func(g gesture) bool { return c.sensed.effort >= leastEffort*g.effort }) {
		return nil, nil
	}
	if err := m.matchNoise(); err != nil {
		return nil, err
	}
	placement := m.search.current
	if m.set.ring != nil && !b.Continued {
		placement = m.search.choose(c.sensed.vector, m.taught)
	}
	if err := m.classify(c, placement); err != nil {
		return nil, err
	}
	if m.Endings && b.Kind != segment.Overlong && (b.Continued || c.distance > goodDistance) {
		found, err := m.matchEnding()
		if err != nil || found {
			return &m.end, err
		}
	}
	if b.Continued || c.effort < leastEffort {
		return nil, nil
	}
	return c, nil
}

// matchEnding reports whether the ending of the whole burst is a good match, and a better one.
func (m *Matcher) matchEnding() (bool, error) {
	b, err := m.ending(&m.whole)
	if err != nil || b.Len() == 0 {
		return false, err
	}
	if err := m.describe(&m.end, b); err != nil {
		return false, err
	}
	err = m.classify(&m.end, m.search.current)
	return m.end.distance < min(endingDistance*m.Tolerance, endingRatio*m.whole.distance) && m.end.effort >= endingEffort, err
}
