package segment

import (
	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/internal/scratch"
)

// The number of bins and the scale are the same at every rate. The bins then
// stand for the same frequencies, which keeps a threshold's meaning.
const (
	energyBins  = 26
	energyScale = 13
)

// energyMeter computes the frame energies of a Spectral in reused memory.
type energyMeter struct {
	detector Spectral
	rate     float64 // that the fields below are planned for
	spectra  emg.Stage[emg.Window, emg.Vector]
	bins     int
	scale    float64

	collect  func(emg.Vector) error // addBins, made once so that measure does not allocate
	energies []float64              // of the call in progress
}

func newEnergyMeter(s Spectral) *energyMeter {
	m := &energyMeter{detector: s}
	m.collect = m.addBins
	return m
}

func (m *energyMeter) measure(dst []float64, src emg.Signal) ([]float64, error) {
	if len(src.Data) == 0 {
		return nil, src.Validate()
	}
	if m.spectra == nil || src.Rate != m.rate {
		if err := m.plan(src.Rate); err != nil {
			return nil, err
		}
	}
	m.energies = dst
	if err := m.spectra.Process(emg.Window{Signal: src}, m.collect); err != nil {
		return nil, err
	}
	return m.energies, nil
}

func (m *energyMeter) plan(rate float64) error {
	g, err := m.detector.geometry(rate)
	if err != nil {
		return err
	}
	spectrogram, scale, err := g.spectrogram(rate)
	if err != nil {
		return err
	}
	m.rate, m.bins, m.scale = rate, len(spectrogram.Frequencies), scale
	m.spectra = emg.Then3(m.detector.Envelope.ZeroPhase().Stage(), emg.MapWindows(sumChannels), spectrogram.Stage())
	return nil
}

// spectrogram returns the transform whose magnitudes, summed and scaled, are the
// energy of a frame.
func (g geometry) spectrogram(rate float64) (s filter.Spectrogram, scale float64, err error) {
	taper, err := filter.Hamming.Weights(g.frame)
	if err != nil {
		return s, 0, err
	}
	hz := make([]float64, min(energyBins, g.frame+1)) // none above half the rate
	for k := range hz {
		hz[k] = rate / 2 * (float64(k) / float64(g.frame))
	}
	s = filter.Spectrogram{Size: g.frame, Stride: g.stride, Taper: filter.Hamming, Frequencies: hz, Magnitude: true}
	return s, energyScale / floats.Sum(taper), nil
}

func (m *energyMeter) addBins(magnitudes emg.Vector) error {
	frames := len(magnitudes.Values) / m.bins
	m.energies = append(m.energies[:0], magnitudes.Values[:frames]...)
	for k := 1; k < m.bins; k++ {
		floats.Add(m.energies, magnitudes.Values[k*frames:][:frames])
	}
	floats.Scale(m.scale, m.energies)
	return nil
}

// sumChannels returns the one channel that is the sum of those of src.
func sumChannels(dst, src emg.Signal) (emg.Signal, error) {
	sums := scratch.Resize(dst.Data, src.Len())
	for i := range sums {
		x, sum := src.Sample(i), 0.0
		for ; len(x) >= 4; x = x[4:] {
			sum += (x[0] + x[1]) + (x[2] + x[3])
		}
		for _, v := range x {
			sum += v
		}
		sums[i] = sum
	}
	return emg.Signal{Data: sums, Channels: 1, Rate: src.Rate}, nil
}
