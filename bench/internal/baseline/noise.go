package baseline

import (
	"math/rand/v2"

	"github.com/semg-go/semg/emg"
)

// Noise returns seeded standard normal samples, the usual input of a timing.
func Noise(seed uint64, samples, channels int, rate float64) emg.Signal {
	rng := rand.New(rand.NewPCG(seed, 0))
	s := emg.Signal{Data: make([]float64, samples*channels), Channels: channels, Rate: rate}
	for i := range s.Data {
		s.Data[i] = rng.NormFloat64()
	}
	return s
}
