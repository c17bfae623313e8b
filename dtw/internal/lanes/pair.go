package lanes

import (
	"math"

	"github.com/semg-go/semg/dtw/internal/wavefront"
	"github.com/semg-go/semg/internal/cpu"
	"github.com/semg-go/semg/internal/scratch"
)

// Pair is two series and the band of lags j-i from -Left to Right, which holds
// both corners of their matrix and does not reach beyond it.
type Pair struct {
	A, B        []float64
	Packing     wavefront.Packing
	Mode        Mode
	Left, Right int
	Weights     []float64 // by the lag's magnitude; nil for none
	Penalty     float64
}

// Diagonal sweeps one pair along the antidiagonals of its matrix, whose cells do
// not depend on one another. A lane keeps to two neighbouring lags, so the band
// and the weights are constants of the lane, and a pass touches only the vectors
// that are in both the band and the matrix.
type Diagonal[T wavefront.Float] struct {
	series []T // a backwards, then b; one channel after another
	// For each vector of lanes: the totals of the even lags and of the odd lags
	// below them, then their masks, then their factors.
	totals     []T
	blank      []T // the same before any sweep
	blankLanes int
}

type diagonalArgs[T wavefront.Float] struct {
	a, b, state                            *T
	stride, channels, mode, pass, stop     int
	startA, startB                         int
	rising, falling, top, opening, closing int
	penalty                                T
}

// margin is the zeros around a packed series, for the lanes outside the matrix.
const margin = 17

// Total returns the total of the best path, or anything above limit if it is.
func (d *Diagonal[T]) Total(level cpu.Level, p *Pair, limit T) T {
	channels, lanes := len(p.Packing.Scale), PerVector[T](level)
	n, m := len(p.A), len(p.B)
	if channels > 1 {
		n, m = n/channels, m/channels
	}
	stride := n + m + 3*margin
	// Lane x has the lags 2u and 2u-1, where u is x-origin.
	origin := p.Left / 2
	top := origin + (p.Right+1)/2
	d.series, d.totals = scratch.Aligned(d.series, channels*stride), scratch.Aligned(d.totals, 6*(top&-lanes+2*lanes))
	if level == cpu.Portable {
		return d.totalPortable(p, limit)
	}
	d.load(p, n, m, stride)
	d.reset(p, origin, top, lanes)
	*d.at(origin, evenTotal, lanes) = 0

	args := diagonalArgs[T]{
		a: &d.series[0], b: &d.series[0], state: &d.totals[0],
		stride: stride * sizeOf[T](), channels: channels, mode: modeBits(p.Mode, channels, T(p.Penalty)),
		startA: margin + n - 1 - origin, startB: 2*margin + n - origin,
		rising: origin + 1 - n, falling: origin, top: top, opening: origin + 1, closing: origin + m - 1, penalty: T(p.Penalty),
	}
	if p.Weights != nil {
		args.mode |= weighted
	}
	passes, chunk := (n+m)/2, 1024 // the scheduler cannot interrupt a kernel
	limited := !math.IsInf(float64(limit), 1)
	if limited {
		chunk = 32
	}
	for ; args.pass < passes; args.pass = args.stop {
		if limited && args.pass > 0 && d.exceeds(limit, lanes, args.rising+args.pass-1, min(top, args.opening+args.pass)) {
			return T(math.Inf(1))
		}
		args.stop = min(passes, args.pass+chunk)
		run(byPrecision[T](diagonal64), level, &args)
	}
	return *d.at(origin+(m-n+1)>>1, evenTotal+(m-n)&1, lanes)
}

func (d *Diagonal[T]) load(p *Pair, n, m, stride int) {
	channels := len(p.Packing.Scale)
	for c, scale := range p.Packing.Scale {
		plane := d.series[c*stride:][:stride]
		for _, at := range [...]int{0, margin + n, 2*margin + n + m} {
			*(*[margin]T)(plane[at:]) = [margin]T{}
		}
		packChannel(plane, margin+n-1, -1, p.A[c:], channels, p.Packing.Offset[c], scale)
		packChannel(plane, 2*margin+n, 1, p.B[c:], channels, p.Packing.Offset[c], scale)
	}
}

// reset makes every total infinite, masks the lanes outside the band and sets the
// factors, if there are any.
func (d *Diagonal[T]) reset(p *Pair, origin, top, lanes int) {
	inf := T(math.Inf(1))
	if len(d.blank) < len(d.totals) || d.blankLanes != lanes {
		d.blank, d.blankLanes = scratch.Resize(d.blank, len(d.totals)), lanes
		for i := range d.blank {
			d.blank[i] = [...]T{inf, 0, 1}[i/(2*lanes)%3]
		}
	}
	copy(d.totals, d.blank)
	if p.Left%2 == 0 {
		*d.at(0, oddMask, lanes) = inf
	}
	if p.Right%2 == 1 {
		*d.at(top, evenMask, lanes) = inf
	}
	for x := top + 1; x&(lanes-1) != 0; x++ {
		*d.at(x, evenMask, lanes), *d.at(x, oddMask, lanes) = inf, inf
	}
	for lag := -p.Left; p.Weights != nil && lag <= p.Right; lag++ {
		*d.at(origin+(lag+1)>>1, evenFactor+lag&1, lanes) = T(weight(p.Weights, lag))
	}
}

// The vectors of a group.
const (
	evenTotal = iota
	_
	evenMask
	oddMask
	evenFactor
)

// at returns the value of lane x in a vector of its group.
func (d *Diagonal[T]) at(x, vector, lanes int) *T {
	return &d.totals[6*(x&-lanes)+vector*lanes+x&(lanes-1)]
}

// exceeds reports whether the lanes from first to last are all above a limit.
func (d *Diagonal[T]) exceeds(limit T, lanes, first, last int) bool {
	for x := max(first, 0) & -lanes; x <= last; x += lanes {
		for _, total := range d.totals[6*x:][:2*lanes] {
			if total <= limit {
				return false
			}
		}
	}
	return true
}

// NarrowCells is the widest band that Narrow takes.
const NarrowCells = 15

type narrowArgs struct {
	a, b                           *float64
	count, skip, room, cells, mode int
	absMask                        [2]uint64
	totals                         [NarrowCells]float64
}

var narrowStart = func() (args narrowArgs) {
	args.absMask[0] = math.MaxInt64
	wavefront.Fill(args.totals[:], math.Inf(1))
	return args
}()

// Narrow is [Diagonal.Total] for one channel as it is, in a band of at most
// NarrowCells, at any level but the portable one. It needs no memory.
func Narrow(level cpu.Level, a, b []float64, left, right int, mode Mode, limit float64) float64 {
	args := narrowStart
	args.b, args.cells, args.mode, args.totals[left] = &b[0], left+right+1, int(mode), 0
	chunk := 1 << 12
	if limit <= math.MaxFloat64 {
		chunk = 32
	}
	for row := 0; ; {
		args.a, args.count, args.skip, args.room = &a[row], min(chunk, len(a)-row), left-row, len(b)+left-row
		run(narrow64, level, &args)
		if row += chunk; row >= len(a) {
			return args.totals[len(b)-len(a)+left]
		}
		live := false
		for _, total := range args.totals[:args.cells] {
			live = live || total <= limit
		}
		if !live {
			return math.Inf(1)
		}
	}
}
