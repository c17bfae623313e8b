package dtw

import (
	"fmt"
	"math"

	"github.com/semg-go/semg/dtw/internal/wavefront"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

// costTable gives the local costs between a sample and a series, in the units of
// a problem's kernels. It serves the variants whose recurrence the kernels lack.
type costTable struct {
	packing wavefront.Packing
	mode    wavefront.Mode
	stride  int
	series  []float64 // packed, one channel after another
	sample  []float64 // packed
}

// load packs p.a or p.b.
func (t *costTable) load(p *problem, s emg.Signal) {
	t.packing, t.mode, t.stride = p.packing, p.mode, s.Len()
	t.series, t.sample = scratch.Resize(t.series, len(s.Data)), scratch.Resize(t.sample, s.Channels)
	for i := range t.stride {
		for c, v := range t.pack(s.Sample(i)) {
			t.series[c*t.stride+i] = v
		}
	}
}

func (t *costTable) pack(sample []float64) []float64 {
	for c, v := range sample {
		t.sample[c] = (v - t.packing.Offset[c]) * t.packing.Scale[c]
	}
	return t.sample
}

// fill sets costs[k] to the cost between a sample and sample from+k of the series.
func (t *costTable) fill(costs, sample []float64, from int) {
	x, n := t.pack(sample), len(costs)
	column := func(c int) []float64 { return t.series[c*t.stride+from:][:n] }
	clear(costs)
	c := 0
	for ; t.mode&wavefront.Abs != 0 && c < len(x); c++ {
		for k, y := range column(c) {
			costs[k] += math.Abs(y - x[c])
		}
	}
	for ; c+4 <= len(x); c += 4 { // four channels share each load and store of a sum
		x0, x1, x2, x3 := x[c], x[c+1], x[c+2], x[c+3]
		y0, y1, y2, y3 := column(c), column(c+1), column(c+2), column(c+3)
		for k := range costs {
			d0, d1, d2, d3 := y0[k]-x0, y1[k]-x1, y2[k]-x2, y3[k]-x3
			costs[k] += (d0*d0 + d1*d1) + (d2*d2 + d3*d3)
		}
	}
	for ; c < len(x); c++ {
		v := x[c]
		for k, y := range column(c) {
			costs[k] += (y - v) * (y - v)
		}
	}
	if t.mode&wavefront.Root != 0 {
		for k, sum := range costs {
			costs[k] = math.Sqrt(sum)
		}
	}
}

// warpWeight returns the weight of matching samples that lie lag apart.
func warpWeight(weights []float64, lag int) float64 {
	return weights[min(max(lag, -lag), len(weights)-1)]
}

// badCost reports what CostFunc returned for samples i and j.
func badCost(cost float64, i, j int64) error {
	return fmt.Errorf("%w: CostFunc returned %v for samples %d and %d; costs must be finite and not negative",
		emg.ErrConfig, cost, i, j)
}

// fillRow finds the weighted local costs of row i against the loaded p.b, from a column on.
func (t *costTable) fillRow(costs []float64, p *problem, i, from int) error {
	if p.opt.CostFunc == nil {
		t.fill(costs, p.a.Sample(i), from)
	} else {
		for k := range costs {
			if costs[k] = p.opt.CostFunc(p.a.Sample(i), p.b.Sample(from+k)); !isAmount(costs[k]) {
				return badCost(costs[k], int64(i), int64(from+k))
			}
		}
	}
	if weights := p.opt.WarpWeights; len(weights) > 0 {
		for k := range costs {
			costs[k] *= warpWeight(weights, from+k-i)
		}
	}
	return nil
}
