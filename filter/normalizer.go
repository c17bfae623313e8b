package filter

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/dsp"
)

// Normalizer puts channels on one scale: sample x of channel c becomes
// (x - Offset[c]) * Gain[c]. [FitRest] and [FitContraction] measure one.
//
// They give a channel that is flat throughout a gain of 0, so it stays silent
// even if its electrode comes back. If all are flat, that is an error.
type Normalizer struct {
	Offset, Gain []float64
}

// FitRest returns the normalizer under which each channel of a resting recording
// has a mean of 0 and a standard deviation of 1.
func FitRest(rest emg.Signal) (Normalizer, error) {
	if err := checkRecording(rest); err != nil {
		return Normalizer{}, err
	}
	return fitNormalizer(rest, rest.Len())
}

// FitContraction returns the normalizer under which each channel of a maximum
// voluntary contraction has a mean of 0, and a standard deviation of 1 in its
// strongest window. An RMS envelope then reads as a fraction of that effort. A
// window of 0 means 500 ms.
func FitContraction(contraction emg.Signal, window time.Duration) (Normalizer, error) {
	if err := checkRecording(contraction); err != nil {
		return Normalizer{}, err
	}
	size, err := windowSamples(cmp.Or(window, 500*time.Millisecond), contraction.Format(), 2)
	if err != nil {
		return Normalizer{}, err
	}
	if contraction.Len() < size {
		return Normalizer{}, fmt.Errorf("%w: %d samples do not fill a window of %d", emg.ErrTooShort, contraction.Len(), size)
	}
	return fitNormalizer(contraction, size)
}

func checkRecording(s emg.Signal) error {
	if len(s.Data) == 0 {
		return s.Validate()
	}
	return checkBounded(emg.Format{}, s)
}

// fitNormalizer scales by the greatest deviation in a window of size samples.
func fitNormalizer(src emg.Signal, size int) (Normalizer, error) {
	var moving dsp.Variance
	variances := make([]float64, len(src.Data))
	moving.Reset(size, src.Channels)
	moving.Forward(variances, src.Data)

	n := Normalizer{Offset: make([]float64, src.Channels), Gain: make([]float64, src.Channels)}
	for c := range src.Channels {
		var sum, peak float64
		for i := c; i < len(src.Data); i += src.Channels {
			if sum += src.Data[i]; i >= (size-1)*src.Channels {
				peak = max(peak, variances[i])
			}
		}
		if n.Offset[c] = sum / float64(src.Len()); peak > 0 {
			n.Gain[c] = 1 / math.Sqrt(peak)
		}
	}
	if slices.Max(n.Gain) == 0 {
		return Normalizer{}, fmt.Errorf("%w: every channel is flat over the %d samples; check the sensor", emg.ErrEmpty, src.Len())
	}
	return n, nil
}

// Apply normalizes a whole recording.
func (n Normalizer) Apply(dst, src emg.Signal) (emg.Signal, error) { return apply(n, dst, src) }

// Stage returns the normalizer for one stream.
func (n Normalizer) Stage() emg.Stage[emg.Signal, emg.Signal] {
	return &stream{processor: Normalizer{slices.Clone(n.Offset), slices.Clone(n.Gain)}}
}

func (n Normalizer) start(first emg.Signal) error {
	if len(n.Gain) == 0 || len(n.Offset) != len(n.Gain) || !dsp.Bounded(n.Offset) || !dsp.Bounded(n.Gain) {
		return fmt.Errorf("%w: offsets %v and gains %v; give a finite one of each for every channel, or use FitRest",
			emg.ErrConfig, n.Offset, n.Gain)
	}
	return emg.Format{Channels: len(n.Gain), Rate: first.Rate}.Match(first.Format())
}

func (n Normalizer) process(dst []float64, src emg.Signal) error {
	if !dsp.Bounded(src.Data) {
		return errNonFinite(src)
	}
	gain, offset := n.Gain, n.Offset[:len(n.Gain)]
	for i := 0; i < len(src.Data); i += len(gain) {
		to, from := dst[i:][:len(gain)], src.Data[i:][:len(gain)]
		for c, g := range gain {
			to[c] = (from[c] - offset[c]) * g
		}
	}
	return nil
}
