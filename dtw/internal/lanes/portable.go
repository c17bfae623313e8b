//nolint:unconvert // converting a product forbids the compiler to fuse it
package lanes

import (
	"math"

	"github.com/semg-go/semg/dtw/internal/wavefront"
)

const portableWidth = 4

// sweepPortable is the twin of the batch kernels, one row at a time.
func (b *Batch[T]) sweepPortable(from, to []int, top, bottom int) {
	type values = [portableWidth]T
	inf := T(math.Inf(1))
	none := values{inf, inf, inf, inf}
	edge := func(j int) *values { return (*values)(b.edgeData[(j+1)*portableWidth:]) }
	live := func(v *values) bool {
		return v[0] <= b.Limit[0] || v[1] <= b.Limit[1] || v[2] <= b.Limit[2] || v[3] <= b.Limit[3]
	}
	for i := top; i < bottom; i++ {
		j := max(from[i], b.liveFrom)
		diagonal, left := *edge(j - 1), &none
		for *edge(j - 1) = none; j < to[i] && (j <= b.liveTo || live(left)); j++ {
			var costs values
			b.portableCosts(&costs, i, j)
			cell := edge(j)
			for lane, up := range cell {
				cell[lane] = costs[lane] + min(diagonal[lane], min(up, left[lane])+b.Penalty[lane])
				diagonal[lane] = up
			}
			left = cell
		}
		b.liveTo = j
	}
	for b.liveFrom = b.first; b.liveFrom < b.liveTo && !live(edge(b.liveFrom)); {
		b.liveFrom++
	}
	for b.liveFrom < b.liveTo && !live(edge(b.liveTo-1)) {
		b.liveTo--
	}
}

func (b *Batch[T]) portableCosts(costs *[portableWidth]T, i, j int) {
	size := b.channels * portableWidth
	x, y := b.rowData[i*size:][:size], b.colData[j*size:][:size]
	for at := range x {
		costs[at%portableWidth] += term(x[at]-y[at], b.cost)
	}
	for lane := 0; b.mode&(int(wavefront.Root)|b.extras) != 0 && lane < portableWidth; lane++ {
		if costs[lane] = finish(costs[lane], b.cost); b.extras&weighted != 0 {
			costs[lane] = T(costs[lane] * b.weightData[j-i-b.firstLag])
		}
		if b.extras&masked != 0 {
			costs[lane] += b.maskData[(j-i-b.firstLag)*portableWidth+lane]
		}
	}
}

// term is what one channel adds to a cost.
func term[T wavefront.Float](d T, mode Mode) T {
	if mode&wavefront.Abs != 0 {
		return T(math.Abs(float64(d)))
	}
	return T(d * d)
}

func finish[T wavefront.Float](sum T, mode Mode) T {
	if mode&wavefront.Root != 0 {
		return T(math.Sqrt(float64(sum)))
	}
	return sum
}

// totalPortable is the twin of the diagonal and the narrow kernels: the band,
// row by row, with the totals kept by their lag.
func (d *Diagonal[T]) totalPortable(p *Pair, limit T) T {
	inf, penalty, channels := T(math.Inf(1)), T(p.Penalty), len(p.Packing.Scale)
	a, b := d.series[:len(p.A)], d.series[len(p.A):][:len(p.B)]
	pack(a, 1, p.A, p.Packing)
	pack(b, 1, p.B, p.Packing)
	n, m, totals := len(a)/channels, len(b)/channels, d.totals[:p.Left+p.Right+2]
	wavefront.Fill(totals, inf)
	totals[p.Left] = 0
	for i := range n {
		x, left, live := a[i*channels:][:channels], inf, false
		for j := max(0, i-p.Left); j < min(m, i+p.Right+1); j++ {
			var cost T
			for c, y := range b[j*channels:][:channels] {
				cost += term(x[c]-y, p.Mode)
			}
			if cost = finish(cost, p.Mode); p.Weights != nil {
				cost = T(cost * T(weight(p.Weights, j-i)))
			}
			k := j - i + p.Left
			left = cost + min(totals[k], totals[k+1]+penalty, left+penalty)
			totals[k], live = left, live || left <= limit
		}
		if !live {
			return inf
		}
	}
	return totals[m-n+p.Left]
}
