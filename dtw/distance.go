package dtw

import (
	"fmt"
	"math"
	"sync"

	"github.com/semg-go/semg/dtw/internal/lanes"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

// Distance returns the least total cost of a warping path between a and b: a
// path that matches their first samples, then advances one series or both, and
// ends by matching their last. It needs memory in proportion to their lengths.
//
// The series may differ in length. They must have the same channels, and the
// same rate if both have one.
func Distance(a, b emg.Signal, opt Options) (float64, error) {
	var w *Workspace
	if a.Channels == 1 {
		if d, ok := w.shortDistance(&a, &b, &opt); ok {
			return d, nil
		}
	}
	w = borrow()
	defer w.release()
	return w.distance(&a, &b, &opt)
}

// Distances puts in dst the [Distance] from query to each template. It is
// several times as fast as one call for each, if the series are short, have few
// channels or have a narrow band.
func Distances(dst []float64, query emg.Signal, templates []emg.Signal, opt Options) ([]float64, error) {
	w := borrow()
	defer w.release()
	return w.Distances(dst, query, templates, opt)
}

// A Workspace is the memory that DTW works in. Its methods are the functions of
// the same names, but are sure to allocate nothing once they have met series of
// the same size. The zero value is ready. It belongs to one goroutine and must
// not be copied after use. A nil one works too, but allocates.
type Workspace struct {
	problem  problem
	double   sweeper[float64]
	single   sweeper[float32]
	channels [2][]float64 // one of each series, for Independent

	route      route // quickest, but for tests
	diagonal64 lanes.Diagonal[float64]
	diagonal32 lanes.Diagonal[float32]
	batcher    batcher

	// The variants' own.
	stepper stepper
	bounder bounder
	soft    softSweeper
	pyramid pyramid
	finder  finder
}

var workspaces = sync.Pool{New: func() any { return new(Workspace) }}

func borrow() *Workspace      { return workspaces.Get().(*Workspace) }
func (w *Workspace) release() { workspaces.Put(w) }

func (w *Workspace) orNew() *Workspace {
	if w == nil {
		return new(Workspace)
	}
	return w
}

// Distance is the function [Distance].
func (w *Workspace) Distance(a, b emg.Signal, opt Options) (float64, error) {
	return w.orNew().distance(&a, &b, &opt)
}

func (w *Workspace) distance(a, b *emg.Signal, opt *Options) (float64, error) {
	if w.route == quickest && a.Channels == 1 {
		if d, ok := w.shortDistance(a, b, opt); ok {
			return d, nil
		}
	}
	if err := w.problem.configure(opt); err != nil {
		return 0, err
	}
	if opt.Independent && a.Channels > 1 {
		return w.independent(*a, *b, opt)
	}
	return w.dependent(*a, *b)
}

// Distances is the function [Distances].
func (w *Workspace) Distances(dst []float64, query emg.Signal, templates []emg.Signal, opt Options) ([]float64, error) {
	if len(templates) == 0 {
		return nil, fmt.Errorf("%w: no templates", emg.ErrEmpty)
	}
	w, dst = w.orNew(), scratch.Resize(dst, len(templates))
	if err := w.aim(query, &opt); err != nil {
		return nil, err
	}
	if err := w.measure(dst, templates, "template", 0); err != nil {
		return nil, err
	}
	return dst, nil
}

// dependent warps all channels together, under the configured options.
func (w *Workspace) dependent(a, b emg.Signal) (float64, error) {
	p := &w.problem
	err := p.prepare(a, b)
	if err != nil {
		return 0, err
	}
	if total, ok := w.diagonalTotal(); ok {
		return p.result(total)
	}
	if err := p.lay(); err != nil {
		return 0, err
	}
	var end cell
	switch {
	case p.opt.Step != Symmetric1:
		end.total, err = w.stepper.sweep(p, false)
	case p.opt.Float32:
		w.single.adopt(p)
		end, err = w.single.solve()
	default:
		w.double.adopt(p)
		end, err = w.double.solve()
	}
	if err != nil {
		return 0, err
	}
	return p.result(end.total)
}

// independent sums the distances of the channels, giving each what is left of
// the bound.
func (w *Workspace) independent(a, b emg.Signal, opt *Options) (float64, error) {
	p := &w.problem
	if _, err := p.check(a, b); err != nil {
		return 0, err
	}
	sum := 0.0
	for c := 0; c < a.Channels && !math.IsInf(sum, 1); c++ {
		if opt.Weights != nil {
			p.opt.Weights = opt.Weights[c : c+1]
		}
		if opt.Bound > 0 {
			p.opt.Bound = max(opt.Bound*(1+1e-9)-sum, math.SmallestNonzeroFloat64)
		}
		d, err := w.dependent(channel(&w.channels[0], a, c), channel(&w.channels[1], b, c))
		if err != nil {
			return 0, err
		}
		sum += d
	}
	return bounded(sum, opt.Bound)
}
