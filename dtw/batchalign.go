package dtw

import (
	"fmt"
	"math"
	"slices"

	"github.com/semg-go/semg/dtw/internal/wavefront"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

// alignFew sets each alignment, in its own memory, to that of the query with one
// of no more series than a batch holds. An error counts the series from first.
func (w *Workspace) alignFew(dst []Alignment, series []emg.Signal, first int) (err error) {
	if w.alignBatch(dst, series) {
		return nil
	}
	for i, s := range series {
		if dst[i], err = w.Align(dst[i].Path, w.batcher.query, s, w.batcher.opt); err != nil {
			return fmt.Errorf("series %d: %w", first+i, err)
		}
	}
	return nil
}

// mostKept is the most totals that a batch keeps for its paths.
const mostKept = 1 << 20

// alignsInBatches reports whether a batch can find the query's paths. It must not
// fuse a product and a sum that Align rounds apart.
func (w *Workspace) alignsInBatches() bool {
	t := &w.batcher
	if t.width == 0 || !t.asGiven || t.opt.MemoryLimit != 0 || t.opt.Bound != 0 {
		return false
	}
	left, right, _ := t.opt.Constraint.lags(t.n, t.n)
	return (t.query.Channels == 1 || t.opt.mode(t.query.Channels) == wavefront.Abs) && min(left+right, t.n) < mostKept/t.width/t.n
}

// alignBatch keeps every row of a batch and walks back through each lane. It
// reports false where that would not pay.
func (w *Workspace) alignBatch(dst []Alignment, series []emg.Signal) bool {
	t, b := &w.batcher, &w.batcher.double
	if !w.alignsInBatches() || !w.layBatch(series) {
		return false
	}
	from, to, band := t.window.from, t.window.to, min(t.lags[0]+t.lags[1]+1, t.longest)
	if band > mostKept/t.width/t.n || !w.loadAsGiven(series) {
		return false
	}
	t.cells = scratch.Resize(t.cells, t.n*band*t.width)
	startBatch(t, b, series)
	for i := range t.n {
		b.Sweep(from, to, i, i+1)
		copy(t.cells[i*band*t.width:], b.Totals(from[i], to[i]))
	}
	for lane, s := range series {
		total := func(p Pair) float64 {
			if p.A < 0 || p.B < from[p.A] || p.B >= to[p.A] {
				return math.Inf(1)
			}
			return t.cells[(p.A*band+p.B-from[p.A])*t.width+lane]
		}
		at := Pair{t.n - 1, s.Len() - 1}
		distance, path := t.opt.finish(total(at), t.n+s.Len()), dst[lane].Path[:0]
		if !isAmount(distance) {
			return false
		}
		for path = append(path, at); at != (Pair{}); {
			best, up, left := Pair{at.A - 1, at.B - 1}, Pair{at.A - 1, at.B}, Pair{at.A, at.B - 1}
			least := total(best)
			if v := total(up) + t.opt.Penalty; v < least {
				best, least = up, v
			}
			if at = best; total(left)+t.opt.Penalty < least {
				at = left
			}
			path = append(path, at)
		}
		slices.Reverse(path)
		dst[lane] = Alignment{distance, path}
	}
	return true
}
