package dtw

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/semg-go/semg/dtw/internal/lanes"
	"github.com/semg-go/semg/dtw/internal/wavefront"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/cpu"
	"github.com/semg-go/semg/internal/scratch"
)

// An Envelope has, for each sample of a series, the least and the greatest value
// of each channel within a band. Its methods give lower bounds on the [Distance]
// between that series and another of the same length, under the same options.
// They treat rounding and Bound as [LBKim] does, and stop as soon as they exceed
// the Bound. It is immutable and safe to share, and allocates nothing once warm.
//
// With the Euclidean cost of several channels they bound the Manhattan distance
// and divide it by the root of the channel count, which is weaker than [LBKeogh].
type Envelope struct {
	separable
	opt       Options
	model     emg.Signal // a copy of the series
	radius    int
	values    []float64 // projected
	energy    float64
	low, high []float64
	// The upper envelope of low and the lower envelope of high.
	innerLow, innerHigh []float64
	memory              scratch.Pool[envelopeMemory]
}

type envelopeMemory struct {
	projector
	clamped  []float64
	envelope lanes.Envelope
}

// NewEnvelope returns the envelope of a series in the band of opt.Constraint.
// Itakura, Region, Relax and CostFunc are errors, as are values whose squares sum
// to more than 2¹⁴⁸.
func NewEnvelope(s emg.Signal, opt Options) (*Envelope, error) {
	if err := cmp.Or(opt.refuse("an envelope", optRelax), validateAll([]emg.Signal{s}, &opt)); err != nil {
		return nil, err
	}
	n, level := s.Len(), opt.Kernel.level()
	radius, _, banded := opt.Constraint.lags(n, n)
	if !banded || opt.CostFunc != nil || opt.Independent && opt.Cost == Cosine {
		return nil, fmt.Errorf("%w: an envelope needs a band or no Constraint, no CostFunc, and no Independent with Cosine; use LBKeogh", emg.ErrConfig)
	}
	e := &Envelope{separable: opt.separable(s.Channels), opt: opt.clone(), model: s.Clone(), radius: radius}
	e.values = new(projector).project(e.model, &opt)
	if e.energy = lanes.Energy(level, e.values, e.values); !(e.energy < 0x1p150) {
		return nil, errEnvelopeRange
	}
	var around [3]lanes.Envelope
	around[0].Set(level, e.values, e.channels, n, radius, radius)
	around[1].Set(level, around[0].Low, e.channels, n, radius, radius)
	around[2].Set(level, around[0].High, e.channels, n, radius, radius)
	e.low, e.high, e.innerLow, e.innerHigh = around[0].Low, around[0].High, around[1].High, around[2].Low
	return e, nil
}

var (
	errEnvelopeRange = fmt.Errorf("%w: the values are too large for an envelope; scale the series down", emg.ErrNonFinite)
	errNoEnvelope    = fmt.Errorf("%w: the envelope has no series; make it with NewEnvelope", emg.ErrConfig)
)

// LBKeogh returns the cost from a series to the envelope (Keogh and
// Ratanamahatana, 2005).
func (e *Envelope) LBKeogh(s emg.Signal) (float64, error) { return e.bound(s, false) }

// LBImproved adds to LBKeogh the cost from the envelope's own series to the
// envelope of what is left of s when it is clamped to this one (Lemire, 2009).
func (e *Envelope) LBImproved(s emg.Signal) (float64, error) { return e.bound(s, true) }

func (e *Envelope) bound(s emg.Signal, improved bool) (float64, error) {
	if err := e.match(s); err != nil {
		return 0, err
	}
	var m *envelopeMemory
	values, level := s.Data, e.opt.Kernel.level()
	if improved || !e.opt.asGiven() {
		m = e.memory.Get()
		defer e.memory.Put(m)
		values = m.project(s, &e.opt)
	}
	energy := lanes.Energy(level, values, values[:min(len(values), 4)])
	if !(energy < 0x1p150) || e.opt.Cost == Cosine && s.ValidateFinite() != nil {
		return 0, cmp.Or(s.ValidateFinite(), errEnvelopeRange)
	}
	r, ceiling := e.allow(energy)
	total := lanes.Gaps(level, values, e.low, e.high, e.mode, ceiling)
	if improved && total <= ceiling {
		total += e.improve(m, level, values, ceiling-total)
	}
	return e.result(total, r)
}

func (e *Envelope) improve(m *envelopeMemory, level cpu.Level, values []float64, ceiling float64) float64 {
	m.clamped = scratch.Resize(m.clamped, len(values))
	for i, v := range values {
		m.clamped[i] = min(max(v, e.low[i]), e.high[i])
	}
	m.envelope.Set(level, m.clamped, e.channels, e.model.Len(), e.radius, e.radius)
	return lanes.Gaps(level, e.values, m.envelope.Low, m.envelope.High, e.mode, ceiling)
}

func (e *Envelope) match(s emg.Signal) error {
	if e == nil || e.values == nil {
		return errNoEnvelope
	}
	if s.Channels != e.model.Channels || !sameRate(s.Rate, e.model.Rate) {
		return e.model.Format().Match(s.Format())
	}
	if len(s.Data) != len(e.model.Data) {
		return fmt.Errorf("%w: %d values against an envelope of %d; use LBKeogh for unequal lengths", emg.ErrLength, len(s.Data), len(e.model.Data))
	}
	return nil
}

// allow returns the rounding against a series of some energy, and the total above
// which the bound is exceeded.
func (e *Envelope) allow(energy float64) (rounding, float64) {
	samples := 2 * len(e.values) / e.channels
	r := e.rounding(&e.opt, samples, max(energy, e.energy, 0x1p-900))
	if e.opt.Bound == 0 {
		return r, math.Inf(1)
	}
	return r, e.ceiling(&e.opt, samples, r)
}

func (e *Envelope) result(total float64, r rounding) (float64, error) {
	return bounded(e.opt.finish(r.discount(total*e.factor), 2*len(e.values)/e.channels), e.opt.Bound)
}

// LBWebb adds to the LBKeogh of another envelope's series the cost from this one's
// series to that envelope, less what LBKeogh may have counted (Webb and Petitjean,
// 2021; without its paths at the ends). It is about as tight as LBImproved and
// slides no envelope. Both envelopes must have the same options.
func (e *Envelope) LBWebb(other *Envelope) (float64, error) {
	if other == nil {
		return 0, errNoEnvelope
	}
	if err := e.match(other.model); err != nil {
		return 0, err
	}
	if a, b := &e.opt, &other.opt; e.radius != other.radius || a.Cost != b.Cost || a.Derivative != b.Derivative || !slices.Equal(a.Weights, b.Weights) {
		return 0, fmt.Errorf("%w: the two envelopes differ in band, Cost, Derivative or Weights", emg.ErrConfig)
	}
	r, ceiling := e.allow(other.energy)
	total := lanes.Gaps(e.opt.Kernel.level(), other.values, e.low, e.high, e.mode, ceiling)
	for c := 0; c < e.channels && total <= ceiling; c++ {
		total += e.webb(other, c)
	}
	return e.result(total, r)
}

// webb returns what one channel of e's series adds. A sample of it that is above
// a's envelope counts in full unless LBKeogh has, within the band, counted a gap
// that reaches above that envelope; likewise below.
func (e *Envelope) webb(a *Envelope, c int) (total float64) {
	cost := func(d float64) float64 {
		if e.mode == wavefront.Abs {
			return d
		}
		return d * d
	}
	reach := e.radius * e.channels
	takenAbove, takenBelow := -1, -1 // up to where
	for i := c; i < len(e.values)+reach; i += e.channels {
		if i < len(e.values) {
			if x := a.values[i]; x < e.low[i] && e.low[i] > a.innerHigh[i] {
				takenAbove = i + reach
			} else if x > e.high[i] && e.high[i] < a.innerLow[i] {
				takenBelow = i + reach
			}
		}
		j := i - reach
		if j < 0 {
			continue
		}
		switch y := e.values[j]; {
		case y > a.high[j] && j > takenAbove:
			total += cost(y - a.high[j])
		case y > a.high[j] && e.innerLow[j] >= a.high[j]:
			total += cost(y-a.high[j]) - cost(e.innerLow[j]-a.high[j])
		case y < a.low[j] && j > takenBelow:
			total += cost(a.low[j] - y)
		case y < a.low[j] && e.innerHigh[j] <= a.low[j]:
			total += cost(a.low[j]-y) - cost(a.low[j]-e.innerHigh[j])
		}
	}
	return total
}
