package trees

import (
	"context"
	"math"

	"github.com/semg-go/semg/internal/parallel"
)

// binned is a table whose values are replaced by their bins, in two layouts.
type binned struct {
	// thresholds has, for each feature, the top of each bin but the last.
	thresholds [][]float64
	columns    [][]uint8 // for dividing rows by one feature
	rows       []uint8   // for summing a row into every feature's histogram
}

func newBinned(ctx context.Context, t *table, bins int) (*binned, error) {
	n, width := t.rows, len(t.columns)
	b := &binned{thresholds: make([][]float64, width), columns: make([][]uint8, width), rows: make([]uint8, n*width)}
	err := parallel.For(ctx, width, parallel.Workers(width), nil, func(_, feature int) error {
		b.columns[feature], b.thresholds[feature] = t.columns[feature].bin(bins)
		return nil
	})
	if err != nil {
		return nil, err
	}
	for row := range n {
		for feature, column := range b.columns {
			b.rows[row*width+feature] = column[row]
		}
	}
	return b, nil
}

// bin gives each value its own bin if there are enough, and otherwise starts one
// at each quantile. As in XGBoost, a bin reaches up to the start of the next.
func (c column) bin(bins int) (rows []uint8, thresholds []float64) {
	counts := make([]int32, len(c.values))
	for _, rank := range c.ranks {
		counts[rank]++
	}
	binOf := make([]uint8, len(c.values))
	var below, quantile int64
	for rank := 1; rank < len(c.values); rank++ {
		below += int64(counts[rank-1])
		if q := below * int64(bins) / int64(len(c.ranks)); q > quantile || len(c.values) <= bins {
			quantile = q
			thresholds = append(thresholds, math.Nextafter(c.values[rank], math.Inf(-1)))
		}
		binOf[rank] = uint8(len(thresholds))
	}
	rows = make([]uint8, len(c.ranks))
	for row, rank := range c.ranks {
		rows[row] = binOf[rank]
	}
	return rows, thresholds
}
