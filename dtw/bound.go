package dtw

import (
	"math"

	"github.com/semg-go/semg/dtw/internal/lanes"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

// LBKim returns a lower bound on the [Distance] between a and b under the same
// options (Kim and others, 2001): the cost of matching their first samples and
// their last, and the penalty for the difference of their lengths. An end that
// is relaxed counts for nothing.
//
// The bound is lowered by as much as rounding can lower the distance, so it
// holds for the value that Distance returns, also with Float32. Above
// opt.Bound it is +Inf, as that value is.
func LBKim(a, b emg.Signal, opt Options) (float64, error) {
	w := borrow()
	defer w.release()
	return w.LBKim(a, b, opt)
}

// LBKeogh returns a lower bound on the [Distance] between a and b under the same
// options (Keogh and Ratanamahatana, 2005): the cost from each sample of a to the
// box around the samples of b that the constraint lets it match, and the penalty
// for the difference of their lengths. Its time is about proportional to the lengths,
// whatever the constraint. To bound one series against many, keep an [Envelope].
//
// Samples that Relax may leave out count for nothing, and WarpWeights count as
// the least of them. A CostFunc has no cost to a box, so it gets [LBKim].
// Rounding and opt.Bound are treated as they are there.
func LBKeogh(a, b emg.Signal, opt Options) (float64, error) {
	w := borrow()
	defer w.release()
	return w.LBKeogh(a, b, opt)
}

// LBKim is the function [LBKim].
func (w *Workspace) LBKim(a, b emg.Signal, opt Options) (float64, error) {
	return w.lowerBound(a, b, &opt, 0, (*bounder).kim)
}

// LBKeogh is the function [LBKeogh].
func (w *Workspace) LBKeogh(a, b emg.Signal, opt Options) (float64, error) {
	if opt.CostFunc != nil {
		return w.LBKim(a, b, opt)
	}
	if d, ok := w.orNew().quickKeogh(a, b, &opt); ok {
		return bounded(d, opt.Bound)
	}
	return w.lowerBound(a, b, &opt, 1, (*bounder).keoghRows)
}

// quickKeogh is LBKeogh on vectors, for a band and a cost that is a sum over the
// channels. It reports whether it applies.
func (w *Workspace) quickKeogh(a, b emg.Signal, opt *Options) (float64, bool) {
	if w.admit(a, b, opt) != nil || opt.Relax != (Relax{}) || a.Channels > 1 && (opt.Cost == Euclidean || opt.Independent) {
		return 0, false
	}
	n, m, level, l := a.Len(), b.Len(), w.problem.level, &w.bounder
	left, right, banded := opt.Constraint.lags(n, m)
	x, y := l.projectors[0].project(a, opt), l.projectors[1].project(b, opt)
	energy, s := lanes.Energy(level, x, y), opt.separable(a.Channels)
	if !banded || !moderate(energy) {
		return 0, false
	}
	l.around.Set(level, y, s.channels, n, left, right)
	total := s.factor*lanes.Gaps(level, x, l.around.Low, l.around.High, s.mode, math.Inf(1)) + opt.Penalty*float64(max(n-m, m-n))
	return opt.finish(s.rounding(opt, n+m, energy).discount(total), n+m), true
}

func (w *Workspace) lowerBound(a, b emg.Signal, opt *Options, block int, costs leastCosts) (float64, error) {
	w = w.orNew()
	if err := w.admit(a, b, opt); err != nil {
		return 0, err
	}
	l := &w.bounder
	l.configure(opt)
	if err := l.lay(a.Len(), b.Len()); err != nil {
		return 0, err
	}
	l.a, l.b = l.outlines(l.a, a, block), l.outlines(l.b, b, block)
	d := l.bound(l.a, l.b, costs)
	if l.costErr != nil {
		return 0, l.costErr
	}
	return bounded(d, opt.Bound)
}

// bounder computes lower bounds from outlines. Unlike a sweep, it works in the
// caller's units, so that an outline can serve for many pairs.
type bounder struct {
	opt        Options
	warpWeight float64 // the least
	n, m       int
	window     window
	weights    []float64 // of the outlines' channels
	costErr    error     // a bad value from CostFunc

	envelope                    envelope
	a, b                        []outline // memory for the callers
	channel, slopes, directions []float64
	projectors                  [2]projector
	around                      lanes.Envelope
}

// leastCosts returns a lower bound on the sum of the local costs along any path.
type leastCosts func(l *bounder, a, b *outline) float64

// configure adopts valid options.
func (l *bounder) configure(opt *Options) {
	l.opt, l.warpWeight, l.n, l.m, l.costErr = *opt, opt.leastWarpWeight(), 0, 0, nil
}

// lay readies the bounder for series of n and m samples.
func (l *bounder) lay(n, m int) error {
	if n == l.n && m == l.m {
		return nil
	}
	l.n, l.m = n, m
	return l.window.set(&l.opt.Constraint, n, m)
}

// outlines puts in dst the outline of what is warped: the transformed series, or
// each of its channels if they are independent.
func (l *bounder) outlines(dst []outline, s emg.Signal, block int) []outline {
	groups := 1
	if l.opt.Independent {
		groups = s.Channels
	}
	dst = scratch.Resize(dst, groups)
	for c := range dst {
		group := s
		if l.opt.Independent {
			group = channel(&l.channel, s, c)
		}
		if l.opt.Derivative {
			group = slopes(&l.slopes, group)
		}
		if l.opt.Cost == Cosine {
			group = directions(&l.directions, group, l.groupWeights(c))
		}
		dst[c].set(group, block)
	}
	return dst
}

func (l *bounder) groupWeights(group int) []float64 {
	if l.opt.Independent {
		return l.opt.channelWeights(group)
	}
	return l.opt.Weights
}

// bound returns a lower bound on the distance between two outlined series.
func (l *bounder) bound(a, b []outline, costs leastCosts) float64 {
	sum := 0.0
	for group := range a {
		if l.weights = l.groupWeights(group); l.opt.Cost == Cosine {
			l.weights = nil // the directions have them
		}
		total := costs(l, &a[group], &b[group])*l.warpWeight + l.opt.Penalty*float64(l.oneSidedSteps())
		d := l.discount(total, a[group].channels, max(a[group].exponent, b[group].exponent))
		if l.opt.Cost == RootSquared {
			d = math.Sqrt(d)
		}
		if l.opt.Normalize {
			d /= float64(l.n + l.m)
		}
		sum += d
	}
	if !isAmount(sum) {
		return 0 // squares overflowed that a sweep would have scaled
	}
	return sum
}

// oneSidedSteps returns how many steps of any path advance only one series.
func (l *bounder) oneSidedSteps() int {
	r := l.opt.Relax
	if l.n > l.m {
		return max(0, l.n-l.m-min(r.StartA, l.n)-min(r.EndA, l.n))
	}
	return max(0, l.m-l.n-min(r.StartB, l.m)-min(r.EndB, l.m))
}

// discount lowers a total by as much as rounding can take from a sweep's.
func (l *bounder) discount(total float64, channels, exponent int) float64 {
	weight := float64(channels)
	if l.weights != nil {
		weight = 0
		for _, w := range l.weights {
			weight += w
		}
	}
	return l.opt.rounding(l.n+l.m, channels, weight, exponent, l.warpWeight).discount(total)
}
