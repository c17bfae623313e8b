package filter

import (
	"fmt"
	"math"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/dsp"
	"github.com/semg-go/semg/internal/scratch"
)

// Dehum removes a sensor's offset, and mains hum from the channels that have
// some. It listens for the mains frequency and its next four multiples, as far as
// they lie under half the rate. Once one of them has made up a third of a
// channel's power for about half a second, it is cancelled until it has died away.
//
// Unlike a [Notch] it takes nothing out of a channel that has no hum, and hardly
// rings after a contraction.
type Dehum struct {
	Mains      float64 // Hz; 0 means 50 or 60
	KeepOffset bool    // a channel without hum then passes unchanged
}

// Validate reports a frequency that is negative or not finite.
func (d Dehum) Validate() error {
	if !(d.Mains >= 0) || math.IsInf(d.Mains, 0) {
		return fmt.Errorf("%w: mains of %v Hz; give 50, 60, or 0 for either", emg.ErrConfig, d.Mains)
	}
	return nil
}

// Apply cleans a whole recording, causally.
func (d Dehum) Apply(dst, src emg.Signal) (emg.Signal, error) {
	return apply(&canceller{Dehum: d}, dst, src)
}

// Stage returns the filter for one stream. It tells report, which may be nil, of
// each channel's [Hum], before it emits the block in which that begins or ends.
func (d Dehum) Stage(report func(Fault)) emg.Stage[emg.Signal, emg.Signal] {
	return &stream{processor: &canceller{Dehum: d, report: report}}
}

const (
	humHarmonics = 5
	humFollow    = 0.12 // seconds in which the estimate of a tone follows it
	humAssess    = 0.4  // seconds over which its share of the power is averaged
	humGone      = 0.5  // seconds without a tone after which it has gone
	humHidden    = 15   // the same in a contraction, which may hide it
	offsetFollow = 0.1
	humBegins    = 0.33 // of the channel's power
	humEnds      = 0.1
)

// tiny keeps the decaying estimates of a silent channel from turning denormal.
const tiny = 1e-100

// canceller is a bank of least-mean-squares cancellers (Widrow and others, 1975).
type canceller struct {
	Dehum
	report      reporter
	oscillators []oscillator
	channels    []humChannel
	tones       []humTone // by channel, then oscillator
	seen        int64

	follow, assess, settle float64 // the steps of a sample
}

type oscillator struct{ phase, step complex128 }

type humChannel struct {
	offset float64
	power  float64 // of the input, less its offset
	rest   float64 // of what the tones leave of it
	fault  Fault
}

type humTone struct {
	cos, sin float64
	share    float64
	absent   float64 // how long its share has been low; at 1 it has gone
	found    float64 // the tone's power when it last stood out; 0 while it is let pass
}

func (c *canceller) start(first emg.Signal) error {
	if err := c.Validate(); err != nil {
		return err
	}
	c.oscillators, c.seen = c.oscillators[:0], 0
	for k := 1.0; k <= humHarmonics; k++ {
		if c.Mains == 0 {
			c.listen(k*50, first.Rate)
			c.listen(k*60, first.Rate)
		} else {
			c.listen(k*c.Mains, first.Rate)
		}
	}
	step := func(seconds float64) float64 { return -math.Expm1(-1 / (seconds * first.Rate)) }
	c.follow, c.assess, c.settle = step(humFollow), step(humAssess), step(offsetFollow)
	c.channels = scratch.Resize(c.channels, first.Channels)
	for i := range c.channels {
		c.channels[i] = humChannel{fault: Fault{Kind: Hum, Channel: i}}
	}
	c.tones = scratch.Resize(c.tones, first.Channels*len(c.oscillators))
	clear(c.tones)
	return nil
}

func (c *canceller) listen(hz, rate float64) {
	const lowest = 10 // Hz; a slower tone is not told from an offset
	if hz >= lowest && hz < rate/2 {
		sin, cos := math.Sincos(2 * math.Pi * hz / rate)
		c.oscillators = append(c.oscillators, oscillator{1, complex(cos, sin)})
	}
}

func (c *canceller) process(dst []float64, src emg.Signal) error {
	if !dsp.Bounded(src.Data) {
		return errNonFinite(src)
	}
	n := len(c.oscillators)
	for at := 0; at < len(src.Data); at += src.Channels {
		c.seen++
		settle := max(c.settle, 1/float64(c.seen))
		for i := range c.channels {
			dst[at+i] = c.cancel(&c.channels[i], c.tones[i*n:][:n], src.Data[at+i], settle)
		}
		for k := range c.oscillators {
			o := &c.oscillators[k]
			o.phase *= o.step
			// One step of Newton's method holds the magnitude at 1 for ever.
			o.phase *= complex(1.5-(real(o.phase)*real(o.phase)+imag(o.phase)*imag(o.phase))/2, 0)
		}
	}
	return nil
}

func (c *canceller) cancel(ch *humChannel, tones []humTone, x, settle float64) float64 {
	ch.offset += settle * (x - ch.offset + tiny)
	centred := x - ch.offset
	left, hum := centred, 0.0
	for k, t := range tones {
		phase := c.oscillators[k].phase
		tone := t.cos*real(phase) + t.sin*imag(phase)
		left -= tone
		if t.found > 0 {
			hum += tone
		}
	}
	ch.power += c.follow * (centred*centred - ch.power + tiny)
	ch.rest += 4 * c.follow / (1 + 3*c.follow) * (left*left - ch.rest + tiny)

	humming := false
	for k := range tones {
		t, phase := &tones[k], c.oscillators[k].phase
		step := 2 * c.follow * left
		if 4*t.found < ch.rest && t.found > 0 {
			step *= 4 * t.found / ch.rest // a contraction tells little of the hum beneath it
		}
		t.cos += step*real(phase) + tiny
		t.sin += step*imag(phase) + tiny
		c.judgeTone(t, ch)
		humming = humming || t.found > 0
	}
	if humming {
		c.report.extend(&ch.fault, emg.Span{Start: c.seen - 1, End: c.seen})
	} else if !ch.fault.Span.Empty() {
		c.report.end(&ch.fault)
	}
	if c.KeepOffset {
		return x - hum
	}
	return centred - hum
}

// judgeTone starts or stops the cancelling of a tone.
func (c *canceller) judgeTone(t *humTone, ch *humChannel) {
	power := (t.cos*t.cos + t.sin*t.sin) / 2
	share := power / ch.power
	t.share += c.assess * (share - t.share)
	switch {
	case t.share > humBegins && share > humBegins && ch.rest > 4*tiny:
		t.found, t.absent = max(power, t.found*(1-c.assess)), 0
	case t.found == 0 || t.share >= humEnds:
		t.absent = 0
	default:
		patience := float64(humHidden)
		if ch.power*humEnds < t.found/2 {
			patience = humGone // the channel is quiet enough to show it
		}
		if t.absent += c.assess * humAssess / patience; t.absent > 1 {
			t.found = 0
		}
	}
}

func (c *canceller) finish() {
	for i := range c.channels {
		c.report.end(&c.channels[i].fault)
	}
}
