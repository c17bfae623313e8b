package templates

import (
	"math"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/accept"
	"github.com/semg-go/semg/segment"
)

// These are ratios of a burst's peak to its base.
const (
	mostStanding  = 15.0 // beyond which more tells nothing
	leastStanding = 4.0  // what a gesture's usual counts as, if it is less
	// A step in the level never ends, and stands out as far as a gesture that is held.
	heldStanding = 5.0
)

// margin returns by how much a match passes for a command, or fails if that is negative.
func (m *Matcher) margin(c *match, d emg.Decision) (float64, error) {
	tuning, e := &m.set.tuning, m.evidence(c)
	margin := tuning.Rule.Margin(e, m.Tolerance)
	if m.set.background.Len() > 0 && (margin >= 0 || tuning.Observe != nil) {
		ratio, err := m.backgroundRatio(c)
		if err != nil {
			return 0, err
		}
		if e.Costs[accept.Background] = math.Log(ratio); margin >= 0 {
			margin = min(margin, tuning.Rule.BackgroundMargin(e, m.Tolerance, m.Wake != emg.Rest))
		}
	}
	if tuning.Observe != nil {
		tuning.Observe(d, e)
	}
	return margin, nil
}

// evidence returns all that is known of a match without a search of the background.
func (m *Matcher) evidence(c *match) (e accept.Evidence) {
	g, most := m.set.gestures[c.gesture], mostStanding
	if c.Kind == segment.Overlong && c.sketch.seconds > 2*g.seconds {
		most = heldStanding
	}
	e.Standing = math.Log(min(most, c.Peak/c.Base*max(1, leastStanding/g.standing)))
	e.Costs[accept.Weak], e.Costs[accept.Rival] = max(0, -math.Log(c.effort)), math.Log(c.ratio)
	e.Costs[accept.Duration] = math.Abs(math.Log(c.sketch.seconds / g.seconds))
	e.Costs[accept.Busy], e.Costs[accept.Distance] = math.Log1p(m.busy), math.Log(c.distance)
	if !m.lastSure || !m.follows(c.Active, int64(emg.Samples(commandGap, c.Rate))) {
		e.Costs[accept.Unrest] = 1 - c.Base/c.Before
	}
	if c != &m.whole {
		e.Costs[accept.Ending] = 1
	}
	return e
}
