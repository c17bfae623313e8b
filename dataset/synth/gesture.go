package synth

import (
	"math"
	"math/rand/v2"
)

// A muscle is one muscle group's part in a gesture.
type muscle struct {
	place float64 // around the arm, in turns
	level float64 // RMS right above it
	tilt  float64 // from -1, fading, to 1, growing
	dip   float64 // from 0, held, to 1, two separate bursts
}

// A gesture is a prime mover and a weaker helper.
type gesture [2]muscle

// textbookGesture returns the form of gesture g (from 0) of n that all people
// start from. Prime movers are spread evenly around the arm, and helpers by the
// golden ratio, which keeps neighbours apart for any n.
func textbookGesture(g, n int) gesture {
	place := float64(g) / float64(n)
	tilt := [...]float64{-0.3, 0.2, -0.1}[g%3]
	dip := [...]float64{0, 0.1, 0, 0.2, 0.7}[g%5]
	return gesture{
		{place: place, level: 0.3, tilt: tilt, dip: dip},
		{place: place + 0.25 + 0.5*math.Mod(float64(g)*math.Phi, 1), level: 0.18, tilt: -tilt, dip: dip},
	}
}

// vary returns g as done another time or by another person. An amount of 1 is
// the difference between two repetitions.
func (g gesture) vary(rng *rand.Rand, amount float64) gesture {
	force := factor(rng, 0.2*amount)
	for i := range g {
		m := &g[i]
		m.place += 0.04 * amount * rng.NormFloat64()
		m.level *= force * factor(rng, 0.2*amount)
		m.tilt = max(-0.6, min(0.6, m.tilt+0.15*amount*rng.NormFloat64()))
		m.dip = min(0.85, m.dip*factor(rng, 0.2*amount))
	}
	return g
}

// effort returns the RMS of m when the fraction u of the gesture has passed.
func (m muscle) effort(u float64) float64 {
	const attack, release = 0.06, 0.12
	ramp := min(1, u/attack, (1-u)/release)
	middle := (u - 0.5) / 0.12
	return m.level * ramp * (1 + m.tilt*(2*u-1)) * (1 - m.dip*math.Exp(-middle*middle))
}

// reach returns the share of m that an electrode at a place picks up.
func (m muscle) reach(place float64) float64 {
	const far, focus = 0.15, 2
	return far + (1-far)*math.Exp(focus*(math.Cos(2*math.Pi*(place-m.place))-1))
}
