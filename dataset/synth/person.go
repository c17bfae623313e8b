package synth

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"time"

	"github.com/semg-go/semg/emg"
)

// Person is a synthetic wearer of an armband. The zero value is ready to use.
//
// Every call records afresh, so training and test trials never coincide, and
// the same calls on an equal Person give the same recordings. A Person belongs
// to one goroutine.
type Person struct {
	Seed     uint64  // who the person is
	Rate     float64 // samples a second; 0 means 200
	Channels int     // 0 means 8
	Gestures int     // besides rest; 0 means 5
	Mains    float64 // Hz of the hum, which is left out from half the rate up; 0 means 50

	sittings uint64 // calls that have recorded
}

// maxValues bounds what one call returns, so that a slip of units is an error
// and not an attempt to allocate terabytes.
const maxValues = 1 << 28

// Classes names rest and the gestures.
func (p *Person) Classes() emg.Classes {
	classes := emg.Classes{emg.Rest.String()}
	for g := range p.withDefaults().Gestures {
		classes = append(classes, "gesture "+strconv.Itoa(g+1))
	}
	return classes
}

// Trials records n trials of rest, then n of each gesture in label order. Each
// lasts for length. A gesture trial starts and ends at rest, and its Active span
// is exactly where the muscles work. In a short trial the gesture is hurried.
func (p *Person) Trials(n int, length time.Duration) ([]emg.Trial, error) {
	c := p.withDefaults()
	if n <= 0 {
		return nil, fmt.Errorf("%w: %d trials of each class; ask for at least 1", emg.ErrConfig, n)
	}
	if err := c.validate(float64(n) * (float64(c.Gestures) + 1) * length.Seconds()); err != nil {
		return nil, err
	}
	samples := emg.Samples(length, c.Rate)
	if samples < 4 {
		return nil, fmt.Errorf("%w: a trial of %v has %d samples at %v Hz; it needs at least 4",
			emg.ErrTooShort, length, samples, c.Rate)
	}

	arm, rng := p.sit()
	trials := make([]emg.Trial, 0, n*(c.Gestures+1))
	for label := range emg.Label(c.Gestures + 1) {
		for range n {
			trial := emg.Trial{Label: label}
			var acts []emg.Decision
			if label.IsGesture() {
				trial.Active = place(rng, arm.gestureSamples(rng), int64(samples))
				acts = []emg.Decision{{Label: label, Span: trial.Active}}
			}
			trial.Signal = arm.record(rng, samples, acts)
			trials = append(trials, trial)
		}
	}
	return trials, nil
}

// place puts a gesture of up to want samples into a trial, away from its ends.
func place(rng *rand.Rand, want, trial int64) emg.Span {
	length := min(want, int64(float64(trial)*between(rng, 0.5, 0.65)))
	slack := trial - length
	start := max(1, int64(float64(slack)*between(rng, 0.25, 0.6)))
	return emg.Span{Start: start, End: start + length}
}

// The seconds of rest around the gestures of a stream.
const minPause, maxPause = 2.5, 3.5

// Stream records the gestures in the order given as one continuous signal, with
// about three seconds of rest before, between and after them. [emg.Rest] among
// them adds another such pause. The truth has one decision for each gesture,
// whose span is exactly where the muscles work.
func (p *Person) Stream(gestures ...emg.Label) (s emg.Signal, truth []emg.Decision, err error) {
	c := p.withDefaults()
	if err := c.validate(float64(len(gestures)+1) * (maxPause + maxGesture)); err != nil {
		return emg.Signal{}, nil, err
	}
	for _, g := range gestures {
		if g < emg.Rest || int(g) > c.Gestures {
			return emg.Signal{}, nil, fmt.Errorf("%w: %d; this person has gestures 1 to %d",
				emg.ErrLabel, g, c.Gestures)
		}
	}

	arm, rng := p.sit()
	pause := func() int64 { return int64(math.Ceil(c.Rate * between(rng, minPause, maxPause))) }
	at := pause()
	for _, g := range gestures {
		if g.IsGesture() {
			span := emg.Span{Start: at, End: at + arm.gestureSamples(rng)}
			truth = append(truth, emg.Decision{Label: g, Confidence: 1, Span: span})
			at = span.End
		}
		at += pause()
	}
	return arm.record(rng, int(at), truth), truth, nil
}

func (p *Person) withDefaults() Person {
	return Person{
		Seed:     p.Seed,
		Rate:     cmp.Or(p.Rate, 200),
		Channels: cmp.Or(p.Channels, 8),
		Gestures: cmp.Or(p.Gestures, 5),
		Mains:    cmp.Or(p.Mains, 50),
	}
}

// validate checks the settings, and that so many seconds of signal are sane.
func (p *Person) validate(seconds float64) error {
	if err := (emg.Format{Channels: p.Channels, Rate: p.Rate}).Validate(); err != nil {
		return err
	}
	if p.Gestures < 0 {
		return fmt.Errorf("%w: Gestures is %d; it must be positive", emg.ErrConfig, p.Gestures)
	}
	if !(p.Mains > 0) {
		return fmt.Errorf("%w: Mains is %v Hz; it must be positive", emg.ErrConfig, p.Mains)
	}
	if math.Ceil(seconds*p.Rate)*float64(p.Channels) > maxValues {
		return fmt.Errorf("%w: %.4g s of %d channels at %v Hz is over %d values; record it in several calls",
			emg.ErrConfig, seconds, p.Channels, p.Rate, maxValues)
	}
	return nil
}

// sit returns the person's arm and the randomness of a new recording.
func (p *Person) sit() (*arm, *rand.Rand) {
	p.sittings++
	return newArm(p.withDefaults()), source(p.Seed, sittingDraws, p.sittings)
}
