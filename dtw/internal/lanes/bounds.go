package lanes

import (
	"math"

	"github.com/semg-go/semg/dtw/internal/wavefront"
	"github.com/semg-go/semg/internal/cpu"
	"github.com/semg-go/semg/internal/scratch"
)

// vector is a count of values that is whole vectors for every kernel here.
const vector = 4

// Energy returns the sum of the squares of two series, or up to twice that. It is
// the quickest way to learn that their values are finite and of a moderate size.
func Energy(level cpu.Level, a, b []float64) (sum float64) {
	if level == cpu.Portable || min(len(a), len(b)) < vector {
		for _, series := range [...][]float64{a, b} {
			for _, v := range series {
				sum += v * v
			}
		}
		return sum
	}
	args := struct {
		a   *float64
		n   int
		b   *float64
		m   int
		sum float64
	}{&a[0], len(a), &b[0], len(b), 0}
	run(energy64, level, &args)
	return args.sum
}

// gap returns the cost from x to the nearest value in [low, high].
func gap(x, low, high float64, mode Mode) float64 { return term(min(max(x, low), high)-x, mode) }

// Gaps returns the sum of the costs from each value of x to its range, or, as
// soon as it is above limit, what it has summed. The mode has no root.
func Gaps(level cpu.Level, x, low, high []float64, mode Mode, limit float64) (sum float64) {
	low, high = low[:len(x)], high[:len(x)]
	done := 0
	if level != cpu.Portable && len(x) >= vector {
		done = len(x) &^ (vector - 1)
		args := struct {
			x, low, high *float64
			count, mode  int
			limit, sum   float64
		}{&x[0], &low[0], &high[0], done, int(mode), limit, 0}
		run(gaps64, level, &args)
		sum = args.sum
	}
	for i := done; i < len(x) && !(sum > limit); i++ {
		sum += gap(x[i], low[i], high[i], mode)
	}
	return sum
}

// Envelope has the least and the greatest value of each channel near each sample.
type Envelope struct{ Low, High []float64 }

// Set makes sample j of the envelope, for j below count, enclose the samples of
// x from j-before to j+after, as far as x has them. Each pass doubles the range.
func (e *Envelope) Set(level cpu.Level, x []float64, channels, count, before, after int) {
	n := len(x) / channels
	before, after = min(before, count-1), min(after, n-1)
	span := before + after + 1
	size := (count + span - 1) * channels
	e.Low, e.High = scratch.Resize(e.Low, size+vector), scratch.Resize(e.High, size+vector)
	// Repeating the end samples changes no range that meets the series.
	first := before * channels
	end := first + copy(e.Low[first:], x)
	for at := first - 1; at >= 0; at-- {
		e.Low[at] = e.Low[at+channels]
	}
	for at := end; at < len(e.Low); at++ {
		e.Low[at] = e.Low[at-channels]
	}
	copy(e.High, e.Low)

	for covered := 1; covered < span; {
		step := min(covered, span-covered)
		covered += step
		size -= step * channels
		e.widen(level, size, step*channels)
	}
	e.Low, e.High = e.Low[:size], e.High[:size]
}

func (e *Envelope) widen(level cpu.Level, count, offset int) {
	if level == cpu.Portable {
		for i := range count {
			e.Low[i], e.High[i] = min(e.Low[i], e.Low[i+offset]), max(e.High[i], e.High[i+offset])
		}
		return
	}
	_ = e.Low[count+offset+vector-1]
	run(widen64, level, &struct {
		low, high     *float64
		count, offset int
	}{&e.Low[0], &e.High[0], count, offset})
}

// Group is how many series Sketches, and windows Slide, take at once.
const Group = 16

// A Range is one value of a query, between the bounds of its envelope.
type Range struct{ Low, High, Value float64 }

// Sketches sets, for each of some short vectors, the sum of the costs to the
// ranges of a query and to its values. Value k of vector i is at
// x[(i/Group*len(query)+k)*Group + i%Group], and there are whole groups.
func Sketches(level cpu.Level, bounds, distances, x []float64, query []Range, mode Mode) {
	_, _ = x[len(bounds)*len(query)-1], distances[len(bounds)-1]
	if level != cpu.Portable {
		run(sketch64, level, &struct {
			x                   *float64
			query               *Range
			bounds, distances   *float64
			values, count, mode int
		}{&x[0], &query[0], &bounds[0], &distances[0], len(query), len(bounds), int(mode)})
		return
	}
	clear(bounds)
	clear(distances)
	for first := 0; first < len(bounds); first += Group {
		for _, r := range query {
			for i, v := range x[:Group] {
				bounds[first+i] += gap(v, r.Low, r.High, mode)
				distances[first+i] += term(v-r.Value, mode)
			}
			x = x[Group:]
		}
	}
}

// A Probe is the range that a query allows one sample of a window.
type Probe struct {
	Offset    int64
	Low, High float64
}

// Windows is one channel of a stretch of a recording.
type Windows struct {
	Values        []float64
	Sums, Squares []float64 // element i is of the values before i
	Length        int       // of a window
	Floor         float64   // the least variance that the sums give well
}

// Slide adds to bounds[i] the costs from the z-normalised window that starts at
// value i to an even number of probes. It may stop adding above limit. A variance
// under the floor makes the bound negative. There are whole groups of bounds.
func Slide(level cpu.Level, bounds []float64, w *Windows, probes []Probe, mode Mode, limit float64) {
	last, share := len(bounds)-1+w.Length, 1/float64(w.Length)
	_, _, _ = w.Values[last-1], w.Sums[last], w.Squares[last]
	if level != cpu.Portable {
		args := struct {
			x, sums, squares                *float64
			probes                          *Probe
			bounds                          *float64
			length, probeCount, count, mode int
			share, floor, limit             float64
			absMask                         [8]uint64
		}{&w.Values[0], &w.Sums[0], &w.Squares[0], &probes[0], &bounds[0], w.Length, len(probes), len(bounds), int(mode), share, w.Floor, limit, [8]uint64{}}
		for i := 0; mode&wavefront.Abs != 0 && i < len(args.absMask); i++ {
			args.absMask[i] = math.MaxInt64
		}
		run(slide64, level, &args)
		return
	}
	for i := range bounds {
		mean := (w.Sums[i+w.Length] - w.Sums[i]) * share
		variance := (w.Squares[i+w.Length]-w.Squares[i])*share - mean*mean
		if variance < w.Floor {
			bounds[i] = math.Inf(-1)
			continue
		}
		scale, window := 1/math.Sqrt(variance), w.Values[i:]
		for k := 0; k < len(probes) && bounds[i] <= limit; k++ {
			bounds[i] += gap((window[probes[k].Offset]-mean)*scale, probes[k].Low, probes[k].High, mode)
		}
	}
}
