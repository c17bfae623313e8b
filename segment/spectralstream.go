package segment

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/scratch"
)

// spectralScanner is the causal form of a Spectral.
type spectralScanner struct {
	Spectral
	rate         float64 // that the fields below are planned for
	sizes        geometry
	spectra      emg.Stage[emg.Signal, emg.Vector] // of each frame of the envelope of sums
	least, scale float64
	lag          int64 // of the envelope

	sums    []float64
	onFrame func(emg.Vector) error // classifyFrame, made once so that scan does not allocate
	trigger *trigger               // of the scan in progress
}

func (s *spectralScanner) start(f emg.Format) (timing, error) {
	if f.Rate != s.rate {
		if err := s.plan(f.Rate); err != nil {
			return timing{}, err
		}
	}
	return timing{minOn: s.minLength(), fewest: s.sizes.frame}, s.spectra.Flush(s.onFrame)
}

func (s *spectralScanner) plan(rate float64) error {
	g, err := s.geometry(rate)
	if err != nil {
		return err
	}
	if s.least, err = s.threshold(); err != nil {
		return err
	}
	lowPass, err := s.Envelope.Causal().Spec.Design(rate)
	if err != nil {
		return err
	}
	spectrogram, scale, err := g.spectrogram(rate)
	if err != nil {
		return err
	}
	const slow = 1e-9 // cycles a sample, where the phase gives the delay
	s.lag = int64(math.Round(-cmplx.Phase(lowPass.Response(slow*rate)) / (2 * math.Pi * slow)))
	s.rate, s.sizes, s.scale, s.onFrame = rate, g, scale, s.classifyFrame
	s.spectra = emg.Then3(filter.Causal{Spec: lowPass}.Stage(), emg.Sliding{Size: g.frame, Stride: g.stride}.Stage(), spectrogram.Stage())
	return nil
}

// scan sums the channels before it filters them, which is the same and cheaper.
func (s *spectralScanner) scan(block emg.Window, t *trigger) error {
	s.trigger, s.sums = t, scratch.Resize(s.sums, block.Len())
	for i := range s.sums {
		sum := 0.0
		for _, x := range block.Sample(i) {
			sum += math.Abs(x)
		}
		s.sums[i] = sum
	}
	return s.spectra.Process(emg.Signal{Data: s.sums, Channels: 1, Rate: block.Rate}, s.onFrame)
}

func (s *spectralScanner) classifyFrame(magnitudes emg.Vector) error {
	middle, seen := magnitudes.Span.Start+s.sizes.middle(0)-s.lag, magnitudes.Span.End
	stride, margin := int64(s.sizes.stride), int64(s.sizes.margin)
	if s.scale*floats.Sum(magnitudes.Values) >= s.least {
		s.trigger.active(middle+margin, seen)
	} else { // up to the margin of the next frame, should that be active
		s.trigger.quiet(middle+stride-1-margin, seen)
	}
	return nil
}
