package dtw

import (
	"math"

	"github.com/semg-go/semg/dtw/internal/lanes"
	"github.com/semg-go/semg/dtw/internal/wavefront"
	"github.com/semg-go/semg/internal/cpu"
)

// route is a family of kernels. All give the same distance, so the choice is only
// one of speed.
type route int

const (
	quickest route = iota
	byWavefront
	byDiagonal
	byBatch
)

// work is the size of a pair. Its methods estimate the cycles that each route
// takes, from timings on Zen 5; they need only be right about which is less.
type work struct {
	level          cpu.Level
	perVector      float64
	band           int
	n, m, cells    float64
	channels       float64
	root, extras   bool // extras are weights, a penalty or masks
	narrow, repack bool // the narrow kernel applies; a batch packs each pair on its own
}

// work describes a pair of the configured options in a band.
func (p *problem) work(n, m, channels, left, right int) work {
	o := &p.opt
	below, above := float64(n-1-left), float64(m-1-right)
	w := work{
		level: p.level, perVector: float64(lanes.PerVector[float64](p.level)),
		band: left + right + 1, n: float64(n), m: float64(m), channels: float64(channels),
		cells: float64(n)*float64(m) - below*(below+1)/2 - above*(above+1)/2,
		root:  o.mode(channels) == wavefront.Root, extras: o.Penalty > 0 || len(o.WarpWeights) > 0, repack: !o.asGiven(),
	}
	w.narrow = channels == 1 && left+right < lanes.NarrowCells && !w.extras && !w.repack && p.level != cpu.Portable
	if o.Float32 && p.level != cpu.Portable {
		w.perVector *= 2
	}
	return w
}

// perVectorOf returns the cycles for a vector of cells, given those for the first
// channel, each further one and the extras.
func (w *work) perVectorOf(first, further, extras float64) float64 {
	cycles := first + further*(w.channels-1)
	if w.extras {
		cycles += extras
	}
	if w.root {
		cycles = max(cycles, 8)
	}
	return cycles
}

func (w *work) wavefront() float64 {
	if w.level == cpu.Portable {
		return 500 + (w.cells+12*w.n)*(8+w.channels)
	}
	cells := w.cells + w.n*w.perVector
	if w.cells < w.n*w.m {
		cells += w.n * 3 * w.perVector
	}
	cycles := 1000 + cells/w.perVector*max(6.5, w.perVectorOf(2.5, 0.55, 2)) + (w.n+w.m)*(3+w.channels)
	if w.cells < w.n*w.m {
		cycles += 45 * w.n
	}
	return cycles
}

func (w *work) diagonal() float64 {
	if w.band > 2000 {
		return math.Inf(1) // its state would leave the cache
	}
	if w.level == cpu.Portable {
		return 300 + w.cells*(9+1.6*w.channels)
	}
	passes := (w.n + w.m) / 2
	vectors := w.cells/w.perVector + passes
	first, further := 2.4, 1.6
	if w.level == cpu.AVX512 { // every load of a series crosses a cache line
		first, further = 3.2, 3
	}
	return 400 + max(32*passes, 6*passes+vectors*w.perVectorOf(first, further, 0.7)) + 1.5*(w.n+w.m)*w.channels
}

// single is for the quickest route that takes one pair.
func (w *work) single() float64 {
	if w.narrow {
		return 100 + max(10*w.n, 1.6*w.cells)
	}
	return min(w.wavefront(), w.diagonal())
}

// batch is for so many pairs in one batch.
func (w *work) batch(pairs int) float64 {
	cycles := 2 * w.cells * w.perVectorOf(1.7, 0.95, 0.7)
	if w.level == cpu.Portable {
		cycles = 4 * w.cells * (6.5 + 2.7*w.channels)
	}
	const cache, memory = 1 << 19, 1 << 25 // bytes
	if (w.n+w.m)*(w.channels+1)*16*w.perVector > memory {
		return math.Inf(1)
	}
	if w.cells/w.n*(w.channels+1)*16*w.perVector > cache {
		cycles *= 2
	}
	if w.repack {
		return 150 + cycles + float64(pairs)*(350+2*(w.n+w.m)*w.channels)
	}
	return 150 + cycles + w.m*w.channels*w.perVector
}
