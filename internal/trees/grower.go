package trees

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/parallel"
	"github.com/semg-go/semg/internal/scratch"
)

// rules say how a tree grows.
type rules struct {
	kind                  Kind
	maxDepth, maxFeatures int
	minSplit, minLeaf     int64
}

// A count is a number of examples that are all of one class.
type count struct{ class, weight int32 }

// A sample is a row of the table and the times that it was drawn. Its class is
// numbered among those of the node that it has reached.
type sample struct {
	row int32
	count
}

// A branch is a node yet to be grown, which owns a span of the samples.
type branch struct {
	start, end, depth int
	classes           int    // those of the samples are numbered below this
	link              *int32 // where to note the index of its fork, if it is split
}

func (b branch) size() int { return b.end - b.start }

// A fork is a node that was split.
type fork struct {
	threshold, gain float64
	feature         int32
	children        [2]int32 // indices of forks, or 0 for leaves
}

// A grower grows trees, one after another.
//
// A split reorders the span of its node into those of its children, and is filed
// under the index at which they meet. No two splits share that index, and a node
// seeds its draws from its span. So branches can grow in any order, or at once.
type grower struct {
	*table
	rules
	seed      uint64
	samples   []sample
	forks     []fork
	presorted presorted
	splitters []*splitter // one for each core
	nodes     []Node
	weights   []int32   // for each class; zero between leaves
	means     []float64 // see targetLeaf
}

// grown is a finished tree.
type grown struct {
	nodes       []Node
	importances []float64
	means       []float64
}

func newGrower(t *table, r rules, cores int) *grower {
	g := &grower{
		table:   t,
		rules:   r,
		samples: make([]sample, t.rows),
		forks:   make([]fork, t.rows),
		weights: make([]int32, t.classCount),
	}
	for range cores {
		g.splitters = append(g.splitters, newSplitter(t, r))
	}
	return g
}

// smallBranch is the most samples that one job grows all the way to the leaves.
const smallBranch = 1 << 12

// grow returns a new tree.
func (g *grower) grow(ctx context.Context, seed uint64, progress emg.Progress) (grown, error) {
	g.draw(seed)
	g.presort()
	var root int32
	var mu sync.Mutex
	settled := 0
	settle := func(b branch) {
		mu.Lock()
		defer mu.Unlock()
		settled += b.size()
		progress.Report(settled, len(g.samples))
	}
	for level := []branch{{end: len(g.samples), classes: g.classCount, link: &root}}; len(level) > 0; {
		next := make([]branch, 2*len(level))
		err := parallel.For(ctx, len(level), min(len(level), len(g.splitters)), nil, func(worker, i int) error {
			s, b := g.splitters[worker], level[i]
			if b.size() <= smallBranch {
				g.finish(s, b)
			} else if children, ok := g.split(s, b); ok {
				copy(next[2*i:], children[:])
				return nil
			}
			settle(b)
			return nil
		})
		if err != nil {
			return grown{}, err
		}
		level = slices.DeleteFunc(next, func(b branch) bool { return b.size() == 0 })
	}
	return g.flatten(root), nil
}

// draw chooses the samples of a new tree.
func (g *grower) draw(seed uint64) {
	rng := rand.New(rand.NewPCG(seed, 0))
	g.seed = rng.Uint64()
	g.samples = scratch.Resize(g.samples, g.rows)
	for row := range g.samples {
		g.samples[row] = sample{int32(row), count{weight: int32(bit(g.kind != Bagged))}}
	}
	for row, class := range g.classes {
		g.samples[row].class = class
	}
	if g.kind == Bagged {
		for range g.samples {
			g.samples[rng.IntN(len(g.samples))].weight++
		}
		g.samples = slices.DeleteFunc(g.samples, func(s sample) bool { return s.weight == 0 })
	}
}

// finish grows a branch to its leaves. It calls itself for the smaller child
// only, so the stack stays shallow however deep the tree.
func (g *grower) finish(s *splitter, b branch) {
	for {
		children, ok := g.split(s, b)
		if !ok {
			return
		}
		smaller := bit(children[1].size() < children[0].size())
		g.finish(s, children[smaller])
		b = children[1-smaller]
	}
}

// split divides a branch in two, unless it is a leaf.
func (g *grower) split(s *splitter, b branch) (children [2]branch, ok bool) {
	if b.size() < 2 || b.depth >= g.maxDepth {
		return children, false
	}
	s.source.Seed(g.seed, uint64(b.start)<<32|uint64(b.end))
	s.start = b.start
	f, left := s.split(g.samples[b.start:b.end], b.classes)
	if left == 0 {
		return children, false
	}
	middle := b.start + left
	g.forks[middle], *b.link = f, int32(middle)
	links := &g.forks[middle].children
	return [2]branch{
		{b.start, middle, b.depth + 1, len(s.totals), &links[0]},
		{middle, b.end, b.depth + 1, len(s.totals), &links[1]},
	}, true
}

// flatten lays the grown tree out depth first, and sums its gains.
func (g *grower) flatten(root int32) grown {
	type visit struct{ start, end, fork, node int32 }
	importances := make([]float64, len(g.columns))
	g.nodes, g.means = append(g.nodes[:0], Node{}), nil
	for stack := []visit{{end: int32(len(g.samples)), fork: root}}; len(stack) > 0; {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if v.fork == 0 {
			leaf := g.leaf(g.samples[v.start:v.end])
			g.nodes[v.node] = leaf
			continue
		}
		f, next := g.forks[v.fork], int32(len(g.nodes))
		importances[f.feature] += f.gain
		g.nodes[v.node] = Node{Value: f.threshold, Feature: f.feature, Next: next}
		g.nodes = append(g.nodes, Node{}, Node{})
		stack = append(stack, visit{v.fork, v.end, f.children[1], next + 1}, visit{v.start, v.fork, f.children[0], next})
	}
	Normalize(importances)
	return grown{slices.Clone(g.nodes), importances, g.means}
}

// leaf returns the first vote of a leaf, and appends any others to the nodes.
func (g *grower) leaf(samples []sample) Node {
	if g.targets != nil {
		return g.targetLeaf(samples)
	}
	var total int32
	for _, s := range samples {
		g.weights[g.classes[s.row]] += s.weight
		total += s.weight
	}
	var first Node
	for rest, i := total, 0; rest > 0; i++ {
		class := g.classes[samples[i].row]
		weight := g.weights[class]
		if weight == 0 {
			continue
		}
		v := vote(class, float64(weight)/float64(total))
		if rest < total {
			v.Next = int32(len(g.nodes))
			g.nodes = append(g.nodes, first)
		}
		first, g.weights[class] = v, 0
		rest -= weight
	}
	return first
}
