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

	// Day is 0 for the day of training. On each other day the band sits a little
	// differently, each electrode has another gain and noise, and habits have drifted.
	Day int
	// Turn is how many electrodes the band is turned by, in any fraction: after a
	// turn of 1, channel 1 lies where channel 0 did. UpsideDown reverses the
	// channels' order before that.
	Turn       float64
	UpsideDown bool
	// Effort scales the force of every gesture; 0 means 1.
	Effort float64

	sittings uint64 // calls that have recorded
}

// maxValues bounds what one call returns, so that a slip of units is an error
// and not an attempt to allocate terabytes.
const maxValues = 1 << 28

// The most gestures, channels and trials of one call.
const maxGestures, maxChannels, maxTrials = 1 << 12, 1 << 16, 1 << 20

// Classes names rest and the gestures. It is nil for a person who is not valid.
func (p *Person) Classes() emg.Classes {
	if p.Validate() != nil {
		return nil
	}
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
	samples, err := p.trialSamples(n, length)
	if err != nil {
		return nil, err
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

// trialSamples checks a request for n trials of each class, and returns their length.
func (p *Person) trialSamples(n int, length time.Duration) (int, error) {
	c := p.withDefaults()
	if n <= 0 {
		return 0, fmt.Errorf("%w: %d trials of each class; ask for at least 1", emg.ErrConfig, n)
	}
	trials := float64(n) * (float64(c.Gestures) + 1)
	if err := p.validate(trials * length.Seconds()); err != nil {
		return 0, err
	}
	if trials > maxTrials {
		return 0, fmt.Errorf("%w: %.4g trials are over %d; record them in several calls", emg.ErrConfig, trials, maxTrials)
	}
	samples := emg.Samples(length, c.Rate)
	if samples < 4 {
		return 0, fmt.Errorf("%w: a trial of %v has %d samples at %v Hz; it needs at least 4",
			emg.ErrTooShort, length, samples, c.Rate)
	}
	return samples, nil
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
	if err := p.validate(float64(len(gestures)+1) * (maxPause + maxGesture)); err != nil {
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
	var c Person
	if p != nil {
		c = *p
	}
	c.Rate, c.Channels, c.Gestures = cmp.Or(c.Rate, 200), cmp.Or(c.Channels, 8), cmp.Or(c.Gestures, 5)
	c.Mains, c.Effort = cmp.Or(c.Mains, 50), cmp.Or(c.Effort, 1)
	return c
}

// Validate reports a field that is out of range.
func (p *Person) Validate() error {
	c := p.withDefaults()
	if err := (emg.Format{Channels: c.Channels, Rate: c.Rate}).Validate(); err != nil {
		return err
	}
	switch {
	case p == nil:
		return fmt.Errorf("%w: the person is nil", emg.ErrConfig)
	case c.Gestures < 0 || c.Gestures > maxGestures:
		return fmt.Errorf("%w: Gestures is %d; it must be positive, and at most %d", emg.ErrConfig, c.Gestures, maxGestures)
	case c.Channels > maxChannels:
		return fmt.Errorf("%w: Channels is %d; it must be at most %d", emg.ErrConfig, c.Channels, maxChannels)
	case !(c.Mains > 0):
		return fmt.Errorf("%w: Mains is %v Hz; it must be positive", emg.ErrConfig, c.Mains)
	case !(c.Effort > 0) || math.IsInf(c.Effort, 0) || !(math.Abs(c.Turn) <= math.MaxFloat64):
		return fmt.Errorf("%w: Effort is %v and Turn %v; both must be finite, and Effort positive", emg.ErrConfig, c.Effort, c.Turn)
	}
	return nil
}

// validate checks the settings, and that so many seconds of signal are sane.
func (p *Person) validate(seconds float64) error {
	if err := p.Validate(); err != nil {
		return err
	}
	c := p.withDefaults()
	if math.Ceil(seconds*c.Rate)*float64(c.Channels) > maxValues {
		return fmt.Errorf("%w: %.4g s of %d channels at %v Hz is over %d values; record it in several calls",
			emg.ErrConfig, seconds, c.Channels, c.Rate, maxValues)
	}
	return nil
}

// sit returns the person's arm and the randomness of a new recording.
func (p *Person) sit() (*arm, *rand.Rand) {
	p.sittings++
	return newArm(p.withDefaults()), source(p.Seed, sittingDraws, p.sittings)
}
