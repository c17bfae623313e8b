package feature

import (
	"fmt"

	"github.com/semg-go/semg/emg"
)

// CoContraction is an index of how far two muscles work at once. At each sample,
// low is the lesser of their envelopes and high the greater.
type CoContraction int

// The indices.
const (
	// FalconerWinter is 2·Σlow / Σ(low+high), from 0 to 1 (Falconer and Winter, 1985).
	FalconerWinter CoContraction = iota
	// Rudolph is the mean of low/high · (low+high), in the envelopes' units, so it
	// also rises with effort (Rudolph, Axe and Snyder-Mackler, 2000).
	Rudolph
	// CommonArea is the mean of low, in the envelopes' units.
	CommonArea
)

// Index returns the index of channels a and b of an envelope, which should be
// normalised, as by filter.FitMVC. It is 0 where both muscles are silent.
func (c CoContraction) Index(envelope emg.Signal, a, b int) (float64, error) {
	if c < FalconerWinter || c > CommonArea {
		return 0, fmt.Errorf("%w: co-contraction index %d; use a constant such as FalconerWinter", emg.ErrConfig, int(c))
	}
	if err := envelope.Validate(); err != nil {
		return 0, err
	}
	if min(a, b) < 0 || max(a, b) >= envelope.Channels {
		return 0, fmt.Errorf("%w: no channels %d and %d among %d; they count from 0", emg.ErrChannels, a, b, envelope.Channels)
	}
	var lows, totals, weighted float64
	for i := range envelope.Len() {
		sample := envelope.Sample(i)
		low, high := min(sample[a], sample[b]), max(sample[a], sample[b])
		if low < 0 || high > largest {
			return 0, fmt.Errorf("%w: sample %d has %v and %v; give an envelope from 0 to %g, as filter.OfflineEnvelope does", emg.ErrConfig, i, low, high, largest)
		}
		lows, totals, weighted = lows+low, totals+low+high, weighted+ratio(low, high)*(low+high)
	}
	n := float64(envelope.Len())
	return [...]float64{FalconerWinter: ratio(2*lows, totals), Rudolph: weighted / n, CommonArea: lows / n}[c], nil
}
