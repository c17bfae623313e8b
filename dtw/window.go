package dtw

import (
	"fmt"
	"math"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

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
	case band, percentBand:
		left, right, _ := c.lags(n, m)
		w.setLags(left, right, n, m)
	case slantedBand:
		w.setSlanted(min(c.radius, n, m), n, m)
	case parallelogram:
		w.setParallelogram(c.slope, n, m)
	case region:
		w.from, w.to = append(w.from[:0], c.from...), append(w.to[:0], c.to...)
		return w.validate(n, m)
	}
	return nil
}

// lags returns how far j-i goes below and above 0.
func (w *window) lags() (left, right int) {
	for i, from := range w.from {
		left, right = max(left, i-from), max(right, w.to[i]-1-i)
	}
	return left, right
}

func (w *window) setSlanted(radius, n, m int) {
	w.setDiagonal(n, m)
	for i, back := 0, n-1; i < n; i, back = i+1, back-1 {
		if n >= m {
			w.from[i], w.to[i] = max(0, w.from[i]-radius), min(m, w.to[i]+radius)
		} else {
			w.from[back], w.to[i] = w.from[max(0, back-radius)], w.to[min(n-1, i+radius)]
		}
	}
}

func (w *window) setLags(left, right, n, m int) {
	w.resize(n)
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
