package dtw

import (
	"fmt"
	"math"

	"github.com/semg-go/semg/dtw/internal/wavefront"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/cpu"
	"github.com/semg-go/semg/internal/scratch"
)

// problem is a pair of series and options, checked and in the kernels' terms.
// The samples of a are the rows of the cost matrix, those of b the columns.
type problem struct {
	opt     Options
	level   cpu.Level
	a, b    emg.Signal // after any transform
	n, m    int
	window  window
	relax   Relax // clipped to the matrix
	mode    wavefront.Mode
	packing wavefront.Packing
	shift   int // the kernels' totals are the true ones times 2^shift

	slopes, directions [2][]float64 // memory for the transformed series
}

const (
	// maxExponent leaves room to subtract any two values.
	maxExponent = 1000
	// minExponent keeps the factor that scales up silence finite.
	minExponent = -960
	// maxLength32 is the longest series whose columns float32 can count.
	maxLength32 = 1<<24 - 2*wavefront.Pad
)

// configure checks the options and adopts them.
func (p *problem) configure(opt *Options) error {
	if err := opt.validate(); err != nil {
		return err
	}
	p.opt, p.level = *opt, opt.Kernel.level()
	if opt.CostFunc != nil {
		p.level = cpu.Portable
	}
	return nil
}

// check reports a pair that cannot be compared, and otherwise returns the
// binary exponent of its largest value.
func (p *problem) check(a, b emg.Signal) (exponent int, err error) {
	ea, err := p.checkSeries(a)
	if err != nil {
		return 0, fmt.Errorf("%w (first series)", err)
	}
	eb, err := p.checkSeries(b)
	if err != nil {
		return 0, fmt.Errorf("%w (second series)", err)
	}
	// DTW needs no rate, so a series may lack one.
	if a.Rate == 0 || b.Rate == 0 {
		b.Rate = a.Rate
	}
	if err := a.Format().Match(b.Format()); err != nil {
		return 0, fmt.Errorf("%w (second series against the first)", err)
	}
	if w := p.opt.Weights; w != nil && len(w) != a.Channels {
		return 0, fmt.Errorf("%w: %d weights for %d channels", emg.ErrChannels, len(w), a.Channels)
	}
	return max(ea, eb, minExponent), nil
}

func (p *problem) checkSeries(s emg.Signal) (exponent int, err error) {
	if len(s.Data) == 0 {
		return 0, fmt.Errorf("%w: no samples", emg.ErrEmpty)
	}
	if err := s.ValidateShape(); err != nil {
		return 0, err
	}
	switch exponent = wavefront.Exponent(p.level, s.Data); {
	case exponent == wavefront.NonFinite:
		return 0, s.ValidateFinite()
	case exponent > maxExponent:
		return 0, fmt.Errorf("%w: values above 2^%d would overflow; scale the series down", emg.ErrNonFinite, maxExponent)
	case p.opt.Derivative && s.Len() < 3:
		return 0, fmt.Errorf("%w: Derivative needs 3 samples, got %d", emg.ErrTooShort, s.Len())
	case p.opt.Float32 && s.Len() > maxLength32:
		return 0, fmt.Errorf("%w: Float32 takes at most %d samples, got %d", emg.ErrConfig, maxLength32, s.Len())
	}
	return exponent, nil
}

// set checks a pair and readies it for a sweep of its window.
func (p *problem) set(a, b emg.Signal) error {
	if err := p.prepare(a, b); err != nil {
		return err
	}
	return p.lay()
}

// lay sets the window and the relaxed ends of a prepared pair.
func (p *problem) lay() error {
	if err := p.window.set(&p.opt.Constraint, p.n, p.m); err != nil {
		return err
	}
	_, firstRowEnd := p.window.columns(0, 1, p.m)
	r := p.opt.Relax
	p.relax = Relax{
		StartA: min(r.StartA, p.n-1), EndA: min(r.EndA, p.n-1),
		StartB: min(r.StartB, firstRowEnd-1), EndB: min(r.EndB, p.m-1),
	}
	return nil
}

// prepare checks a pair, transforms it and chooses how to pack it.
func (p *problem) prepare(a, b emg.Signal) error {
	exponent, err := p.check(a, b)
	if err != nil {
		return err
	}
	p.n, p.m = a.Len(), b.Len()
	weights := p.opt.Weights
	if p.opt.Derivative {
		a, b = slopes(&p.slopes[0], a), slopes(&p.slopes[1], b)
		exponent++
	}
	if p.opt.Cost == Cosine {
		a, b = directions(&p.directions[0], a, weights), directions(&p.directions[1], b, weights)
		weights, exponent = nil, 0
	}
	p.a, p.b = a, b
	p.setPacking(weights, exponent)
	return nil
}

// setPacking chooses the kernel's cost, and folds the channel weights into the
// samples together with a power of two that keeps their squares in range.
func (p *problem) setPacking(weights []float64, exponent int) {
	channels, degree := p.a.Channels, 2
	if p.mode = p.opt.mode(channels); p.mode != 0 {
		degree = 1
	}

	scale, offset := scratch.Resize(p.packing.Scale, channels), scratch.Resize(p.packing.Offset, channels)
	p.packing = wavefront.Packing{Offset: offset, Scale: scale}
	wavefront.Fill(scale, 1)
	clear(offset)
	if weights != nil {
		for c, w := range weights {
			if scale[c] = w; p.opt.Cost != Manhattan {
				scale[c] = math.Sqrt(w)
			}
		}
		exponent += wavefront.Exponent(cpu.Portable, scale)
	}
	if weights != nil || p.opt.Float32 { // rounding comes before the differences, so centre first
		for c := range offset {
			offset[c] = (p.a.Data[c] + p.b.Data[c]) / 2
		}
	}

	power := p.power(exponent, degree)
	if p.shift = power * degree; p.opt.Cost == Cosine {
		p.shift++ // the squared distance between unit vectors is twice the cost
	}
	if power != 0 {
		factor := math.Ldexp(1, power)
		for c := range scale {
			scale[c] *= factor
		}
	}
}

// power returns the power of two by which to scale values of an exponent.
func (p *problem) power(exponent, degree int) int {
	if p.opt.CostFunc != nil {
		return 0
	}
	if p.opt.Penalty > 0 {
		exponent = max(exponent, math.Ilogb(p.opt.Penalty)/degree)
	}
	switch {
	case p.opt.Float32:
		return min(max(20-exponent, -maxExponent), maxExponent)
	case exponent < -100 || exponent > 100:
		return min(max(-exponent, -maxExponent), maxExponent)
	}
	return 0
}

// distance turns a kernel's total into the result.
func (p *problem) distance(total float64) float64 {
	shift := p.shift
	if p.opt.Cost == RootSquared {
		shift /= 2
	}
	return scaled(p.opt.finish(total, p.n+p.m), -shift)
}

// scaled is math.Ldexp, but quick when there is nothing to do.
func scaled(v float64, power int) float64 {
	if power == 0 || v == 0 {
		return v
	}
	return math.Ldexp(v, power)
}

// penalty returns the options' in the kernels' units.
func (p *problem) penalty() float64 { return scaled(p.opt.Penalty, p.shift) }

// limit returns the total above which the distance is sure to exceed the bound.
func (p *problem) limit() float64 {
	if p.opt.Bound == 0 {
		return math.Inf(1)
	}
	return p.total(p.opt.Bound) * closeCall
}

// total is the inverse of distance.
func (p *problem) total(distance float64) float64 {
	if p.opt.Normalize {
		distance *= float64(p.n + p.m)
	}
	if p.opt.Cost == RootSquared {
		root := scaled(distance, p.shift/2)
		return root * root
	}
	return scaled(distance, p.shift)
}

// result turns a kernel's total into what the caller gets.
func (p *problem) result(total float64) (float64, error) {
	return bounded(p.distance(total), p.opt.Bound)
}

// bounded applies a bound, which may be 0 for none, to a distance.
func bounded(d, bound float64) (float64, error) {
	switch {
	case bound > 0 && d > bound:
		return math.Inf(1), nil
	case !isAmount(d):
		return 0, fmt.Errorf("%w: the distance overflows; scale the series or the weights down", emg.ErrNonFinite)
	}
	return d, nil
}
