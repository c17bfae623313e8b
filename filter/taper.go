package filter

import (
	"fmt"

	"github.com/mjibson/go-dsp/window"

	"github.com/semg-go/semg/emg"
)

// Taper is a window function for the frames of a spectrum.
type Taper int

// The plain names are symmetric, as in MATLAB and NumPy. The periodic forms are
// what SciPy's get_window returns.
const (
	Hamming Taper = iota
	Hann
	Blackman
	Rectangular
	PeriodicHamming
	PeriodicHann
	PeriodicBlackman
)

var tapers = [...]struct {
	symmetric func(n int) []float64
	periodic  bool
}{
	Hamming:          {window.Hamming, false},
	Hann:             {window.Hann, false},
	Blackman:         {window.Blackman, false},
	Rectangular:      {window.Rectangular, false},
	PeriodicHamming:  {window.Hamming, true},
	PeriodicHann:     {window.Hann, true},
	PeriodicBlackman: {window.Blackman, true},
}

// Weights returns the taper at n points.
func (t Taper) Weights(n int) ([]float64, error) {
	if t < 0 || int(t) >= len(tapers) {
		return nil, fmt.Errorf("%w: taper %d; use a constant such as Hamming", emg.ErrConfig, t)
	}
	if n < 1 || n > maxValues {
		return nil, fmt.Errorf("%w: a taper of %d points; give from 1 to %d", emg.ErrConfig, n, maxValues)
	}
	if tapers[t].periodic && n > 1 {
		return tapers[t].symmetric(n + 1)[:n], nil
	}
	return tapers[t].symmetric(n), nil
}
