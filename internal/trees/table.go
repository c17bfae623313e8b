package trees

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/parallel"
)

// maxExamples lets an int32 index the nodes of any tree, and an int64 hold any
// squared count or sum of gradients.
const maxExamples = 1 << 30

// A table is a training set whose values are replaced by their ranks. Ranks
// keep the order, which is all that a split depends on, and sort in linear time.
type table struct {
	rows       int
	classes    []int32 // of each row, for classification
	classCount int
	targets    [][]float64 // of each row, for regression
	columns    []column
}

// A column is one feature: that of row i is values[ranks[i]].
type column struct {
	values []float64 // distinct and ascending
	ranks  []uint32
}

func newTable(ctx context.Context, data Data) (*table, error) {
	if len(data.Vectors) > maxExamples {
		return nil, fmt.Errorf("%w: %d examples; use at most %d", emg.ErrLength, len(data.Vectors), maxExamples)
	}
	t := &table{len(data.Vectors), data.Classes, data.ClassCount, data.Targets, make([]column, len(data.Vectors[0]))}
	rankers := make([]ranker, parallel.Workers(len(t.columns)))
	return t, parallel.For(ctx, len(t.columns), len(rankers), nil, func(worker, feature int) error {
		t.columns[feature] = rankers[worker].rank(data.Vectors, feature)
		return nil
	})
}

// A ranker is the workspace that makes columns.
type ranker struct {
	sorter sorter[rowKey]
	values []float64
}

// rowKey is a row with the half of its 64-bit key that is not being sorted by.
type rowKey struct{ row, half uint32 }

func (r *ranker) rank(vectors [][]float64, feature int) column {
	items := r.sorter.reset(len(vectors))
	for row, x := range vectors {
		key := toKey(x[feature])
		items[row] = keyed[rowKey]{uint32(key), rowKey{uint32(row), uint32(key >> 32)}}
	}
	items = r.sorter.sort(math.MaxUint32)
	for i := range items {
		e := &items[i]
		e.key, e.item.half = e.item.half, e.key
	}
	ranks, values := make([]uint32, len(vectors)), r.values[:0]
	for _, e := range r.sorter.sort(math.MaxUint32) {
		if v := fromKey(uint64(e.key)<<32 | uint64(e.item.half)); len(values) == 0 || v > values[len(values)-1] {
			values = append(values, v)
		}
		ranks[e.item.row] = uint32(len(values) - 1)
	}
	r.values = values
	return column{values: slices.Clone(values), ranks: ranks}
}

const signBit = 1 << 63

// toKey maps numbers to integers in the same order, and fromKey maps them back.
func toKey(v float64) uint64 {
	b := math.Float64bits(v)
	return b ^ (uint64(int64(b)>>63) | signBit)
}

func fromKey(key uint64) float64 {
	return math.Float64frombits(key ^ (uint64(int64(^key)>>63) | signBit))
}
