package filter

import (
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/dsp"
)

// Causal runs a filter forwards on each channel, as a live stream needs. It is
// SciPy's sosfilt.
type Causal struct {
	Spec    Spec
	Rectify bool // filter the absolute value of the input
	// Settled starts the filter as if the first sample had always been there,
	// so that a sensor's offset causes no transient. Otherwise it starts from
	// silence.
	Settled bool
}

// Apply filters a whole recording.
func (c Causal) Apply(dst, src emg.Signal) (emg.Signal, error) {
	return apply(&causal{Causal: c}, dst, src)
}

// Stage returns the filter for one stream. A block with a NaN or an infinity is
// rejected and leaves no trace in the filter.
func (c Causal) Stage() emg.Stage[emg.Signal, emg.Signal] {
	return &stream{processor: &causal{Causal: c}}
}

type causal struct {
	Causal
	plan plan
	iir  dsp.IIR
}

func (c *causal) start(first emg.Signal) error {
	if err := c.plan.update(c.Spec, first.Rate); err != nil {
		return err
	}
	c.iir.Reset(c.plan.sections, first.Channels)
	if c.Settled && first.Len() > 0 {
		c.iir.Settle(first.Sample(0), c.Rectify)
	}
	return nil
}

func (c *causal) process(dst []float64, src emg.Signal) error {
	if !c.iir.Forward(dst, src.Data, c.Rectify) {
		return errNonFinite(unspoilt(src, dst))
	}
	return nil
}
