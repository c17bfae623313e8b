package deep

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/scratch"
)

// Augmentation changes each training example at random, as another wearer of the
// armband might have made it. The zero value changes nothing.
type Augmentation struct {
	// Gain is the standard deviation of the natural logarithm of a factor on the
	// whole signal. ChannelGain is that of a further factor on each channel.
	Gain, ChannelGain float64
	// Rotation is the standard deviation, in electrodes, of a turn of the armband.
	// It takes the channels for a ring: set it to 0 if they are not one.
	Rotation float64
}

func (a Augmentation) validate() error {
	const most = 10
	for _, v := range []float64{a.Gain, a.ChannelGain, a.Rotation} {
		if !(v >= 0 && v <= most) {
			return fmt.Errorf("%w: the augmentation %+v; each field must be from 0 to %d", emg.ErrConfig, a, most)
		}
	}
	return nil
}

// apply puts a changed and rectified copy of src in dst. An envelope is linear in
// the rectified signal, so a turn by part of an electrode blends two envelopes.
func (a Augmentation) apply(dst []float64, src emg.Signal, rng *rand.Rand) []float64 {
	n := src.Channels
	level := a.Gain * rng.NormFloat64()
	placement := filter.Placement{Turn: -a.Rotation * rng.NormFloat64()}
	dst = scratch.Resize(dst, len(src.Data)+n)
	dst, rectified := dst[:len(src.Data)], dst[len(src.Data):]
	for at := 0; at < len(dst); at += n {
		for c := range rectified {
			rectified[c] = math.Abs(src.Data[at+c])
		}
		placement.Move(dst[at:at+n:at+n], rectified)
	}
	for c := range n {
		gain := math.Exp(level + a.ChannelGain*rng.NormFloat64())
		for at := c; at < len(dst); at += n {
			dst[at] *= gain
		}
	}
	return dst
}
