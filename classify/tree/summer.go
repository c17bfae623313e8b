package tree

import (
	"context"

	"github.com/semg-go/semg/classify/tree/internal/gradsum"
	"github.com/semg-go/semg/internal/parallel"
)

// A summer builds histograms on several cores.
type summer struct {
	bins  *binned
	cores int
	parts []gradsum.Histogram // for the cores after the first
}

// rowsPerCore is the fewest rows that repay a histogram of their own.
const rowsPerCore = 1 << 13

// build sets h to the histogram of some rows.
func (s *summer) build(ctx context.Context, h gradsum.Histogram, gradients []gradsum.Gradient, rows []int32) error {
	jobs := max(1, min(s.cores, len(rows)/rowsPerCore))
	for len(s.parts) < jobs-1 {
		s.parts = append(s.parts, make(gradsum.Histogram, len(h)))
	}
	size := (len(rows) + jobs - 1) / jobs
	err := parallel.For(ctx, jobs, jobs, nil, func(_, i int) error {
		part := h
		if i > 0 {
			part = s.parts[i-1]
		}
		clear(part)
		part.AddRows(s.bins.rows, gradients, rows[i*size:min(len(rows), (i+1)*size)])
		return nil
	})
	for _, part := range s.parts[:jobs-1] {
		h.AddScaled(1, part)
	}
	return err
}
