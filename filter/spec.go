package filter

import (
	"fmt"

	"github.com/semg-go/semg/emg"
)

// A Spec describes an IIR filter apart from the sampling rate.
type Spec interface {
	// Design returns the filter for a rate, in samples a second.
	Design(rate float64) (Cascade, error)
}

// Series is filters that run one after another, as one cascade. That is faster
// than a stage for each.
type Series []Spec

// Design returns the sections of all the filters, in order.
func (s Series) Design(rate float64) (Cascade, error) {
	var sections []Section
	for i, spec := range s {
		c, err := design(spec, rate)
		if err != nil {
			return Cascade{}, fmt.Errorf("filter %d of the series: %w", i, err)
		}
		sections = append(sections, c.Sections...)
	}
	return newCascade(sections, rate)
}

var errNoSpec = fmt.Errorf("%w: the Spec is nil; give a filter such as LowPass", emg.ErrConfig)

// design returns a usable cascade for the rate, whoever wrote spec.
func design(spec Spec, rate float64) (Cascade, error) {
	if spec == nil {
		return Cascade{}, errNoSpec
	}
	c, err := spec.Design(rate)
	if err != nil {
		return Cascade{}, err
	}
	return c.Design(rate)
}

func checkRate(rate float64) error { return emg.Format{Channels: 1, Rate: rate}.Validate() }

// checkFrequency reports a frequency that a filter at the rate cannot have.
func checkFrequency(name string, hz, rate float64) error {
	if err := checkRate(rate); err != nil {
		return err
	}
	if !(hz > 0 && hz < rate/2) {
		return fmt.Errorf("%w: %s of %v Hz; it must be above 0 and below %v Hz, half the rate of %v Hz",
			emg.ErrConfig, name, hz, rate/2, rate)
	}
	return nil
}
