package dtw

import (
	"math"

	"github.com/semg-go/semg/dtw/internal/lanes"
	"github.com/semg-go/semg/dtw/internal/wavefront"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/cpu"
)

// mode returns the kernels' cost for so many channels.
func (o *Options) mode(channels int) wavefront.Mode {
	switch {
	case o.Cost == Manhattan, o.Cost == Euclidean && channels == 1:
		return wavefront.Abs
	case o.Cost == Euclidean:
		return wavefront.Root
	}
	return 0
}

// fixedEnds reports whether the kernels of package lanes have the recurrence.
func (o *Options) fixedEnds() bool {
	return o.CostFunc == nil && o.Relax == Relax{} && o.Step == Symmetric1
}

// asGiven reports whether the kernels can take moderate series as they are.
func (o *Options) asGiven() bool {
	return o.Cost != Cosine && o.Weights == nil && !o.Derivative && !o.Float32 && o.Penalty < 0x1p90
}

// moderate reports whether series of some energy are finite, and need no scaling
// to keep their squares in range.
func moderate(energy float64) bool { return energy > 0x1p-150 && energy < 0x1p150 }

// sameRate reports whether two rates are equal or one is unknown.
func sameRate(a, b float64) bool { return a == b || a*0 == 0 && b*0 == 0 && (a == 0 || b == 0) }

// bare reports whether the options are valid, but perhaps for the constraint, and
// leave the recurrence and the series as they are.
func (o *Options) bare() bool {
	return o.fixedEnds() && o.asGiven() && o.Penalty == 0 && len(o.WarpWeights) == 0 &&
		o.Cost >= Euclidean && o.Cost < Cosine && o.Bound >= 0 && o.MemoryLimit >= 0 &&
		(o.Kernel == Fastest || o.Kernel.validate() == nil)
}

// finish turns the total of series that were not scaled into their distance.
func (o *Options) finish(total float64, samples int) float64 {
	if o.Cost == RootSquared {
		total = math.Sqrt(total)
	}
	if o.Normalize {
		total /= float64(samples)
	}
	return total
}

// closeCall widens a limit, to leave close calls to whoever has the exact bound.
const closeCall = 1 + 1e-6

// limit returns the total above which such series are sure to exceed the bound.
func (o *Options) limit(samples int) float64 {
	if o.Bound == 0 {
		return math.Inf(1)
	}
	total := o.Bound
	if o.Normalize {
		total *= float64(samples)
	}
	if o.Cost == RootSquared {
		total *= total
	}
	return total * closeCall
}

// shortDistance is [Distance] for a valid pair of one channel that is short or has
// a narrow band, and needs none of the preparation that would then take longer
// than the sweep. It reports whether it applies. The workspace may be nil, and
// a must have one channel.
func (w *Workspace) shortDistance(a, b *emg.Signal, o *Options) (float64, bool) {
	const short = 500 // cells across the band
	n, m := len(a.Data), len(b.Data)
	if b.Channels != 1 || n == 0 || m == 0 {
		return 0, false
	}
	left, right, ok := o.Constraint.lags(n, m)
	if !ok || left+right > short || !o.bare() || !sameRate(a.Rate, b.Rate) {
		return 0, false
	}
	level := o.Kernel.level()
	if level == cpu.Portable || !moderate(lanes.Energy(level, a.Data, b.Data)) {
		return 0, false
	}
	var total float64
	if left+right < lanes.NarrowCells {
		total = lanes.Narrow(level, a.Data, b.Data, left, right, o.mode(1), o.limit(n+m))
	} else {
		if w == nil {
			w = borrow()
			defer w.release()
		}
		pair := lanes.Pair{A: a.Data, B: b.Data, Packing: unchanged, Mode: o.mode(1), Left: left, Right: right}
		total = w.diagonal64.Total(level, &pair, o.limit(n+m))
	}
	d := o.finish(total, n+m)
	if o.Bound > 0 && d > o.Bound {
		d = math.Inf(1)
	}
	return d, true
}

var unchanged = wavefront.Packing{Offset: []float64{0}, Scale: []float64{1}}

// diagonalTotal sweeps a prepared problem along its antidiagonals, if that is the
// quickest way.
func (w *Workspace) diagonalTotal() (total float64, ok bool) {
	p := &w.problem
	left, right, ok := p.opt.Constraint.lags(p.n, p.m)
	if !ok || !p.opt.fixedEnds() || w.route == byWavefront {
		return 0, false
	}
	if w.route == quickest && p.a.Channels > 4 && left+right >= min(p.n, p.m) {
		return 0, false // the wavefront shares the loads of many channels among its rows
	}
	size := p.work(p.n, p.m, p.a.Channels, left, right)
	rival := size.wavefront()
	// Only the wavefront skips the cells that are above a limit. A band has cut most
	// of those already, unless the series are very alike.
	times := 12.0
	if left+right < p.n+p.m-2 {
		times = 200
	}
	if p.opt.Prune && left+right > 1500 && p.pruningPays(left+right, times) {
		rival /= 4
	} else if p.opt.Bound > 0 && left+right > 500 {
		rival /= 2
	}
	if w.route != byDiagonal && size.diagonal() > rival {
		return 0, false
	}
	pair := lanes.Pair{A: p.a.Data, B: p.b.Data, Packing: p.packing, Mode: p.mode, Left: left, Right: right, Penalty: p.penalty()}
	if len(p.opt.WarpWeights) > 0 {
		pair.Weights = p.opt.WarpWeights
	}
	if p.opt.Float32 {
		return float64(w.diagonal32.Total(p.level, &pair, float32(p.limit()))), true
	}
	return w.diagonal64.Total(p.level, &pair, p.limit()), true
}
