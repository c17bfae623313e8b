package tree

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"runtime"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/parallel"
)

// Forest configures a random forest (Breiman, 2001): the mean of [CART] trees
// that each learn from a bootstrap sample as large as the set. An example that
// is drawn twice counts twice, also towards MinSplit and MinLeaf.
//
// The zero value has the defaults of scikit-learn's RandomForestClassifier.
type Forest struct {
	Trees    int // 0 means 100
	MaxDepth int // most splits from the root to a leaf; 0 means no bound
	MinSplit int // fewest examples in a node that is split; 0 means 2
	MinLeaf  int // fewest examples in a leaf; 0 means 1

	// MaxFeatures is the most features that a node draws to choose from, unless
	// all of those are constant there. 0 means the square root of their number,
	// rounded down.
	MaxFeatures int

	Seed     uint64       // makes every random choice
	Progress emg.Progress // counts trees
}

// maxTrees keeps a mistyped size from exhausting memory.
const maxTrees = 1 << 20

// Validate reports a field that is out of range.
func (f Forest) Validate() error {
	return cmp.Or(validateCount("Trees", f.Trees, maxTrees), f.tree().Validate())
}

// Train grows a forest on a set.
func (f Forest) Train(ctx context.Context, set classify.Set) (*Model, error) {
	return f.train(ctx, set, baggedTrees)
}

// ExtraTrees configures extremely randomised trees (Geurts, Ernst and Wehenkel,
// 2006). It has the fields of [Forest], but every tree learns from the whole
// set, and a node tries just one threshold for each feature that it draws,
// uniform over the feature's range there.
//
// The zero value has the defaults of scikit-learn's ExtraTreesClassifier.
type ExtraTrees Forest

// Validate reports a field that is out of range.
func (e ExtraTrees) Validate() error { return Forest(e).Validate() }

// Train grows the trees on a set.
func (e ExtraTrees) Train(ctx context.Context, set classify.Set) (*Model, error) {
	return Forest(e).train(ctx, set, randomTrees)
}

func (f Forest) tree() CART {
	return CART{MaxDepth: f.MaxDepth, MinSplit: f.MinSplit, MinLeaf: f.MinLeaf, MaxFeatures: f.MaxFeatures}
}

func (f Forest) train(ctx context.Context, set classify.Set, kind kind) (*Model, error) {
	if err := f.Validate(); err != nil {
		return nil, err
	}
	t, err := newTable(ctx, set)
	if err != nil {
		return nil, err
	}
	r := f.tree().rules(int(math.Sqrt(float64(len(t.columns)))))
	r.kind = kind

	trees := make([][]node, cmp.Or(f.Trees, 100))
	importances := make([][]float64, len(trees))
	growers := make([]*grower, parallel.Workers(len(trees)))
	for i := range growers {
		growers[i] = newGrower(t, r, coresEach(len(growers)))
	}
	seeds := drawSeeds(f.Seed, len(trees))
	err = parallel.For(ctx, len(trees), len(growers), f.Progress, func(worker, i int) (err error) {
		trees[i], importances[i], err = growers[worker].grow(ctx, seeds[i], nil)
		return err
	})
	if err != nil {
		return nil, err
	}
	m := &Model{labels: t.labels, importances: make([]float64, len(t.columns)), trees: trees}
	for _, shares := range importances {
		floats.Add(m.importances, shares)
	}
	normalize(m.importances)
	return m, nil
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
