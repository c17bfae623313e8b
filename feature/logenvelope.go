package feature

import (
	"fmt"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/store"
)

func init() {
	store.Register("feature.log_envelope", nil, func(s savedLogEnvelope) (LogEnvelope, error) { return sound(LogEnvelope(s)) })
}

// LogEnvelope is the natural logarithm of each channel's standard deviation, which
// is divided by N. Over sliding windows it is the log envelope: an offset does not
// disturb it, and a gain only shifts it.
type LogEnvelope struct {
	// Floor is the amplitude, in the signal's units, under which the envelope
	// flattens. Its square is added to the variance.
	Floor float64
}

type savedLogEnvelope struct {
	Floor float64 `store:"floor"`
}

// Level returns the value for a channel of a known variance.
func (f LogEnvelope) Level(variance float64) float64 { return safeLog(variance+f.Floor*f.Floor) / 2 }

func (f LogEnvelope) shape(channels int) (shape, error) {
	if !(f.Floor >= 0 && f.Floor <= largest) {
		return shape{}, fmt.Errorf("%w: LogEnvelope.Floor is %v; use 0 to %g", emg.ErrConfig, f.Floor, largest)
	}
	return shape{columns: channels, samples: 1}, nil
}

func (LogEnvelope) names(channels int) []string { return channelNames(channels, "LOGENV") }

func (f LogEnvelope) extract(dst []float64, a *Analysis) error {
	for c, squares := range a.sumsOfSquares() {
		dst[c] = f.Level(squares / float64(a.samples))
	}
	return nil
}
