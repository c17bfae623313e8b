package synth

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/semg-go/semg/emg"
)

// Faults spoils a recording, real or synthetic, as a worn sensor would. The
// fields take effect in their order, and the zero value changes nothing.
type Faults struct {
	Gain    float64 // multiplies the signal; 0 means 1
	Noise   float64 // the RMS of white noise on every channel
	Hum     float64 // the RMS of hum on every channel
	Mains   float64 // Hz of the hum; 0 means 50
	Clipped []int   // channels that swing between their limits, as a lifted electrode does
	Dead    []int   // channels that read 0

	Span emg.Span // the samples that are spoilt; empty means all
	Seed uint64   // of the noise
}

// Validate reports a level that is negative or not finite.
func (f Faults) Validate() error {
	for _, level := range [...]float64{f.Gain, f.Noise, f.Hum, f.Mains} {
		if !(level >= 0) || math.IsInf(level, 0) {
			return fmt.Errorf("%w: faults %+v; each level must be finite, and 0 or more", emg.ErrConfig, f)
		}
	}
	return nil
}

// Apply returns the spoilt recording. The limit of a clipped channel is the
// largest magnitude in src, and dst may be src.
func (f Faults) Apply(dst, src emg.Signal) (emg.Signal, error) {
	if err := cmp.Or(f.Validate(), src.Validate()); err != nil {
		return emg.Signal{}, err
	}
	for _, c := range slices.Concat(f.Clipped, f.Dead) {
		if c < 0 || c >= src.Channels {
			return emg.Signal{}, fmt.Errorf("%w: a fault on channel %d of %d", emg.ErrChannels, c, src.Channels)
		}
	}
	limit := max(slices.Max(src.Data), -slices.Min(src.Data))
	src.Data = append(dst.Data[:0], src.Data...)
	span := emg.Span{End: int64(src.Len())}
	if !f.Span.Empty() {
		span = span.Intersect(f.Span)
	}
	rng := source(f.Seed, faultDraws, 0)
	for i := span.Start; i < span.End; i++ {
		sample := src.Sample(int(i))
		hum := f.Hum * math.Sqrt2 * math.Sin(1+2*math.Pi*cmp.Or(f.Mains, 50)*float64(i)/src.Rate)
		for c := range sample {
			sample[c] = cmp.Or(f.Gain, 1)*sample[c] + hum
			if f.Noise > 0 {
				sample[c] += f.Noise * rng.NormFloat64()
			}
		}
		for _, c := range f.Clipped {
			sample[c] = limit * max(-1, min(1, 4*rng.NormFloat64()))
		}
		for _, c := range f.Dead {
			sample[c] = 0
		}
	}
	return src, nil
}
