package dtw

import (
	"math"

	"github.com/semg-go/semg/dtw/internal/wavefront"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

// separable is a cost that is a plain sum over the channels of projected series,
// and never more than the cost of some options. Vectors can sum it straight
// through a series' values.
type separable struct {
	mode       wavefront.Mode // never Root
	channels   int
	warpWeight float64 // the least
	factor     float64 // from its totals to the options'
}

func (o *Options) separable(channels int) separable {
	s := separable{channels: channels, warpWeight: o.leastWarpWeight()}
	switch s.factor = s.warpWeight; o.Cost {
	case Manhattan:
		s.mode = wavefront.Abs
	case Euclidean: // a length is at least the sum of magnitudes over the root of their count
		s.mode, s.factor = wavefront.Abs, s.factor/math.Sqrt(float64(channels))
	case Cosine:
		s.channels, s.factor = channels+1, s.factor/2
	}
	return s
}

// projector is the memory that projecting a series takes.
type projector struct{ slopes, weighted []float64 }

// project returns the values of a series with the transforms and the weights of
// the options applied. They are the series' own if there are none.
func (p *projector) project(s emg.Signal, o *Options) []float64 {
	if o.Derivative {
		s = slopes(&p.slopes, s)
	}
	if o.Cost == Cosine {
		return directions(&p.weighted, s, o.Weights).Data
	}
	if o.Weights == nil {
		return s.Data
	}
	p.weighted = scratch.Resize(p.weighted, len(s.Data))
	for c, w := range o.Weights {
		if o.Cost != Manhattan {
			w = math.Sqrt(w)
		}
		for i := c; i < len(s.Data); i += s.Channels {
			p.weighted[i] = w * s.Data[i]
		}
	}
	return p.weighted
}

// rounding is that of a pair with so many samples in all, whose projected values
// have at most some energy.
func (s *separable) rounding(o *Options, samples int, energy float64) rounding {
	exponent := (int(math.Float64bits(energy)>>52) - 1023 + 2) / 2
	return o.rounding(samples, s.channels, float64(s.channels), exponent, s.warpWeight)
}

// ceiling returns the separable total above which a pair exceeds the options' bound.
func (s *separable) ceiling(o *Options, samples int, r rounding) float64 {
	return r.ceiling(o.limit(samples)) / s.factor
}
