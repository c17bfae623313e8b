package synth

import (
	"math"
	"math/rand/v2"

	"github.com/semg-go/semg/emg"
)

// A carrier is Gaussian noise of unit variance with the spectrum of surface
// EMG: a broad hump around 90 Hz, or as high as the rate allows. Neighbouring
// channels share a part of it, as electrodes do.
type carrier struct {
	rng    *rand.Rand
	shape  hump
	scale  float64
	states []humpState // one more than the channels
	sample []float64
}

const crosstalk = 0.35

func newCarrier(rng *rand.Rand, f emg.Format) *carrier {
	centre := min(90/f.Rate, 0.28)
	c := &carrier{
		rng:    rng,
		shape:  newHump(centre),
		states: make([]humpState, f.Channels+1),
		sample: make([]float64, f.Channels),
	}
	// The response dies out within a few periods. Its energy is the variance
	// that the filter gives to white noise.
	settle := int(min(8/centre, 1<<16))
	var probe humpState
	var energy float64
	for i, impulse := 0, 1.0; i < settle; i, impulse = i+1, 0 {
		y := c.shape.step(&probe, impulse)
		energy += y * y
		c.next()
	}
	c.scale = 1 / math.Sqrt(energy*(1+crosstalk*crosstalk))
	return c
}

// next returns the next sample, which is valid until the next call.
func (c *carrier) next() []float64 {
	left := c.shape.step(&c.states[0], c.rng.NormFloat64())
	for i := range c.sample {
		own := c.shape.step(&c.states[i+1], c.rng.NormFloat64())
		c.sample[i] = c.scale * (own + crosstalk*left)
		left = own
	}
	return c.sample
}

// A hump is the same wide two-pole band-pass twice over, of arbitrary gain.
type hump struct{ a1, a2 float64 }

type humpState [2][2]float64

// newHump takes the centre in cycles a sample.
func newHump(centre float64) hump {
	const q = 0.5
	sin, cos := math.Sincos(2 * math.Pi * centre)
	alpha := sin / (2 * q)
	return hump{a1: -2 * cos / (1 + alpha), a2: (1 - alpha) / (1 + alpha)}
}

func (h hump) step(state *humpState, x float64) float64 {
	for i := range state {
		z := &state[i]
		w := x - h.a1*z[0] - h.a2*z[1]
		x = w - z[1]
		z[0], z[1] = w, z[0]
	}
	return x
}
