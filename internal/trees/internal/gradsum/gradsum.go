// Package gradsum builds the histograms of gradient boosting.
//
// Gradients are integers, so sums are exact: they depend neither on the kernel
// nor on how rows are shared among cores, and the histogram of a node less that
// of one child is exactly that of the other.
package gradsum

import (
	"slices"

	"github.com/semg-go/semg/internal/cpu"
)

// Bins is the number of bins of a feature, so that a byte names one.
const Bins = 256

// Gradient is the first and second derivative of one row's loss.
type Gradient struct{ G, H int32 }

// Sum is a sum of gradients.
type Sum struct{ G, H int64 }

// Plus returns s + t.
func (s Sum) Plus(t Sum) Sum { return Sum{s.G + t.G, s.H + t.H} }

// Minus returns s − t.
func (s Sum) Minus(t Sum) Sum { return Sum{s.G - t.G, s.H - t.H} }

// Histogram sums gradients by feature and bin, for one feature or more. A spare
// cache line after each keeps the same bin of all from sharing a cache set.
type Histogram [][Bins + 4]Sum

// rowsPerCall bounds the time in a kernel, which cannot be preempted.
const rowsPerCall = 1 << 10

// AddRows adds the gradients of some rows. The bin of feature f in row r is
// bins[r*len(h)+f]. The caller sees to it that the rows are in range.
func (h Histogram) AddRows(bins []uint8, gradients []Gradient, rows []int32) {
	if cpu.Active() == cpu.Portable {
		h.addRowsPortable(bins, gradients, rows)
		return
	}
	for chunk := range slices.Chunk(rows, rowsPerCall) {
		addRowsVector(&h[0][0].G, len(h), &bins[0], &gradients[0].G, &chunk[0], len(chunk))
	}
}

//go:noinline
func (h Histogram) addRowsPortable(bins []uint8, gradients []Gradient, rows []int32) {
	for _, row := range rows {
		s := Sum{int64(gradients[row].G), int64(gradients[row].H)}
		for feature, bin := range bins[int(row)*len(h):][:len(h)] {
			cell := &h[feature][bin]
			cell.G += s.G
			cell.H += s.H
		}
	}
}

// AddScaled adds factor times another histogram of as many features.
func (h Histogram) AddScaled(factor int64, other Histogram) {
	for feature := range h {
		to, from := &h[feature], &other[feature]
		for bin := range Bins {
			to[bin].G += factor * from[bin].G
			to[bin].H += factor * from[bin].H
		}
	}
}

// Total returns the sum over all rows.
func (h Histogram) Total() (s Sum) {
	for _, cell := range &h[0] {
		s = s.Plus(cell)
	}
	return s
}
