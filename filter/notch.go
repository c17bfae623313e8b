package filter

import (
	"cmp"
	"fmt"
	"math"

	"github.com/semg-go/semg/emg"
)

// Notch removes mains hum: one frequency and, if asked, its multiples. Each
// notch is SciPy's iirnotch.
type Notch struct {
	Frequency float64 // Hz
	Q         float64 // each notch's frequency over its -3 dB width; 0 means 30
	// Harmonics is how many multiples of Frequency to remove as well: 2 adds 100
	// and 150 Hz to 50 Hz. Those at or above half the rate are left out.
	Harmonics int
}

// Design returns the filter for a rate.
func (n Notch) Design(rate float64) (Cascade, error) {
	if err := checkFrequency("a notch", n.Frequency, rate); err != nil {
		return Cascade{}, err
	}
	if n.Harmonics < 0 || n.Harmonics > maxOrder {
		return Cascade{}, fmt.Errorf("%w: %d harmonics; give from 0 to %d", emg.ErrConfig, n.Harmonics, maxOrder)
	}
	q := cmp.Or(n.Q, 30)
	var sections []Section
	for k := 1; k <= n.Harmonics+1 && float64(k)*n.Frequency < rate/2; k++ {
		hz := float64(k) * n.Frequency
		if err := checkFrequency("a width", hz/q, rate); err != nil {
			return Cascade{}, fmt.Errorf("the notch at %v Hz with Q %v: %w", hz, q, err)
		}
		gain := 1 / (1 + math.Tan(math.Pi*hz/q/rate))
		middle := -2 * gain * math.Cos(2*math.Pi*hz/rate)
		sections = append(sections, Section{[3]float64{gain, middle, gain}, [3]float64{1, middle, 2*gain - 1}})
	}
	return newCascade(sections, rate)
}
