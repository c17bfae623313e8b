package feature

import (
	"math"
	"slices"

	"github.com/semg-go/semg/internal/scratch"
	"github.com/semg-go/semg/store"
)

func init() { store.Register[MedianFrequency, struct{}]("feature.median_frequency", nil, nil) }

// MedianFrequency is the frequency in Hz of the bin at which each channel's
// periodogram reaches half its sum. Unlike [MDF], it removes the mean, tapers by a
// periodic Hann window and does not pad, so an offset does not disturb it. A flat
// channel gives 0.
type MedianFrequency struct{}

// Validate returns nil, since there is no parameter.
func (MedianFrequency) Validate() error { return nil }

func (MedianFrequency) shape(channels int) (shape, error) {
	return shape{columns: channels, samples: 2}, nil
}

func (MedianFrequency) names(channels int) []string { return channelNames(channels, "MEDFREQ") }

func (MedianFrequency) extract(dst []float64, a *Analysis) error {
	n := a.samples
	if len(a.hann) != n {
		a.hann = scratch.Resize(a.hann, n)
		for i := range a.hann {
			a.hann[i] = 1 - math.Cos(2*math.Pi*float64(i)/float64(n))
		}
	}
	centered := a.center()
	return a.each(dst, func(s *series) float64 {
		if values := s.values(); slices.Min(values) == slices.Max(values) {
			return 0
		}
		x := a.borrow(n)
		for i, w := range a.hann {
			x[i] = w * centered[i*len(dst)+s.channel]
		}
		bins := a.unpadded.transform(x, n)
		sums, total := x[:len(bins)], 0.0
		for k, v := range bins {
			power := real(v)*real(v) + imag(v)*imag(v)
			if k > 0 && 2*k < n { // it has a twin at a negative frequency
				power *= 2
			}
			total += power
			sums[k] = total
		}
		k, _ := slices.BinarySearch(sums, total/2)
		return float64(k) * a.signal.Rate / float64(n)
	})
}
