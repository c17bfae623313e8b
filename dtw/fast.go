package dtw

import (
	"cmp"
	"fmt"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

// FastDistance returns FastDTW (Salvador and Chan, 2007), an approximation of the
// [Distance] in time proportional to the lengths and the radius. It aligns the
// series at half their rate, by the same method, and then allows only the cells
// within radius rows and columns of that path.
//
// The result is never below the Distance, and equals it once the radius reaches
// the length of either series. Constraint, Relax and Step are errors.
func FastDistance(a, b emg.Signal, radius int, opt Options) (float64, error) {
	w := borrow()
	defer w.release()
	return w.FastDistance(a, b, radius, opt)
}

// FastAlign returns the [FastDistance] with its path, as [Align] does.
func FastAlign(a, b emg.Signal, radius int, opt Options) (Alignment, error) {
	w := borrow()
	defer w.release()
	return w.FastAlign(nil, a, b, radius, opt)
}

// FastDistance is the function [FastDistance].
func (w *Workspace) FastDistance(a, b emg.Signal, radius int, opt Options) (float64, error) {
	w = w.orNew()
	if err := w.admitFast(a, b, radius, &opt); err != nil {
		return 0, err
	}
	d, err := w.sumChannels(a, b, opt, func(a, b emg.Signal, opt Options) (d float64, err error) {
		if opt.Constraint, err = w.corridor(a, b, radius, opt); err != nil {
			return 0, err
		}
		return w.Distance(a, b, opt)
	})
	if err != nil {
		return 0, err
	}
	return bounded(d, opt.Bound)
}

// FastAlign is the function [FastAlign], with the path put in dst.
func (w *Workspace) FastAlign(dst []Pair, a, b emg.Signal, radius int, opt Options) (Alignment, error) {
	w = w.orNew()
	err := w.admitFast(a, b, radius, &opt)
	if err == nil {
		opt.Constraint, err = w.corridor(a, b, radius, opt)
	}
	if err != nil {
		return Alignment{}, err
	}
	return w.Align(dst, a, b, opt)
}

func (w *Workspace) admitFast(a, b emg.Signal, radius int, opt *Options) error {
	if radius < 0 {
		return fmt.Errorf("%w: FastDTW radius %d is negative", emg.ErrConfig, radius)
	}
	return cmp.Or(opt.refuse("FastDTW", optConstraint|optRelax|optStep), w.admit(a, b, opt))
}

// pyramid is the memory of FastDTW.
type pyramid struct {
	levels   []level // the finest first
	slopes   [2][]float64
	path     []Pair
	corridor window
}

// level is a pair of series and their warp weights, at half the rate of the last.
type level struct {
	a, b        emg.Signal
	warpWeights []float64
}

// corridor returns the cells that FastDTW allows an admitted pair.
func (w *Workspace) corridor(a, b emg.Signal, radius int, opt Options) (Constraint, error) {
	if opt.Derivative {
		a, b = slopes(&w.pyramid.slopes[0], a), slopes(&w.pyramid.slopes[1], b)
	}
	opt.Derivative, opt.Bound, opt.Prune = false, 0, false
	return w.refine(0, a, b, radius, opt)
}

// refine returns the corridor of a pair that has been halved depth times.
func (w *Workspace) refine(depth int, a, b emg.Signal, radius int, opt Options) (Constraint, error) {
	n, m, y := a.Len(), b.Len(), &w.pyramid
	if min(n, m)-2 <= radius {
		return Constraint{}, nil
	}
	if depth == len(y.levels) {
		y.levels = append(y.levels, level{})
	}
	half := &y.levels[depth]
	half.a, half.b, half.warpWeights = halfRate(half.a.Data, a), halfRate(half.b.Data, b), half.warpWeights[:0]
	for k := 0; k < len(opt.WarpWeights); k += 2 {
		half.warpWeights = append(half.warpWeights, opt.WarpWeights[k])
	}
	if k := len(opt.WarpWeights); k > 0 { // the last weight holds beyond them
		half.warpWeights = append(half.warpWeights, opt.WarpWeights[k-1])
	}
	a, b, opt.WarpWeights = half.a, half.b, half.warpWeights

	var err error
	if opt.Constraint, err = w.refine(depth+1, a, b, radius, opt); err != nil {
		return Constraint{}, err
	}
	coarse, err := w.Align(y.path, a, b, opt)
	if err != nil {
		return Constraint{}, err
	}
	y.path = coarse.Path
	y.corridor.setAround(coarse.Path, radius, n, m)
	return Region(y.corridor.from, y.corridor.to), nil
}

// halfRate returns in buf the mean of each two samples, and any odd one last.
func halfRate(buf []float64, s emg.Signal) emg.Signal {
	n := s.Len()
	half := emg.Signal{Data: scratch.Resize(buf, ceilDiv(n, 2)*s.Channels), Channels: s.Channels}
	for i := 0; i < n; i += 2 {
		mean, next := half.Sample(i/2), s.Sample(min(i+1, n-1))
		for c, v := range s.Sample(i) {
			mean[c] = (v + next[c]) / 2
		}
	}
	return half
}

// setAround allows the cells within radius of a path that was found at half the
// rate.
func (w *window) setAround(path []Pair, radius, n, m int) {
	w.resize(n)
	first, last := 0, 0 // of the pairs within reach of the row
	for i := range n {
		for 2*path[first].A+1 < i-radius {
			first++
		}
		for last+1 < len(path) && 2*path[last+1].A <= i+radius {
			last++
		}
		w.from[i], w.to[i] = max(0, 2*path[first].B-radius), min(m, 2*path[last].B+2+radius)
	}
}
