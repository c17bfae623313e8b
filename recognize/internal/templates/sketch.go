package templates

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/scratch"
	"github.com/semg-go/semg/segment"
)

// Margin is how much of what came before a burst is compared along with it.
const Margin = 225 * time.Millisecond

const (
	envelopeHop    = 50 * time.Millisecond
	envelopeWindow = 100 * time.Millisecond
	shortWindow    = 300 * time.Millisecond
	shortWindows   = 8 // in a burst, at most, and 100 ms apart at least
	// The cost of LDA grows with the sixth power of a matrix's side, so more than 24
	// channels go in groups of neighbours.
	mostColumns = 300
	lags        = 2
)

const (
	shrinkage      = 0.02
	forceShare     = 0.8
	spectrumWeight = 3.0
)

// A sketch is what is compared of a burst, at a gain of 1.
type sketch struct {
	levels   emg.Signal // the log envelope
	envelope emg.Signal // the same, less most of its mean
	lead     int        // frames of those before the burst
	// vector is the log-covariance of the whole, and then each channel's
	// autocorrelation at each lag.
	vector  []float64
	windows []float64 // the log-covariance of each short window, one after another
	// weights are those of the channels, and vectorWeights of the vector's values. They are
	// nil unless an electrode has failed.
	weights, vectorWeights []float64
	seconds                float64
	effort                 float64 // the amplitude times the seconds, up to one
}

// baseline returns a channel's level just before or just after the burst, whichever is lower.
func (s *sketch) baseline(channel int) float64 {
	const frames = 3
	var before, after float64
	for i, last := 0, s.levels.Len()-1; i < frames; i++ {
		before += s.levels.Sample(min(i, last))[channel] / frames
		after += s.levels.Sample(max(last-i, 0))[channel] / frames
	}
	return min(before, after)
}

// set makes s a copy of src without its windows and weights, in the memory of s.
func (s *sketch) set(src *sketch) {
	levels, envelope, vector, windows := s.levels.Data[:0], s.envelope.Data[:0], s.vector[:0], s.windows[:0]
	levels, envelope, vector = append(levels, src.levels.Data...), append(envelope, src.envelope.Data...), append(vector, src.vector...)
	*s = *src
	s.levels.Data, s.envelope.Data, s.vector, s.windows = levels, envelope, vector, windows
	s.weights, s.vectorWeights = nil, nil
}

// A sketcher makes sketches, on one goroutine.
type sketcher struct {
	floor float64 // the variance under which differences are noise
	group int     // channels in each covariance matrix
	// These are stages, and not plain calls, so that they keep their own memory. The
	// signal is scaled to make their floor 1.
	envelope, covariance emg.Stage[emg.Window, emg.Vector]
	keep                 func(emg.Vector) error // copies to values
	values, scaled, cut  []float64
}

func newSketcher(channels int, floor float64) *sketcher {
	k := &sketcher{
		floor:      floor,
		group:      min(channels, max(1, 2*mostColumns/channels-1)),
		envelope:   feature.Set{feature.LogEnvelope{Floor: 1}}.Stage(),
		covariance: feature.Set{feature.LogCovariance{Shrinkage: shrinkage, Ridge: 1}}.Stage(),
	}
	k.keep = func(v emg.Vector) error {
		k.values = append(k.values[:0], v.Values...)
		return nil
	}
	return k
}

// scale returns src without its offsets, at a gain of 1 and in units of the floor
// with some noise added to it.
func (k *sketcher) scale(src emg.Signal, gain, noise float64) emg.Signal {
	n := src.Channels
	k.scaled, k.values = scratch.Resize(k.scaled, len(src.Data)), scratch.Resize(k.values, n)
	clear(k.values)
	for sample := range slices.Chunk(src.Data, n) {
		for c, x := range sample {
			k.values[c] += x
		}
	}
	floats.Scale(1/float64(src.Len()), k.values)
	factor := 1 / (gain * math.Sqrt(k.floor+noise))
	for at := 0; at < len(src.Data); at += n {
		for c, mean := range k.values {
			k.scaled[at+c] = (src.Data[at+c] - mean) * factor
		}
	}
	src.Data = k.scaled
	return src
}

// sketch describes a burst that was sensed at a gain, in the memory of s, as if
// white noise of a variance had been added to it.
func (k *sketcher) sketch(s *sketch, b segment.Burst, gain, noise float64) (err error) {
	src := k.scale(b.Signal, gain, noise)
	if s.levels, err = k.appendLevels(s.levels.Data[:0], src); err != nil {
		return err
	}
	shift := math.Log1p(noise/k.floor) / 2
	floats.AddConst(shift, s.levels.Data)
	hop, first := int64(emg.Samples(envelopeHop, src.Rate)), b.Active.Start-b.Start
	s.lead = min(int(first/hop), s.levels.Len()-1)
	s.envelope, s.envelope.Data = s.levels, append(s.envelope.Data[:0], s.levels.Data...)
	floats.AddConst(-force(src.Channels)*stat.Mean(s.levels.Data[s.lead*src.Channels:], nil), s.envelope.Data)

	active := src.Slice(int(first), int(first+b.Active.Len())).Data
	power := floats.Dot(active, active)/float64(len(active))*(k.floor+noise) - b.Noise/(gain*gain)
	s.seconds = float64(b.Active.Len())/src.Rate + 0.15
	s.effort = math.Sqrt(max(power/k.floor, 1e-3)) * min(1, s.seconds)

	if s.vector, err = k.appendCovariance(s.vector[:0], src, 2*shift); err != nil {
		return err
	}
	s.vector, s.windows = appendAutocorrelation(s.vector, src), s.windows[:0]
	return nil
}

// addWindows gives the latest sketch its windows. Noise in the burst, at a gain of 1,
// stands in for a part of the floor.
func (k *sketcher) addWindows(s *sketch, b segment.Burst, gain, noise float64) (err error) {
	noise = -min(noise, 0.9*k.floor)
	src := k.scale(b.Signal, gain, noise)
	size := emg.Samples(shortWindow, src.Rate)
	for at := 0; err == nil && (at == 0 || at+size <= src.Len()); at += max(size/3, src.Len()/shortWindows) {
		s.windows, err = k.appendCovariance(s.windows, src.Slice(at, at+size), math.Log1p(noise/k.floor))
	}
	return err
}

// appendLevels appends the log envelope of a scaled signal.
func (k *sketcher) appendLevels(dst []float64, src emg.Signal) (emg.Signal, error) {
	hop, size := emg.Samples(envelopeHop, src.Rate), emg.Samples(envelopeWindow, src.Rate)
	for at := 0; at == 0 || at+size <= src.Len(); at += hop {
		if err := emg.Run(k.envelope, emg.Window{Signal: src.Slice(at, at+size)}, k.keep); err != nil {
			return emg.Signal{}, err
		}
		dst = append(dst, k.values...)
	}
	return emg.Signal{Data: dst, Channels: src.Channels, Rate: src.Rate / float64(hop)}, nil
}

// appendCovariance appends the log-covariance of each group of channels, with its
// diagonal raised by shift and then lowered by most of its mean.
func (k *sketcher) appendCovariance(dst []float64, src emg.Signal, shift float64) ([]float64, error) {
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
		mean := shift
		for at, row := 0, group.Channels; row > 0; at, row = at+row, row-1 {
			mean += k.values[at] / float64(group.Channels)
		}
		for at, row := 0, group.Channels; row > 0; at, row = at+row, row-1 {
			k.values[at] += shift - force(group.Channels)*mean
		}
		dst = append(dst, k.values...)
	}
	return dst, nil
}

// appendAutocorrelation appends a sign of each channel's spectrum: its weighted
// autocorrelation at the first lags, which are a sample or about 2.5 ms apart.
func appendAutocorrelation(dst []float64, src emg.Signal) []float64 {
	n, x := src.Channels, src.Data
	for lag := 1; lag <= lags; lag++ {
		back := lag * max(1, emg.Samples(2500*time.Microsecond, src.Rate)) * n
		for c := range n {
			product, power := 0.0, float64(src.Len()) // the floor
			for i := back + c; i < len(x); i += n {
				product, power = product+x[i]*x[i-back], power+x[i]*x[i]
			}
			dst = append(dst, spectrumWeight*product/power)
		}
	}
	return dst
}

// force is how much of a burst's overall level is taken for the force of that one
// repetition, and ignored. With one channel, the level is all there is.
func force(channels int) float64 { return forceShare * (1 - 1/float64(channels)) }
