package synth

import (
	"math"
	"math/rand/v2"

	"github.com/semg-go/semg/emg"
)

// The seconds that an unhurried gesture can take.
const minGesture, maxGesture = 0.8, 2.0

// An arm is what stays the same in all recordings of a person.
type arm struct {
	Person
	pace       float64 // seconds of a typical gesture
	electrodes []electrode
}

type electrode struct {
	place float64 // around the arm, in turns
	gain  float64
	floor float64 // RMS at rest
	hum   float64 // amplitude
}

func newArm(p Person) *arm {
	rng := source(p.Seed, armDraws, 0)
	a := &arm{Person: p, pace: 1.3 * factor(rng, 0.1), electrodes: make([]electrode, p.Channels)}
	twist, strength, floor := 0.03*rng.NormFloat64(), factor(rng, 0.1), 0.013*factor(rng, 0.15)
	for c := range a.electrodes {
		position := float64(c) - p.Turn
		if p.UpsideDown {
			position = float64(p.Channels-1) - position
		}
		a.electrodes[c] = electrode{
			place: twist + position/float64(p.Channels),
			gain:  strength * factor(rng, 0.15),
			floor: floor * factor(rng, 0.25),
			hum:   0.005 * factor(rng, 0.3),
		}
	}
	if p.Day != 0 {
		rng = source(p.Seed, dayDraws, uint64(p.Day))
		twist, strength = 0.02*rng.NormFloat64(), factor(rng, 0.15)
		for c := range a.electrodes {
			e := &a.electrodes[c]
			e.place, e.gain, e.floor = e.place+twist, e.gain*strength*factor(rng, 0.1), e.floor*strength*factor(rng, 0.15)
		}
	}
	return a
}

// habit returns the person's own way of making a gesture.
func (a *arm) habit(label emg.Label) gesture {
	g := textbookGesture(int(label)-1, a.Gestures).vary(source(a.Seed, gestureDraws, uint64(label)), 0.5)
	if a.Day != 0 {
		g = g.vary(source(a.Seed, driftDraws, uint64(a.Day)*maxGestures+uint64(label)), 0.3)
	}
	for i := range g {
		g[i].level *= a.Effort
	}
	return g
}

// gestureSamples draws the length of a gesture.
func (a *arm) gestureSamples(rng *rand.Rand) int64 {
	return int64(math.Ceil(a.Rate * max(minGesture, min(maxGesture, a.pace*factor(rng, 0.15)))))
}

// record returns a signal that is at rest but for the spans of acts.
func (a *arm) record(rng *rand.Rand, samples int, acts []emg.Decision) emg.Signal {
	s := emg.Signal{Data: make([]float64, samples*a.Channels), Channels: a.Channels, Rate: a.Rate}
	for _, act := range acts {
		a.envelope(s.Slice(int(act.Span.Start), int(act.Span.End)), a.habit(act.Label).vary(rng, 1))
	}
	return a.modulate(rng, s)
}

// modulate turns s from the muscles' envelope into what the electrodes record.
func (a *arm) modulate(rng *rand.Rand, s emg.Signal) emg.Signal {
	noise := newCarrier(rng, s.Format())
	phase := between(rng, 0, 2*math.Pi)
	for i := range s.Len() {
		var hum float64
		if a.Mains < a.Rate/2 {
			hum = math.Sin(phase + 2*math.Pi*a.Mains*float64(i)/a.Rate)
		}
		sample, unit := s.Sample(i), noise.next()
		for c, e := range a.electrodes {
			sample[c] = math.Sqrt(sample[c]*sample[c]+e.floor*e.floor)*unit[c] + e.hum*hum
		}
	}
	return s
}

// envelope adds to dst the RMS that each electrode sees while g lasts.
func (a *arm) envelope(dst emg.Signal, g gesture) {
	share := make([]float64, a.Channels)
	for _, m := range g {
		for c, e := range a.electrodes {
			share[c] = e.gain * m.reach(e.place)
		}
		for i := range dst.Len() {
			effort := m.effort((float64(i) + 0.5) / float64(dst.Len()))
			for c := range share {
				dst.Data[i*dst.Channels+c] += share[c] * effort
			}
		}
	}
}
