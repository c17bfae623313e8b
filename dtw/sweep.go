package dtw

import (
	"math"

	"github.com/semg-go/semg/dtw/internal/wavefront"
	"github.com/semg-go/semg/internal/scratch"
)

const pad = wavefront.Pad

// strip is the rows [top, bottom) and columns [from, to) that one pass of a
// kernel covers.
type strip struct {
	top, bottom int
	from, to    int
	depth       int
}

// cell is a position in the matrix and the total of the best path to it.
type cell struct {
	i, j  int
	total float64
}

// sweeper fills a cost matrix strip by strip, keeping only the row between
// strips.
type sweeper[T wavefront.Float] struct {
	*problem
	kernel      wavefront.Strip[T]
	lanes       int
	warpWeights []T
	costErr     error // the first bad value from CostFunc
	callCost    func(row, col int) float64
	straight    window
	trailMemory trail[T]

	// Of the sweep in progress.
	allowed  *window
	maxDepth int
	limit    T         // totals above it need not be right
	lastRow  []T       // its totals, where the path may end before the last column
	end      cell      // the best end so far
	trail    *trail[T] // nil unless the path is wanted

	// Of the strip in progress.
	strip
	plainFrom, plainTo int // the steps that need no mask
	cells              []T
	recording          recording
}

// recording says which cells of a strip are kept.
type recording int

const (
	keepNone recording = iota
	keepLastRow
	keepAll
)

// adopt readies the sweeper for a problem.
func (s *sweeper[T]) adopt(p *problem) {
	s.problem, s.costErr, s.trail = p, nil, nil
	k := &s.kernel
	k.Level, k.Packing, k.Penalty, k.Cost = p.level, p.packing, T(p.penalty()), nil
	s.lanes, _ = wavefront.Shape[T](p.level)
	s.warpWeights = s.warpWeights[:0]
	for _, w := range p.opt.WarpWeights {
		s.warpWeights = append(s.warpWeights, T(w))
	}
	if p.opt.CostFunc != nil {
		if s.callCost == nil {
			s.callCost = s.customCost
		}
		k.Cost = s.callCost
	}
}

func (s *sweeper[T]) customCost(row, col int) float64 {
	c := s.opt.CostFunc(s.a.Sample(s.top+row), s.b.Sample(col))
	if isAmount(c) {
		return c
	}
	if s.costErr == nil {
		s.costErr = badCost(c, int64(s.top+row), int64(col))
	}
	return 0
}

// solve returns the end of the best path. Its total is infinite if it is sure
// to exceed the problem's bound.
func (s *sweeper[T]) solve() (cell, error) {
	if s.opt.CostFunc == nil {
		s.kernel.LoadColumns(s.b.Data)
	}
	limit := s.problem.limit()
	if from, to := s.window.columns(s.n/2, s.n/2+1, s.m); s.opt.Prune && s.pruningPays(to-from, 8) {
		// Rounding is monotonic, so the best total cannot exceed this one.
		s.straight.setStraightPath(&s.window, s.n, s.m)
		limit = min(limit, s.sweep(&s.straight, math.Inf(1)).total*closeCall)
	}
	return s.sweep(&s.window, limit), s.costErr
}

// pruningPays reports whether a band of so many cells is wide, and a few of its
// costs near the straight path are so many times below those some way off it.
// Otherwise finding that path's total and steering by it would save no time.
func (p *problem) pruningPays(cells int, times float64) bool {
	if p.opt.CostFunc != nil {
		return cells >= 64 && p.n >= 64
	} else if min(cells, p.n, p.m) < 256 {
		return false
	}
	const probes = 16
	cost := func(i, j int) (sum float64) {
		for c, y := range p.b.Sample(j) {
			d := (p.a.Sample(i)[c] - y) * p.packing.Scale[c]
			sum += d * d
		}
		if p.mode != 0 {
			return math.Sqrt(sum)
		}
		return sum
	}
	var on, off float64
	for k := range probes {
		i, j, aside := p.n/probes*k+p.n/probes/2, p.m/probes*k+p.m/probes/2, min(cells, p.m)/8
		if 2*k >= probes {
			aside = -aside
		}
		on, off = on+cost(i, j), off+cost(i, j+aside)
	}
	return off > times*on
}

// sweep returns the end of the best path through the allowed cells, or an
// infinite total if that is above limit.
func (s *sweeper[T]) sweep(allowed *window, limit float64) cell {
	inf := T(math.Inf(1))
	s.allowed, s.limit, s.end = allowed, T(limit), cell{total: math.Inf(1)}
	s.maxDepth = s.chooseDepth(allowed, s.limit < inf)
	s.trail.reset()

	_, firstRowEnd := allowed.columns(0, 1, s.m)
	liveFrom, liveTo := 0, min(s.relax.StartB, firstRowEnd-1) // the columns of the edge within the limit
	s.kernel.Edge = scratch.Resize(s.kernel.Edge, s.m+2*pad)
	wavefront.Fill(s.kernel.Edge, inf)
	clear(s.kernel.Edge[pad-1 : pad+liveTo])

	for top := 0; top < s.n; top = s.bottom {
		st := s.stripAt(allowed, top, s.maxDepth)
		if st.from = max(st.from, liveFrom); st.from >= st.to {
			break
		}
		s.trail.save(st, s.kernel.Edge)
		s.cross(st, liveTo)
		if liveFrom, liveTo = s.live(); liveFrom >= liveTo {
			break
		}
	}
	if T(s.end.total) > s.limit {
		s.end.total = math.Inf(1)
	}
	return s.end
}

// chooseDepth returns the most rows to give a lane. Deep strips share loads and
// shuffles best; shallow ones follow a window or a bound more closely.
func (s *sweeper[T]) chooseDepth(allowed *window, bounded bool) int {
	_, depth := wavefront.Shape[T](s.level)
	if s.a.Channels > 32 {
		depth = min(depth, 8) // the fewest that hide the latency of the sums; more overflow the cache
	}
	width := math.MaxInt32
	if len(allowed.from) > 0 {
		width = allowed.to[s.n/2] - allowed.from[s.n/2]
	}
	if bounded {
		width = min(width, max(s.n, s.m)/4)
	}
	// A strip of height h wastes about h cells a row, and costs about as much
	// to steer as another row a lane; this balances the two.
	return min(depth, 1+int(math.Sqrt(float64(width)/float64(s.lanes))))
}

// stripAt returns the strip that begins at a row. The remaining rows are shared
// evenly, so that the last strip is not a shallow, slow one.
func (s *sweeper[T]) stripAt(allowed *window, top, maxDepth int) strip {
	vectors := ceilDiv(s.n-top, s.lanes)
	st := strip{top: top, depth: ceilDiv(vectors, ceilDiv(vectors, maxDepth))}
	st.bottom = min(s.n, top+st.depth*s.lanes)
	st.from, st.to = allowed.columns(top, st.bottom, s.m)
	return st
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// live returns the columns outside which the row under the last strip exceeds
// the limit. While paths can still begin below, all columns count.
func (s *sweeper[T]) live() (from, to int) {
	if s.bottom <= s.relax.StartA {
		return 0, s.m
	}
	edge := s.kernel.Edge[pad:]
	from, to = s.from, s.to
	for from < to && edge[from] > s.limit {
		from++
	}
	for from < to && edge[to-1] > s.limit {
		to--
	}
	return from, to
}
