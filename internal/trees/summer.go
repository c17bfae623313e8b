package trees

import (
	"context"

	"github.com/semg-go/semg/internal/parallel"
	"github.com/semg-go/semg/internal/trees/internal/gradsum"
)

// A summer adds gradients up into histograms, on several cores.
type summer struct {
	bins     *binned
	cores    int
	partials []gradsum.Histogram // for the cores after the first
}

// rowsPerCore is the fewest rows that repay a histogram of their own.
const rowsPerCore = 1 << 13

// build sets h to the histogram of some rows.
func (s *summer) build(ctx context.Context, h gradsum.Histogram, gradients []gradsum.Gradient, rows []int32) error {
	jobs := max(1, min(s.cores, len(rows)/rowsPerCore))
	for len(s.partials) < jobs-1 {
		s.partials = append(s.partials, make(gradsum.Histogram, len(h)))
	}
	size := (len(rows) + jobs - 1) / jobs
	err := parallel.For(ctx, jobs, jobs, nil, func(_, i int) error {
		partial := h
		if i > 0 {
			partial = s.partials[i-1]
		}
		clear(partial)
		partial.AddRows(s.bins.rows, gradients, rows[i*size:min(len(rows), (i+1)*size)])
		return nil
	})
	for _, partial := range s.partials[:jobs-1] {
		h.AddScaled(1, partial)
	}
	return err
}
