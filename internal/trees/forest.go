package trees

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/parallel"
)

// Forest has the fields of tree.Forest and regress.Forest.
type Forest struct {
	Trees, MaxDepth, MinSplit, MinLeaf, MaxFeatures int

	Seed     uint64
	Progress emg.Progress
}

// Kind says which examples and thresholds a tree tries.
type Kind int

// The kinds.
const (
	Plain  Kind = iota // the whole set and the best thresholds
	Bagged             // a bootstrap sample and the best thresholds
	Random             // the whole set and random thresholds
)

// maxTrees keeps a mistyped size from exhausting memory.
const maxTrees = 1 << 20

// Validate reports a field that is out of range.
func (f Forest) Validate() error {
	return cmp.Or(
		validateCount("Trees", f.Trees, maxTrees),
		validateCount("MaxDepth", f.MaxDepth, math.MaxInt),
		validateCount("MinSplit", f.MinSplit, math.MaxInt),
		validateCount("MinLeaf", f.MinLeaf, math.MaxInt),
		validateCount("MaxFeatures", f.MaxFeatures, math.MaxInt),
	)
}

func validateCount(field string, n, most int) error {
	switch {
	case n < 0:
		return fmt.Errorf("%w: %s is %d; it must not be negative", emg.ErrConfig, field, n)
	case n > most:
		return fmt.Errorf("%w: %s is %d; use at most %d", emg.ErrConfig, field, n, most)
	}
	return nil
}

// rules fills in the defaults. That of MaxFeatures is all.
func (f Forest) rules(kind Kind) rules {
	return rules{
		kind:        kind,
		maxDepth:    cmp.Or(f.MaxDepth, math.MaxInt),
		minSplit:    int64(f.MinSplit),
		minLeaf:     int64(max(f.MinLeaf, 1)),
		maxFeatures: cmp.Or(f.MaxFeatures, math.MaxInt),
	}
}

// GrowOne grows one Plain tree. Progress counts the examples that have reached
// their leaves.
func (f Forest) GrowOne(ctx context.Context, data Data) (Ensemble, error) {
	t, err := newTable(ctx, data)
	if err != nil {
		return Ensemble{}, err
	}
	one, err := newGrower(t, f.rules(Plain), parallel.Workers(t.rows)).grow(ctx, f.Seed, f.Progress)
	if err != nil {
		return Ensemble{}, err
	}
	return Ensemble{[][]Node{one.nodes}, one.importances, t.shareLeaves([]grown{one})}, nil
}

// Grow grows the trees of a valid Forest.
func (f Forest) Grow(ctx context.Context, data Data, kind Kind) (Ensemble, error) {
	t, err := newTable(ctx, data)
	if err != nil {
		return Ensemble{}, err
	}
	all := make([]grown, cmp.Or(f.Trees, 100))
	growers := make([]*grower, parallel.Workers(len(all)))
	for i := range growers {
		growers[i] = newGrower(t, f.rules(kind), coresEach(len(growers)))
	}
	seeds := drawSeeds(f.Seed, len(all))
	err = parallel.For(ctx, len(all), len(growers), f.Progress, func(worker, i int) (err error) {
		all[i], err = growers[worker].grow(ctx, seeds[i], nil)
		return err
	})
	if err != nil {
		return Ensemble{}, err
	}
	e := Ensemble{Importances: make([]float64, len(t.columns)), Leaves: t.shareLeaves(all)}
	for _, tree := range all {
		e.Trees = append(e.Trees, tree.nodes)
		floats.Add(e.Importances, tree.importances)
	}
	Normalize(e.Importances)
	return e, nil
}

// coresEach shares the cores among some trees that grow at once.
func coresEach(trees int) int { return (runtime.GOMAXPROCS(0) + trees - 1) / trees }

// drawSeeds gives each of n trees a seed, so that they can grow in any order.
func drawSeeds(seed uint64, n int) []uint64 {
	source := rand.NewPCG(seed, 0)
	seeds := make([]uint64, n)
	for i := range seeds {
		seeds[i] = source.Uint64()
	}
	return seeds
}
