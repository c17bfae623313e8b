package feature

import (
	"fmt"
	"math"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature/internal/winstat"
)

// Phasor is a feature of C channels spaced evenly around a limb. It places a
// measure of channel c's size at the angle 2πc/C. For each pair of channels it
// gives the logarithm of the distance between their points; then, for each pair,
// the logarithm of that distance over the one that the channels' differences
// from sample to sample give. That makes C(C-1) columns.
type Phasor int

// The measures of size.
const (
	RMSPhasor Phasor = iota + 1
	WLPhasor
)

// String returns the abbreviation.
func (p Phasor) String() string {
	switch p {
	case RMSPhasor:
		return "RMSPHASOR"
	case WLPhasor:
		return "WLPHASOR"
	}
	return fmt.Sprintf("Phasor(%d)", int(p))
}

func (p Phasor) shape(channels int) (shape, error) {
	if p != RMSPhasor && p != WLPhasor {
		return shape{}, fmt.Errorf("%w: there is no %v; use RMSPhasor or WLPhasor", emg.ErrConfig, p)
	}
	if channels < 2 {
		return shape{}, fmt.Errorf("%w: %v compares channels, so it needs 2 or more, not %d", emg.ErrChannels, p, channels)
	}
	return shape{columns: channels * (channels - 1), samples: 3}, nil
}

func (p Phasor) names(channels int) []string {
	return append(pairNames(p.String(), channels, 1), pairNames(p.String()+"_ratio", channels, 1)...)
}

func (p Phasor) extract(dst []float64, a *Analysis) error {
	all := a.channels()
	distances, ratios, pair := dst[:len(dst)/2], dst[len(dst)/2:], 0
	for i := range all {
		size, stepSize := p.sizes(&all[i])
		for j := i + 1; j < len(all); j++ {
			other, otherStep := p.sizes(&all[j])
			sin, cos := math.Sincos(2 * math.Pi * float64(j-i) / float64(len(all)))
			distances[pair] = safeLog(math.Hypot(size-other*cos, other*sin))
			ratios[pair] = distances[pair] - safeLog(math.Hypot(stepSize-otherStep*cos, otherStep*sin))
			pair++
		}
	}
	return nil
}

// sizes measures the channel and its differences.
func (p Phasor) sizes(s *series) (size, stepSize float64) {
	if p == RMSPhasor {
		return s.fused(winstat.RMS), s.stepRMS()
	}
	return s.fused(winstat.Length), s.roughness().sizes[1]
}
