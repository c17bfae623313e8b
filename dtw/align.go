package dtw

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"unsafe"

	"github.com/semg-go/semg/dtw/internal/wavefront"
	"github.com/semg-go/semg/emg"
)

// ErrLimit reports a path or a matrix that would take too much memory.
var ErrLimit = errors.New("dtw: memory limit exceeded")

const defaultMemoryLimit = 1 << 30

// A Pair matches sample A of the first series with sample B of the second.
type Pair struct {
	A, B int
}

// Alignment is a warping path and its distance.
type Alignment struct {
	Distance float64
	Path     []Pair // from the start to the end; empty if abandoned at a bound
}

// Align returns the [Distance] between a and b with the path that gives it.
//
// Both are the same, bit for bit, on every kernel and processor; the distance
// may differ from that of Distance in its last bits. Among equally good paths
// the rule is: walking back from the end, prefer the step that advanced both
// series, then the one that advanced only a. With relaxed ends, the walk stops
// at the first possible start, and it sets out from an end that leaves out
// nothing of a if there is one, and in any case the fewest samples.
//
// Align keeps one row of the matrix in several dozen and computes the others
// again as it walks back. It returns [ErrLimit], before doing any work, if
// that would take more than opt.MemoryLimit. Independent channels have no
// common path, so that option is an error.
func Align(a, b emg.Signal, opt Options) (Alignment, error) {
	w := borrow()
	defer w.release()
	return w.Align(nil, a, b, opt)
}

// Align is the function [Align], with the path put in dst.
func (w *Workspace) Align(dst []Pair, a, b emg.Signal, opt Options) (Alignment, error) {
	w = w.orNew()
	p := &w.problem
	if err := p.configure(&opt); err != nil {
		return Alignment{}, err
	}
	if opt.Independent && a.Channels > 1 {
		return Alignment{}, fmt.Errorf("%w: Independent gives each channel a path of its own; align them one by one", emg.ErrConfig)
	}
	if err := p.set(a, b); err != nil {
		return Alignment{}, err
	}
	if opt.Step != Symmetric1 {
		return w.stepper.align(dst[:0], p)
	}
	p.mode |= wavefront.Exact
	if opt.Float32 {
		return w.single.align(dst[:0], p)
	}
	return w.double.align(dst[:0], p)
}

// trail is what walking back needs: each strip and the row above it.
type trail[T wavefront.Float] struct {
	strips []strip
	edges  []T // for each strip, the columns from-1 to to-1
}

func (t *trail[T]) reset() {
	if t != nil {
		t.strips, t.edges = t.strips[:0], t.edges[:0]
	}
}

func (t *trail[T]) save(st strip, edge []T) {
	if t != nil {
		t.strips = append(t.strips, st)
		t.edges = append(t.edges, edge[pad+st.from-1:pad+st.to]...)
	}
}

// pop removes the last strip and returns it with the row above it.
func (t *trail[T]) pop() (strip, []T) {
	st := t.strips[len(t.strips)-1]
	rest := len(t.edges) - (st.to - st.from + 1)
	above := t.edges[rest:]
	t.strips, t.edges = t.strips[:len(t.strips)-1], t.edges[:rest]
	return st, above
}

func (s *sweeper[T]) align(path []Pair, p *problem) (Alignment, error) {
	s.adopt(p)
	if err := s.reserveTrail(); err != nil {
		return Alignment{}, err
	}
	end, err := s.solve()
	if err != nil {
		return Alignment{}, err
	}
	d, err := p.result(end.total)
	if err != nil || math.IsInf(d, 1) {
		return Alignment{Distance: d, Path: path}, err
	}
	path = append(slices.Grow(path, end.i+end.j+1), Pair{end.i, end.j})
	for !s.mayStart(path[len(path)-1]) {
		if st, above := s.trail.pop(); path[len(path)-1].A >= st.top {
			path = s.walkBack(path, st, above)
		}
	}
	slices.Reverse(path)
	return Alignment{Distance: d, Path: path}, nil
}

// reserveTrail makes room for the trail, if the limit allows all that a path
// needs.
func (s *sweeper[T]) reserveTrail() error {
	var edges, cells int64
	depth := s.chooseDepth(&s.window, s.opt.Bound > 0 || s.opt.Prune)
	for top := 0; top < s.n; {
		st := s.stripAt(&s.window, top, depth)
		width := int64(st.to - st.from)
		edges += width + 1
		cells = max(cells, (width+int64(s.lanes))*int64(st.depth*s.lanes))
		top = st.bottom
	}
	need := (edges+cells)*int64(unsafe.Sizeof(T(0))) + int64(s.n+s.m)*int64(unsafe.Sizeof(Pair{}))
	if limit := min(cmp.Or(s.opt.MemoryLimit, defaultMemoryLimit), math.MaxInt); need > limit {
		return fmt.Errorf("%w: the path of %d by %d samples needs %d bytes and the limit is %d; raise MemoryLimit or set a Constraint",
			ErrLimit, s.n, s.m, need, limit)
	}
	s.trail = &s.trailMemory
	s.trail.edges = slices.Grow(s.trail.edges[:0], int(edges))
	return nil
}

func (p *problem) mayStart(at Pair) bool {
	return at.A == 0 && at.B <= p.relax.StartB || at.B == 0 && at.A <= p.relax.StartA
}

// walkBack extends a path, whose last pair is in st, until it leaves the strip
// or may start.
func (s *sweeper[T]) walkBack(path []Pair, st strip, above []T) []Pair {
	at := path[len(path)-1]
	k := &s.kernel
	copy(k.Edge[pad+st.from-1:], above)
	s.begin(st, keepAll)
	s.advance(k.StepsTo(at.A-st.top, at.B))

	total := func(p Pair) T {
		switch {
		case p.A < 0 || p.B < 0:
		case p.A < st.top:
			return above[p.B-st.from+1]
		case p.B >= st.from:
			return s.cells[k.Cell(p.A-st.top, p.B)]
		}
		return T(math.Inf(1))
	}
	for at.A >= st.top && !s.mayStart(at) {
		best := Pair{at.A - 1, at.B - 1}
		least := total(best)
		for _, p := range [...]Pair{{at.A - 1, at.B}, {at.A, at.B - 1}} {
			if t := total(p) + k.Penalty; t < least {
				best, least = p, t
			}
		}
		at = best
		path = append(path, at)
	}
	return path
}
