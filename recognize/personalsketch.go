package recognize

import (
	"math"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
)

const (
	sketchHop        = 50 * time.Millisecond
	envelopeWindow   = 100 * time.Millisecond
	covarianceWindow = 300 * time.Millisecond
)

// A sketch is what a Personal recogniser compares of a burst.
type sketch struct {
	envelope   emg.Signal // of the logarithm of each channel's amplitude
	covariance []float64  // the logarithm of that of the whole burst
	windows    []float64  // the same for each short window, one after another
	effort     float64    // the amplitude times the seconds, up to one
}

// A sketcher makes sketches, on one goroutine.
type sketcher struct {
	floor float64 // the variance under which differences are noise
	group int     // channels in each covariance matrix
	// These are stages, and not plain calls, so that they keep their own memory.
	variance, covariance emg.Stage[emg.Window, emg.Vector]
	keep                 func(emg.Vector) error // copies to values
	values, cut          []float64
}

func (m *PersonalModel) sketcher() *sketcher {
	// The cost of LDA grows with the sixth power of a matrix's side, so more than
	// 24 channels go in groups of neighbours.
	const mostColumns = 300
	floor := 2 * stat.Mean(m.detector.Baseline.Rest, nil)
	k := &sketcher{
		floor:      floor,
		group:      max(1, 2*mostColumns/m.format.Channels-1),
		variance:   feature.Set{feature.VAR}.Stage(),
		covariance: feature.Set{feature.LogCovariance{Shrinkage: 0.05, Ridge: floor}}.Stage(),
	}
	k.keep = func(v emg.Vector) error {
		k.values = append(k.values[:0], v.Values...)
		return nil
	}
	return k
}

// columns returns the length of a sketch's covariance.
func (k *sketcher) columns(channels int) int {
	last := channels % k.group
	return (channels/k.group*k.group*(k.group+1) + last*(last+1)) / 2
}

// sketch describes a burst, in the memory of s.
func (k *sketcher) sketch(s *sketch, burst emg.Signal) (err error) {
	hop := emg.Samples(sketchHop, burst.Rate)
	s.envelope = emg.Signal{Data: s.envelope.Data[:0], Channels: burst.Channels, Rate: burst.Rate / float64(hop)}
	power, size := 0.0, emg.Samples(envelopeWindow, burst.Rate)
	for at := 0; at == 0 || at+size <= burst.Len(); at += hop {
		if err := emg.Run(k.variance, emg.Window{Signal: burst.Slice(at, at+size)}, k.keep); err != nil {
			return err
		}
		for _, v := range k.values {
			power += v
			s.envelope.Data = append(s.envelope.Data, feature.LogEnvelope{Floor: math.Sqrt(k.floor)}.Level(v))
		}
	}
	floats.AddConst(-forceShare(burst.Channels)*stat.Mean(s.envelope.Data, nil), s.envelope.Data)
	s.effort = math.Sqrt(power/float64(len(s.envelope.Data))) * min(1, burst.Duration().Seconds())

	s.windows, size = s.windows[:0], emg.Samples(covarianceWindow, burst.Rate)
	for at := 0; at == 0 || at+size <= burst.Len(); at += hop {
		if s.windows, err = k.appendCovariance(s.windows, burst.Slice(at, at+size)); err != nil {
			return err
		}
	}
	s.covariance, err = k.appendCovariance(s.covariance[:0], burst)
	return err
}

// appendCovariance appends the log-covariance of each group of channels.
func (k *sketcher) appendCovariance(dst []float64, src emg.Signal) ([]float64, error) {
	for first := 0; first < src.Channels; first += k.group {
		group := src
		if k.group < src.Channels {
			last := min(first+k.group, src.Channels)
			k.cut = k.cut[:0]
			for i := range src.Len() {
				k.cut = append(k.cut, src.Sample(i)[first:last]...)
			}
			group.Data, group.Channels = k.cut, last-first
		}
		if err := emg.Run(k.covariance, emg.Window{Signal: group}, k.keep); err != nil {
			return dst, err
		}
		removeForce(k.values, group.Channels)
		dst = append(dst, k.values...)
	}
	return dst, nil
}

// removeForce lowers the diagonal of a log-covariance by most of its mean.
func removeForce(triangle []float64, channels int) {
	trace := 0.0
	for at, row := 0, channels; row > 0; at, row = at+row, row-1 {
		trace += triangle[at]
	}
	for at, row := 0, channels; row > 0; at, row = at+row, row-1 {
		triangle[at] -= forceShare(channels) * trace / float64(channels)
	}
}

// forceShare is how much of a burst's overall level is taken for the force of
// that one repetition, and ignored. With one channel, the level is all there is.
func forceShare(channels int) float64 { return 1 - 1/float64(channels) }
