package templates

import (
	"math"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/segment"
)

// A burst is a command if it stands out by more than it costs. Its standing is the
// logarithm of its peak over its base, and the costs are weights on other logarithms.
const (
	mostStanding  = 15.0 // peak over base, beyond which more tells nothing
	leastStanding = 4.0  // what a gesture's usual counts as, if it is less
	gatedGain     = 0.3  // behind a wake gesture
	endingCost    = 0.2  // of a gesture that was cut from longer activity
	durationCost  = 0.5  // either way from the gesture's usual
	// A busy arm needs more evidence than a still one.
	unrestCost = 0.9 // the level just before, over the base
	mostUnrest = 2.2
	busyCost   = 0.75 // for each recent burst that was no command
	mostBusy   = 2.5

	// A step in the level never ends, and stands out as far as a gesture that is held.
	heldStanding = 5.0

	distanceCost = 0.9
	threshold    = -0.22
	// mostNovelty bounds the distance times its ratio to that of the next gesture,
	// so a gesture may drift further where no other is near.
	mostNovelty = 2.0

	// With a background there is a second sum.
	backgroundCost      = 2.0 // the distance over that to the background
	backgroundDistance  = 1.7
	backgroundThreshold = 0.25
	mostBackgroundRatio = 1.8

	toleranceGain = 2 // in both sums
)

// margin returns by how much a match passes for a command, or fails if that is negative.
func (m *Matcher) margin(c *match) (float64, error) {
	standing, distance, tolerance := m.standing(c), math.Log(c.distance), math.Log(m.Tolerance)
	margin := min(standing-distanceCost*distance+toleranceGain*tolerance-threshold, math.Log(mostNovelty/c.ratio)-distance+tolerance)
	if margin < 0 || m.set.background.Len() == 0 {
		return margin, nil
	}
	ratio, err := m.backgroundRatio(c)
	if err != nil {
		return 0, err
	}
	return min(margin, math.Log(mostBackgroundRatio/ratio)+tolerance,
		standing-backgroundDistance*distance-backgroundCost*math.Log(ratio)+toleranceGain*tolerance-backgroundThreshold), nil
}

// standing returns how far a match stands out, less the costs that are no distance.
func (m *Matcher) standing(c *match) float64 {
	g := m.set.gestures[c.gesture]
	most := mostStanding
	if c.Kind == segment.Overlong && c.sketch.seconds > 2*g.seconds {
		most = heldStanding
	}
	standing := math.Log(min(most, c.Peak/c.Base*max(1, leastStanding/g.standing))) -
		durationCost*math.Abs(math.Log(c.sketch.seconds/g.seconds)) - busyCost*min(m.busy, mostBusy)
	if !m.lastSure || !m.follows(c.Active, int64(emg.Samples(commandGap, c.Rate))) {
		standing -= unrestCost * math.Log(min(c.Before/c.Base, mostUnrest))
	}
	if c != &m.whole {
		standing -= endingCost
	}
	if m.Wake != emg.Rest {
		standing += gatedGain
	}
	return standing
}
