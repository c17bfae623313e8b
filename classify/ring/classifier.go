package ring

import (
	"cmp"
	"context"
	"fmt"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
)

// maxChannels bounds the memory, which grows with the square of the channels.
const maxChannels = 256

// largestFeature bounds a level, whose exponential is squared.
const largestFeature = 120

// Classifier configures a [Model]. The zero value is useful.
type Classifier struct {
	// NoRing says that the channels are no ring, so the band is not looked for in
	// other placements. Fewer than three channels never are one.
	NoRing bool
	// Window is the samples that each vector is drawn from; 0 means 40.
	Window int
}

// Validate reports a negative Window.
func (c Classifier) Validate() error {
	if c.Window < 0 {
		return fmt.Errorf("%w: a window of %d samples; it must not be negative", emg.ErrConfig, c.Window)
	}
	return nil
}

// Train learns from vectors of [Features] of rest and of each posture, taken while
// it was held. Within a class they should follow each other as they were recorded.
func (c Classifier) Train(ctx context.Context, set classify.Set) (*Model, error) {
	moments, err := momentsOf(ctx, set)
	if err := cmp.Or(c.Validate(), err); err != nil {
		return nil, err
	}
	c.Window = cmp.Or(c.Window, 40)
	classes := make([]class, len(moments))
	for k, m := range moments {
		classes[k].Moments = m
	}
	if err := validateClasses(classes); err != nil {
		return nil, err
	}
	for k := 1; k < len(classes); k++ {
		classes[k].Top = topEffort(set, classes[k].Moments, classes[0].Mean)
	}
	return newModel(c, classes), nil
}

func momentsOf(ctx context.Context, set classify.Set) ([]classify.Moments, error) {
	if err := set.Validate(); err != nil {
		return nil, err
	}
	if err := validateWidth(len(set.Vectors[0])); err != nil {
		return nil, err
	}
	var running classify.RunningLDA
	for i, x := range set.Vectors {
		if set.Labels[i] < emg.Rest {
			return nil, fmt.Errorf("%w: example %d is %v, which is neither rest nor a posture", emg.ErrLabel, i, set.Labels[i])
		}
		if err := cmp.Or(ctx.Err(), validateVector(x, len(x)), running.Add(x, set.Labels[i])); err != nil {
			return nil, err
		}
	}
	return running.Moments(), nil
}

func validateWidth(d int) error {
	if d%kinds != 0 || d > kinds*maxChannels {
		return fmt.Errorf("%w: vectors of %d values; ring.Features gives %d for each of at most %d channels", emg.ErrLength, d, kinds, maxChannels)
	}
	return nil
}

// validateVector reports a vector that [Features] cannot have given.
func validateVector(x []float64, d int) error {
	if err := emg.ValidateVector(x, d); err != nil {
		return err
	}
	for i, v := range x {
		if v > largestFeature || v < -largestFeature {
			return fmt.Errorf("%w: feature %d is %v, which no logarithm or correlation of ring.Features is", emg.ErrNonFinite, i, v)
		}
	}
	return nil
}

func validateClasses(classes []class) error {
	const most = 256
	if len(classes) < 2 || classes[0].Label != emg.Rest {
		return fmt.Errorf("%w: examples of rest and of at least one posture are needed", emg.ErrEmpty)
	}
	if len(classes) > most {
		return fmt.Errorf("%w: %d classes; a model takes at most %d", emg.ErrLabel, len(classes), most)
	}
	return nil
}
