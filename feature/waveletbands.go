package feature

import (
	"fmt"

	"gonum.org/v1/gonum/floats"
)

// WaveletMarginal is the marginal DWT: for each band of a [DWT], the sum of the
// absolute values of its coefficients.
type WaveletMarginal DWT

func (f WaveletMarginal) shape(channels int) (shape, error) { return DWT(f).shape(channels) }
func (f WaveletMarginal) names(channels int) []string       { return DWT(f).bandNames("MDWT", channels) }

func (f WaveletMarginal) extract(dst []float64, a *Analysis) error {
	return a.eachBand(dst, DWT(f), func(band []float64) float64 { return floats.Norm(band, 1) })
}

// WaveletEnergy is, for each band of a [DWT], the sum of the squares of its
// coefficients.
type WaveletEnergy DWT

func (f WaveletEnergy) shape(channels int) (shape, error) { return DWT(f).shape(channels) }
func (f WaveletEnergy) names(channels int) []string       { return DWT(f).bandNames("WENG", channels) }

func (f WaveletEnergy) extract(dst []float64, a *Analysis) error {
	return a.eachBand(dst, DWT(f), func(band []float64) float64 { return floats.Dot(band, band) })
}

func (t DWT) bandNames(name string, channels int) []string {
	bands := []string{fmt.Sprintf("%s_A%d", name, t.levels())}
	for level := t.levels(); level > 0; level-- {
		bands = append(bands, fmt.Sprintf("%s_D%d", name, level))
	}
	return channelNames(channels, bands...)
}

func (a *Analysis) eachBand(dst []float64, t DWT, measure func(band []float64) float64) error {
	return a.eachVector(dst, func(s *series) []float64 {
		if s.claim(jobBands) || s.dwt != t {
			s.dwt, s.bands = t, t.decompose(s.bands, s.values(), &a.splitter)
		}
		values := a.borrow(len(s.bands))
		for i, band := range s.bands {
			values[i] = measure(band)
		}
		return values
	})
}
