package barneshut

import (
	"context"
	"slices"

	"github.com/semg-go/semg/internal/cpu"
	"github.com/semg-go/semg/internal/parallel"
	"github.com/semg-go/semg/internal/scratch"
)

// Field is the workspace of [Field.Repel]. Its zero value is ready.
type Field struct {
	tree
	workers []worker
	totals  []float64 // by group
}

type worker struct {
	sources []source
	tile    tile
}

// Repel sets forces[i] to the sum over j of w² (points[i] - points[j]), where w is
// 1/(1 + their squared distance), and returns the sum of w over all i ≠ j. There
// must be a point. The result is the same on any number of cores, and the only
// error is that of ctx.
func (f *Field) Repel(ctx context.Context, forces, points []Point) (float64, error) {
	f.build(points)
	f.workers = scratch.Resize(f.workers, parallel.Workers(len(f.groups)))
	f.totals = scratch.Resize(f.totals, len(f.groups))
	err := parallel.For(ctx, len(f.groups), len(f.workers), nil, func(worker, i int) error {
		w, g := &f.workers[worker], &f.groups[i]
		w.sources = f.sources(w.sources[:0], &g.box)
		f.totals[i] = w.repel(forces, g.bodies)
		return nil
	})
	total := 0.0
	for _, t := range f.totals {
		total += t
	}
	return total, err
}

// repel applies the worker's sources to some bodies.
func (w *worker) repel(forces []Point, bodies []body) (total float64) {
	k, t := families[cpu.Active()], &w.tile
	for chunk := range slices.Chunk(bodies, k.lanes) {
		for i, b := range chunk {
			t[0][i], t[1][i], t[2][i] = b.at[0], b.at[1], b.at[2]
		}
		k.repel(&t[0][0], &w.sources[0].at[0], len(w.sources))
		for i, b := range chunk {
			forces[b.id] = Point{t[3][i], t[4][i], t[5][i]}
			total += float64(t[6][i]) - 1 // each body is among its own sources
		}
	}
	return total
}
