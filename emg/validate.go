package emg

import (
	"fmt"
	"math"
)

// Format is what must stay the same throughout a stream, and between a model's
// training and its use.
type Format struct {
	Channels int
	Rate     float64 // samples a second
}

// Validate reports a channel count or a rate that is not positive and finite.
func (f Format) Validate() error {
	if err := validateChannels(f.Channels); err != nil {
		return err
	}
	if !(f.Rate > 0) || math.IsInf(f.Rate, 0) {
		return fmt.Errorf("%w: %v Hz; set Rate to the samples a second", ErrRate, f.Rate)
	}
	return nil
}

// Match reports how got differs from f, the expected format.
func (f Format) Match(got Format) error {
	if got.Channels != f.Channels {
		return fmt.Errorf("%w: got %d channels, want %d", ErrChannels, got.Channels, f.Channels)
	}
	if got.Rate != f.Rate {
		return fmt.Errorf("%w: got %v Hz, want %v Hz", ErrRate, got.Rate, f.Rate)
	}
	return nil
}

// Admit checks the next block of a stream whose format is f: the block must be
// well formed, finite and of that format, and may be empty. A zero f takes the
// format of the first block that passes. A stage calls Admit at the top of
// Process and zeroes f in Flush.
func (f *Format) Admit(block Signal) error {
	if f == nil {
		return errNil("the format")
	}
	if err := block.ValidateShape(); err != nil {
		return err
	}
	if *f == (Format{}) {
		if err := block.Format().Validate(); err != nil {
			return err
		}
	} else if err := f.Match(block.Format()); err != nil {
		return err
	}
	if err := block.ValidateFinite(); err != nil {
		return err
	}
	*f = block.Format()
	return nil
}

// Validate reports a signal that is empty, ragged or not finite, or that lacks
// a channel count or a rate.
func (s Signal) Validate() error {
	if len(s.Data) == 0 {
		return fmt.Errorf("%w: the signal has no samples", ErrEmpty)
	}
	var f Format
	return f.Admit(s)
}

// ValidateShape reports data that does not divide into samples of s.Channels
// values. It does not read the data.
func (s Signal) ValidateShape() error {
	if err := validateChannels(s.Channels); err != nil {
		return err
	}
	if len(s.Data)%s.Channels != 0 {
		return fmt.Errorf("%w: %d values do not divide into samples of %d channels",
			ErrRagged, len(s.Data), s.Channels)
	}
	return nil
}

// ValidateFinite reports the first NaN or infinity, by sample and channel.
func (s Signal) ValidateFinite() error {
	i := firstNonFinite(s.Data)
	if i < 0 {
		return nil
	}
	width := max(s.Channels, 1)
	return fmt.Errorf("%w: %v at sample %d, channel %d", ErrNonFinite, s.Data[i], i/width, i%width)
}

// ValidateVector reports a feature vector that does not consist of n finite
// values.
func ValidateVector(x []float64, n int) error {
	if len(x) != n {
		return fmt.Errorf("%w: the vector has %d values, want %d", ErrLength, len(x), n)
	}
	if i := firstNonFinite(x); i >= 0 {
		return fmt.Errorf("%w: %v in column %d", ErrNonFinite, x[i], i)
	}
	return nil
}

// ValidateVectors reports a set of feature vectors that is empty, ragged or not
// finite.
func ValidateVectors(vectors [][]float64) error {
	n, err := commonLength(vectors, "vector")
	if err != nil {
		return err
	}
	for i, x := range vectors {
		if err := ValidateVector(x, n); err != nil {
			return fmt.Errorf("%w of vector %d", err, i)
		}
	}
	return nil
}

func validateChannels(n int) error {
	if n <= 0 {
		return fmt.Errorf("%w: %d; set Channels to the values in one sample", ErrChannels, n)
	}
	return nil
}

// firstNonFinite returns the index of the first NaN or infinity, or -1.
func firstNonFinite(x []float64) int {
	// A finite sum clears eight values with one branch. The exact loop takes
	// over from a sum that is not, which overflow alone can also cause.
	i := 0
	for ; i+8 <= len(x); i += 8 {
		v := x[i : i+8 : i+8]
		if sum := ((v[0] + v[1]) + (v[2] + v[3])) + ((v[4] + v[5]) + (v[6] + v[7])); sum*0 != 0 {
			break
		}
	}
	for ; i < len(x); i++ {
		if x[i]*0 != 0 {
			return i
		}
	}
	return -1
}
