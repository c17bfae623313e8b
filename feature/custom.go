package feature

import (
	"fmt"
	"slices"

	"github.com/semg-go/semg/emg"
)

// PerChannel is a caller's feature with one value for each channel.
type PerChannel struct {
	Name string
	// Func returns the value for channel c. A NaN or an infinity is an error.
	// It is called concurrently if the set is used concurrently.
	Func func(a *Analysis, c int) float64
}

func (f PerChannel) shape(channels int) (shape, error) {
	if f.Name == "" || f.Func == nil {
		return shape{}, fmt.Errorf("%w: the PerChannel feature %q needs both a Name and a Func", emg.ErrConfig, f.Name)
	}
	return shape{columns: channels, samples: 1}, nil
}

func (f PerChannel) names(channels int) []string { return channelNames(channels, f.Name) }

func (f PerChannel) extract(dst []float64, a *Analysis) error {
	for c := range dst {
		dst[c] = f.Func(a, c)
	}
	return nil
}

// Custom is a caller's feature of the whole window, with columns of its own.
type Custom struct {
	Names []string // of the columns
	// Func fills dst, which has a zero for each name. A NaN or an infinity is an
	// error. It is called concurrently if the set is used concurrently.
	Func func(dst []float64, a *Analysis) error
}

func (f Custom) shape(int) (shape, error) {
	if len(f.Names) == 0 || slices.Contains(f.Names, "") || f.Func == nil {
		return shape{}, fmt.Errorf("%w: the Custom feature %q needs a name for each column and a Func", emg.ErrConfig, f.Names)
	}
	return shape{columns: len(f.Names), samples: 1}, nil
}

func (f Custom) names(int) []string { return f.Names }

func (f Custom) extract(dst []float64, a *Analysis) error {
	clear(dst)
	if err := f.Func(dst, a); err != nil {
		return fmt.Errorf("feature %s: %w", f.Names[0], err)
	}
	return nil
}
