package dtw

import (
	"errors"
	"fmt"
	"math"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

// ErrNoPath reports a [Region] that no warping path can cross.
var ErrNoPath = errors.New("dtw: no warping path")

// A Constraint limits which samples j of b each sample i of a may match. Work
// is proportional to the cells that it allows. The zero value allows all.
type Constraint struct {
	shape    shape
	radius   int
	slope    float64
	from, to []int
}

type shape int

const (
	unconstrained shape = iota
	band
	parallelogram
	region
)

// Band returns the Sakoe-Chiba band |i-j| <= radius. A radius of 0 allows only
// the diagonal. If the lengths differ, the band is widened by their difference
// on the side of the longer series, so that a path always exists.
func Band(radius int) Constraint { return Constraint{shape: band, radius: radius} }

// Itakura returns the parallelogram in which, measured from either end and in
// fractions of their lengths, neither series has advanced more than slope times
// as far as the other. The slope is at least 1, and usually 2. The cells that
// the matrix's diagonal crosses are added, so that a path always exists.
func Itakura(slope float64) Constraint { return Constraint{shape: parallelogram, slope: slope} }

// Region lets sample i of a match the samples [from[i], to[i]) of b. Neither
// bound may decrease, and the rows must join the first cell to the last. The
// slices are not copied.
func Region(from, to []int) Constraint { return Constraint{shape: region, from: from, to: to} }

func (c Constraint) String() string {
	switch c.shape {
	case band:
		return fmt.Sprintf("band(%d)", c.radius)
	case parallelogram:
		return fmt.Sprintf("itakura(%v)", c.slope)
	case region:
		return "region"
	}
	return "none"
}

func (c *Constraint) validate() error {
	switch {
	case c.radius < 0:
		return fmt.Errorf("%w: band radius %d is negative; leave Constraint unset for no band", emg.ErrConfig, c.radius)
	case c.shape == parallelogram && (!isAmount(c.slope) || c.slope < 1):
		return fmt.Errorf("%w: Itakura slope %v must be finite and at least 1", emg.ErrConfig, c.slope)
	}
	return nil
}

// window is a constraint laid on a matrix: row i may use the columns
// [from[i], to[i]). Neither bound decreases. With no rows, it allows all cells.
type window struct {
	from, to []int
}

func (w *window) resize(n int) { w.from, w.to = scratch.Resize(w.from, n), scratch.Resize(w.to, n) }

// columns returns the columns that rows [top, bottom) of m columns use.
func (w *window) columns(top, bottom, m int) (from, to int) {
	if len(w.from) == 0 {
		return 0, m
	}
	return w.from[top], w.to[bottom-1]
}

// set lays c on a matrix of n rows and m columns.
func (w *window) set(c *Constraint, n, m int) error {
	switch c.shape {
	case unconstrained:
		w.resize(0)
	case band:
		w.setBand(min(c.radius, max(n, m)), n, m)
	case parallelogram:
		w.setParallelogram(c.slope, n, m)
	case region:
		w.from, w.to = append(w.from[:0], c.from...), append(w.to[:0], c.to...)
		return w.validate(n, m)
	}
	return nil
}

func (w *window) setBand(radius, n, m int) {
	w.resize(n)
	left, right := radius+max(0, n-m), radius+max(0, m-n)
	from, to := w.from, w.to[:len(w.from)]
	for i := range from {
		from[i], to[i] = max(0, i-left), min(m, i+right+1)
	}
}

// setDiagonal allows the cells that the matrix's diagonal crosses.
func (w *window) setDiagonal(n, m int) {
	w.resize(n)
	quotient, rest := m/n, m%n
	column, remainder := 0, 0 // of i*m/n
	for i := range n {
		w.from[i] = column
		if column, remainder = column+quotient, remainder+rest; remainder >= n {
			column, remainder = column+1, remainder-n
		}
		w.to[i] = column + min(remainder, 1)
	}
}

func (w *window) setParallelogram(slope float64, n, m int) {
	w.setDiagonal(n, m)
	if n == 1 {
		return
	}
	const slack = 1e-7 // keeps the cells that lie exactly on a side
	last := float64(m - 1)
	for i := range n {
		done, left := float64(i)*last/float64(n-1), float64(n-1-i)*last/float64(n-1)
		low := max(done/slope, last-float64(left*slope))
		high := min(done*slope, last-left/slope)
		w.from[i] = min(w.from[i], int(math.Ceil(low-slack)))
		w.to[i] = max(w.to[i], int(high+slack)+1)
	}
}

// setStraightPath allows the cells of outer that are nearest to the diagonal and
// still hold a path.
func (w *window) setStraightPath(outer *window, n, m int) {
	w.setDiagonal(n, m)
	for i := range outer.from {
		w.from[i] = min(max(w.from[i], outer.from[i]), outer.to[i]-1)
		w.to[i] = min(max(w.to[i], w.from[i]+1), outer.to[i])
		if i > 0 && w.from[i] > w.to[i-1] {
			w.to[i-1] = min(w.from[i], outer.to[i-1])
			w.from[i] = w.to[i-1]
		}
	}
}

func (w *window) validate(n, m int) error {
	if len(w.from) != n || len(w.to) != n {
		return fmt.Errorf("%w: the region has %d and %d bounds for %d samples", emg.ErrLength, len(w.from), len(w.to), n)
	}
	for i := range n {
		from, to := w.from[i], w.to[i]
		switch {
		case from < 0 || to > m:
			return fmt.Errorf("%w: row %d of the region is [%d,%d), outside the %d samples of b", emg.ErrConfig, i, from, to, m)
		case i > 0 && (from < w.from[i-1] || to < w.to[i-1]):
			return fmt.Errorf("%w: the bounds of the region decrease at row %d", emg.ErrConfig, i)
		case from >= to, i == 0 && from > 0, i > 0 && from > w.to[i-1], i == n-1 && to < m:
			return fmt.Errorf("%w: row %d of the region, [%d,%d), does not join the first cell to the last", ErrNoPath, i, from, to)
		}
	}
	return nil
}
