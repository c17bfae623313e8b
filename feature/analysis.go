package feature

import (
	"fmt"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
	"github.com/semg-go/semg/internal/winstat"
)

// Analysis is one window and the work on it that features share.
type Analysis struct {
	signal    emg.Signal
	samples   int
	fused     []float64
	work      []float64
}

const largest = 1e50

func (a *Analysis) load(src *emg.Signal, threshold float64) error {
	a.signal, a.samples = *src, len(src.Data)/src.Channels
	if a.samples == 0 || a.samples*src.Channels != len(src.Data) {
		return src.Validate()
	}
	a.fused = scratch.Resize(a.fused, int(winstat.Rows)*src.Channels)
	winstat.Hudgins(a.fused, src.Data, src.Channels, threshold)
	for c, rms := range a.row(winstat.RMS) {
		if !(rms <= largest) {
			if err := src.ValidateFinite(); err != nil {
				return err
			}
			return fmt.Errorf("%w: channel %d has an RMS over %g, so features could overflow; scale the signal down", emg.ErrNonFinite, c, largest)
		}
	}
	return nil
}

func (a *Analysis) row(r winstat.Row) []float64 {
	return a.fused[int(r)*a.signal.Channels:][:a.signal.Channels]
}
