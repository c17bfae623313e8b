// Package wavefront holds the kernels of dynamic time warping.
//
// The cost matrix is swept in strips of rows. Each lane of a vector owns Depth
// consecutive rows of the strip, and runs one column behind the lane that owns
// the rows above. So the lanes never wait for one another, all the rows of a
// lane share one load of the other series, and a step of Lanes x Depth cells
// needs a single shuffle. The portable kernel is the same sweep with one lane.
//
// Lane 0 owns the lowest rows, so that the columns of one step lie in memory in
// their natural order.
package wavefront

import (
	"math"
	"unsafe"

	"github.com/semg-go/semg/internal/cpu"
	"github.com/semg-go/semg/internal/scratch"
)

// Float is the precision of a sweep.
type Float interface{ float32 | float64 }

// Mode selects what a step does. With no bit set, the local cost is the sum of
// squared differences.
type Mode int

// The bits of a Mode. The generator of the assembly repeats their order.
const (
	Abs     Mode = 1 << iota // sum absolute differences instead
	Root                     // take the root of the sum of squares
	Exact                    // round as the portable kernel does, on every processor
	Mask                     // forbid the cells outside the limits
	factor                   // multiply by the factors
	penalty                  // charge for steps that are not diagonal
	record                   // store every cell
)

// The indices of Strip.consts, which the generator also repeats.
const (
	constPenalty = iota
	constStep
	constOne
	constInf
	constCount
)

// Pad is the room, in elements, that a sweep needs on both sides of its columns
// and of its edge.
const Pad = 16

// Shape returns the lanes of a kernel and the most rows that each can own.
func Shape[T Float](level cpu.Level) (lanes, maxDepth int) {
	size := int(unsafe.Sizeof(T(0)))
	switch level {
	case cpu.AVX512:
		return 64 / size, 10
	case cpu.AVX2:
		return 32 / size, 6
	case cpu.NEON:
		return 16 / size, 10
	}
	return 1, 32
}

// Strip sweeps strips of one cost matrix. Set the exported fields, then for
// each strip call Begin, LoadRows, and Advance until it is done.
//
// Rows are counted from the top of the strip and columns from the left of the
// matrix. A sweep can stop after any step and go on later.
type Strip[T Float] struct {
	Level   cpu.Level
	Packing Packing
	Penalty T
	// Edge[Pad+j] is the accumulated cost of column j in the row above the
	// strip. The sweep replaces it with that of the strip's last row.
	Edge []T
	// Cost, if not nil, gives the local costs in position of the packed series. It
	// needs the portable kernel.
	Cost func(row, col int) float64

	lanes, depth int
	first, step  int // the first column, and the steps taken since
	stride       int // from one channel of cols to the next
	rows, cols   []T
	state        []T // the cell above each lane, then each row, in the last step
	limits       []T // for each row, the first step allowed and the first after those
	factors      []T
	weighted     bool
	consts       [constCount]T
	padded       []float64
}

// Begin starts a strip of the given depth at a column. Every cell to the left
// of it is infinite, but for the one in Edge.
func (s *Strip[T]) Begin(depth, column int) {
	s.lanes, _ = Shape[T](s.Level)
	s.depth, s.first, s.step, s.weighted = depth, column, 0, false
	s.consts = [...]T{constPenalty: s.Penalty, constOne: 1, constInf: T(math.Inf(1))}
	s.state = scratch.Aligned(s.state, (depth+1)*s.lanes)
	Fill(s.state, T(math.Inf(1)))
	s.state[s.lanes-1] = s.Edge[Pad+column-1]
}

// Height returns the number of rows in the strip.
func (s *Strip[T]) Height() int { return s.lanes * s.depth }

// Step returns the number of steps taken.
func (s *Strip[T]) Step() int { return s.step }

// StepsTo returns the number of steps after which a row is at a column.
func (s *Strip[T]) StepsTo(row, column int) int { return column - s.first + row/s.depth + 1 }

// index returns the position of a row within the Height values of one step.
func (s *Strip[T]) index(row int) int { return row%s.depth*s.lanes + s.lanes - 1 - row/s.depth }

// Total returns the accumulated cost of a row in the column that it has reached.
func (s *Strip[T]) Total(row int) *T { return &s.state[s.lanes+s.index(row)] }

// Cell returns the position of a cell in a recording that began at step 0.
func (s *Strip[T]) Cell(row, column int) int {
	return (s.StepsTo(row, column)-1)*s.Height() + s.index(row)
}

// Exceeds reports whether every cell on the wavefront is above limit.
func (s *Strip[T]) Exceeds(limit T) bool {
	for _, v := range s.state {
		if v <= limit {
			return false
		}
	}
	return true
}

// Limit gives Mask its meaning: row i may use the columns [from[i], to[i]).
// Rows beyond the slices may use none.
func (s *Strip[T]) Limit(from, to []int) {
	s.limits = scratch.Aligned(s.limits, 2*s.Height())
	row := 0
	for lag := range s.lanes {
		for at := s.lanes - 1 - lag; at < len(s.limits); at += 2 * s.lanes {
			var lo, hi int
			if row < len(from) {
				lo, hi = from[row]-s.first+lag, to[row]-s.first+lag
			}
			s.limits[at], s.limits[at+s.lanes] = T(lo), T(hi)
			row++
		}
	}
}

// Weigh multiplies the local costs of the next steps by weights[|i-j|], or by
// the last weight beyond them, where row 0 is row top of the matrix.
func (s *Strip[T]) Weigh(weights []T, top, steps int) {
	// A weight depends on the step less the row within the lane, so the table
	// needs one vector for each step and not one for each row as well.
	s.weighted = true
	s.factors = scratch.Aligned(s.factors, (steps+s.depth-1)*s.lanes)
	for lag := range s.lanes {
		offset := s.first - lag - (top + lag*s.depth + s.depth - 1)
		for at := s.lanes - 1 - lag; at < len(s.factors); at += s.lanes {
			s.factors[at] = weights[min(max(offset, -offset), len(weights)-1)]
			offset++
		}
	}
}

// maxSteps bounds one call of a kernel, which the scheduler cannot interrupt.
const maxSteps = 1 << 13

// Advance sweeps on until Step is to. If cells is not nil, it receives Height
// accumulated costs for each step.
func (s *Strip[T]) Advance(to int, mode Mode, cells []T) {
	if s.weighted {
		mode |= factor
	}
	if s.Penalty != 0 {
		mode |= penalty
	}
	if cells != nil {
		mode |= record
	}
	for s.step < to {
		steps := min(to-s.step, maxSteps)
		s.consts[constStep] = T(s.step)
		if s.Level == cpu.Portable {
			s.sweepPortable(steps, mode, cells)
		} else {
			s.sweepVector(steps, mode, cells)
		}
		s.step += steps
		if cells != nil {
			cells = cells[steps*s.Height():]
		}
	}
}

// sweepVector calls the assembly, slicing all that it will touch so that a
// mistake cannot reach beyond a buffer.
func (s *Strip[T]) sweepVector(steps int, mode Mode, cells []T) {
	column := Pad + s.first + s.step
	channels := len(s.Packing.Scale)
	_ = s.Edge[column-s.lanes+1 : column+steps]
	c := call[T]{
		rows:  &s.rows[:channels*s.Height()][0],
		cols:  &s.cols[column-s.lanes+1 : (channels-1)*s.stride+column+steps][0],
		edge:  &s.Edge[column],
		state: &s.state[0], consts: &s.consts[0],
		stride: s.stride * int(unsafe.Sizeof(T(0))), channels: channels, steps: steps, mode: int(mode), depth: s.depth,
	}
	if mode&Mask != 0 {
		c.limits = &s.limits[:2*s.Height()][0]
	}
	if mode&factor != 0 {
		c.factors = &s.factors[s.step*s.lanes : (s.step+steps+s.depth-1)*s.lanes][0]
	}
	if mode&record != 0 {
		c.cells = &cells[:steps*s.Height()][0]
	}
	if unsafe.Sizeof(T(0)) == 8 {
		sweep64(s.Level, (*call[float64])(unsafe.Pointer(&c)))
	} else {
		sweep32(s.Level, (*call[float32])(unsafe.Pointer(&c)))
	}
}

// call is the arguments of an assembly kernel.
type call[T Float] struct {
	rows, cols, edge, state, consts, limits, factors, cells *T
	stride, channels, steps, mode, depth                    int
}

// Fill sets every element of x to v.
func Fill[T Float](x []T, v T) {
	const seed = 16
	for i := range x[:min(len(x), seed)] {
		x[i] = v
	}
	for n := seed; n < len(x); n *= 2 {
		copy(x[n:], x[:n])
	}
}
