package feature

import (
	"fmt"

	"github.com/semg-go/semg/emg"
)

// Validate reports a set that is empty, or has a feature that is nil or whose
// parameters suit no signal.
func (s Set) Validate() error {
	if len(s) == 0 {
		return fmt.Errorf("%w: the set has no features", emg.ErrConfig)
	}
	for i, f := range s {
		if f == nil {
			return fmt.Errorf("%w: feature %d of the set is nil", emg.ErrConfig, i)
		}
		if _, err := f.shape(2); err != nil { // every feature takes two channels
			return err
		}
	}
	return nil
}

// Validate reports a parameter that is out of range.
func (f ZC) Validate() error { return Set{f}.Validate() }

// Validate reports a parameter that is out of range.
func (f SSC) Validate() error { return Set{f}.Validate() }

// Validate reports a parameter that is out of range.
func (f FlatSSC) Validate() error { return Set{f}.Validate() }

// Validate reports a parameter that is out of range.
func (f WAMP) Validate() error { return Set{f}.Validate() }

// Validate reports a parameter that is out of range.
func (f Histogram) Validate() error { return Set{f}.Validate() }

// Validate reports a parameter that is out of range.
func (f AR) Validate() error { return Set{f}.Validate() }

// Validate reports a parameter that is out of range.
func (f CC) Validate() error { return Set{f}.Validate() }

// Validate reports a parameter that is out of range.
func (f SampleEntropy) Validate() error { return Set{f}.Validate() }

// Validate reports a parameter that is out of range.
func (f FuzzyEntropy) Validate() error { return Set{f}.Validate() }

// Validate reports a parameter that is out of range.
func (f SpectralMoment) Validate() error { return Set{f}.Validate() }

// Validate reports a parameter that is out of range.
func (f BandPower) Validate() error { return Set{f}.Validate() }

// Validate reports a parameter that is out of range.
func (f WaveletMarginal) Validate() error { return Set{f}.Validate() }

// Validate reports a parameter that is out of range.
func (f WaveletEnergy) Validate() error { return Set{f}.Validate() }

// Validate reports a parameter that is out of range.
func (f LogCovariance) Validate() error { return Set{f}.Validate() }

// Validate reports a parameter that is out of range.
func (f LogEnvelope) Validate() error { return Set{f}.Validate() }

// Validate reports a parameter that is out of range.
func (f PerChannel) Validate() error { return Set{f}.Validate() }

// Validate reports a parameter that is out of range.
func (f Custom) Validate() error { return Set{f}.Validate() }
