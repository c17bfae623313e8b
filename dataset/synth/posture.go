package synth

import (
	"fmt"
	"math"
	"math/rand/v2"
	"time"

	"github.com/semg-go/semg/emg"
)

// postureMargin is the rest before and after the cue of a held posture.
const postureMargin = 1500 * time.Millisecond

// Postures records n trials of rest, then n of each gesture as a posture that is
// held, in label order. Each has 1.5 s of rest, a cue that lasts for hold, and
// 1.5 s more. The Active span is the cue: as in a prompted recording, the muscles
// follow its start and its end 200 to 400 ms late. The force wavers a little, and
// differs from one posture to the next. One muscle keeps some tone at rest.
func (p *Person) Postures(n int, hold time.Duration) ([]emg.Trial, error) {
	if hold <= 0 || hold > time.Hour {
		return nil, fmt.Errorf("%w: a hold of %v; it must be positive and at most an hour", emg.ErrConfig, hold)
	}
	samples, err := p.trialSamples(n, hold+2*postureMargin)
	if err != nil {
		return nil, err
	}
	arm, rng := p.sit()
	margin := int64(emg.Samples(postureMargin, arm.Rate))
	trials := make([]emg.Trial, 0, n*(arm.Gestures+1))
	for label := range emg.Label(arm.Gestures + 1) {
		for range n {
			trial := emg.Trial{Label: label}
			trial.Signal = emg.Signal{Data: make([]float64, samples*arm.Channels), Channels: arm.Channels, Rate: arm.Rate}
			if label.IsGesture() {
				trial.Active = emg.Span{Start: margin, End: int64(samples) - margin}
				arm.hold(rng, trial)
			}
			arm.addTone(trial.Signal)
			arm.modulate(rng, trial.Signal)
			trials = append(trials, trial)
		}
	}
	return trials, nil
}

// hold fills a silent trial with the envelope of its posture.
func (a *arm) hold(rng *rand.Rand, t emg.Trial) {
	const ramp, waver = 0.15, 0.1 // seconds; a share of the force
	g := a.habit(t.Label).vary(rng, 0.35)
	start := float64(t.Active.Start)/a.Rate + between(rng, 0.2, 0.4)
	end := float64(t.Active.End)/a.Rate + between(rng, 0.2, 0.4)
	phase := between(rng, 0, 2*math.Pi)
	force := [...]float64{1.2, 0.7, 1.6, 0.9, 0.6}[t.Label%5]
	pattern := make([]float64, a.Channels)
	for c, e := range a.electrodes {
		for _, m := range g {
			pattern[c] += e.gain * force * m.level * m.focused(e.place)
		}
	}
	for i := range t.Len() {
		now := float64(i) / a.Rate
		effort := max(0, min(1, (now-start)/ramp, 1-(now-end)/ramp)) * (1 + waver*math.Sin(phase+3*now))
		for c, share := range pattern {
			t.Data[i*a.Channels+c] = effort * share
		}
	}
}

// focused is reach for a held posture, in which fewer muscles join in.
func (m muscle) focused(place float64) float64 {
	const far = 0.03
	return far + math.Pow(m.reach(place), 2.5)
}

// addTone adds to an envelope the work of the muscle that holds the hand up.
func (a *arm) addTone(envelope emg.Signal) {
	tone := muscle{place: 0.6, level: 0.035}
	for c, e := range a.electrodes {
		level := e.gain * tone.level * tone.focused(e.place)
		for i := c; i < len(envelope.Data); i += a.Channels {
			envelope.Data[i] = math.Hypot(envelope.Data[i], level)
		}
	}
}
