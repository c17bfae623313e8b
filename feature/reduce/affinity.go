package reduce

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/neighbor"
	"github.com/semg-go/semg/internal/parallel"
	"github.com/semg-go/semg/internal/scratch"
)

// neighborhood is a workspace for finding a vector's neighbours and weights.
type neighborhood struct {
	searcher neighbor.Searcher
	weights  []float64
}

// weigh returns Gaussian weights for neighbours, which are nearest first at
// squared distances. They sum to 1, and their width is such that the exponential
// of their entropy is the perplexity, or as near to it as ties allow.
func (h *neighborhood) weigh(nearest []neighbor.Neighbor, perplexity float64) ([]float64, error) {
	least, most := nearest[0].Distance, nearest[len(nearest)-1].Distance
	if math.IsInf(most, 1) {
		return nil, fmt.Errorf("%w: the distance to a neighbour overflows; scale the features", emg.ErrNonFinite)
	}
	h.weights = scratch.Resize(h.weights, len(nearest))
	span, target := cmp.Or(most-least, 1), math.Log(perplexity)
	// Bisect the logarithm of the precision.
	for low, high := -20.0, 80.0; ; {
		middle := (low + high) / 2
		precision, sum, energy := math.Exp(middle), 0.0, 0.0
		for i, n := range nearest {
			e := precision * ((n.Distance - least) / span)
			h.weights[i] = math.Exp(-e)
			sum, energy = sum+h.weights[i], energy+e*h.weights[i]
		}
		switch excess := math.Log(sum) + energy/sum - target; {
		case math.Abs(excess) < 1e-5 || high-low < 1e-7:
			floats.Scale(1/sum, h.weights)
			return h.weights, nil
		case excess > 0:
			low = middle
		default:
			high = middle
		}
	}
}

// edge is an entry in a row of a sparse matrix.
type edge struct {
	to     int32
	weight float32
}

// negligible is a weight so small that it is dropped, which keeps the slow
// subnormal numbers out of the descent.
const negligible = 1e-12

// affinities returns t-SNE's symmetric matrix P, by rows, for the distinct
// vectors of an index. Each vector is drawn to its 3 × perplexity nearest.
func affinities(ctx context.Context, index *neighbor.Index, vectors [][]float64, perplexity float64) ([][]edge, error) {
	n := len(vectors)
	k := min(n-1, int(3*perplexity))
	rows, workers := make([][]edge, n), make([]neighborhood, parallel.Workers(n))
	err := parallel.For(ctx, n, len(workers), nil, func(worker, i int) error {
		h := &workers[worker]
		nearest := h.searcher.Nearest(index, vectors[i], k+1)
		nearest = slices.DeleteFunc(nearest, func(n neighbor.Neighbor) bool { return n.At == i })[:k]
		if nearest[k-1].Distance == 0 {
			return fmt.Errorf("%w: the distances between different vectors underflow to 0; scale the features", emg.ErrNonFinite)
		}
		weights, err := h.weigh(nearest, perplexity)
		if err != nil {
			return err
		}
		row := make([]edge, 0, k)
		for j, w := range weights {
			if w > negligible {
				row = append(row, edge{int32(nearest[j].At), float32(w / float64(2*n))})
			}
		}
		slices.SortFunc(row, func(a, b edge) int { return cmp.Compare(a.to, b.to) })
		rows[i] = row
		return nil
	})
	if err != nil {
		return nil, err
	}
	addTranspose(rows)
	return rows, nil
}

// addTranspose adds its transpose to a matrix whose rows are in order of column.
func addTranspose(rows [][]edge) {
	counts := make([]int, len(rows))
	for _, row := range rows {
		for _, e := range row {
			counts[e.to]++
		}
	}
	columns := make([][]edge, len(rows))
	for j, n := range counts {
		columns[j] = make([]edge, 0, n)
	}
	for i, row := range rows {
		for _, e := range row {
			columns[e.to] = append(columns[e.to], edge{int32(i), e.weight})
		}
	}
	var sum []edge
	for i, a := range rows {
		b := columns[i]
		for sum = sum[:0]; len(a) > 0 && len(b) > 0; {
			switch {
			case a[0].to < b[0].to:
				sum, a = append(sum, a[0]), a[1:]
			case a[0].to > b[0].to:
				sum, b = append(sum, b[0]), b[1:]
			default:
				sum, a, b = append(sum, edge{a[0].to, a[0].weight + b[0].weight}), a[1:], b[1:]
			}
		}
		rows[i], columns[i] = slices.Concat(sum, a, b), nil
	}
}
