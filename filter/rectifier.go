package filter

import (
	"math"

	"github.com/semg-go/semg/emg"
)

// Rectifier takes the absolute value of each sample. Before an IIR filter, the
// Rectify field of [Causal] or [ZeroPhase] does the same at no cost.
type Rectifier struct {
	HalfWave bool // set negative samples to 0 instead
}

// Apply rectifies a whole recording.
func (r Rectifier) Apply(dst, src emg.Signal) (emg.Signal, error) { return apply(r, dst, src) }

// Stage returns the rectifier for one stream.
func (r Rectifier) Stage() emg.Stage[emg.Signal, emg.Signal] { return &stream{processor: r} }

func (Rectifier) start(emg.Signal) error { return nil }

func (r Rectifier) process(dst []float64, src emg.Signal) error {
	if err := src.ValidateFinite(); err != nil {
		return err
	}
	dst = dst[:len(src.Data)]
	if r.HalfWave {
		for i, x := range src.Data {
			dst[i] = max(x, 0)
		}
		return nil
	}
	for i, x := range src.Data {
		dst[i] = math.Abs(x)
	}
	return nil
}
