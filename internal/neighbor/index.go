package neighbor

import (
	"context"
	"slices"

	"github.com/semg-go/semg/internal/scratch"
)

// Metric is a way to measure the distance between two vectors.
type Metric int

// The metrics.
const (
	Squared   Metric = iota // sum of squared differences
	Manhattan               // sum of absolute differences
)

// Index holds a copy of some vectors. It is immutable and safe to share.
type Index struct {
	metric  Metric
	columns int
	groups  Groups // the positions that each distinct vector stands for
	// levels[0] is the distinct vectors. Item i of a later level is the box round
	// block i of the level before. An index that scans has one level.
	levels []level
}

// level is items in blocks. A block has a row of lanes values for each column,
// or for boxes two rows: the low ends, then the high ends.
type level struct {
	values []float64
	items  int
	size   int // values in a block
}

func newLevel(items, rows int) level {
	l := level{items: items, size: rows * lanes}
	l.values = scratch.Aligned[float64](nil, l.blocks()*l.size)
	return l
}

func (l *level) blocks() int { return (l.items + lanes - 1) / lanes }

func (l *level) block(b int) []float64 { return l.values[b*l.size:][:l.size] }

// filled returns how many lanes of a block hold an item.
func (l *level) filled(b int) int { return min(lanes, l.items-b*lanes) }

func (l *level) set(item, row int, v float64) { l.block(item / lanes)[row*lanes+item%lanes] = v }

// bounds returns the level of boxes round the blocks of l.
func (l *level) bounds(columns int) level {
	boxes, span := newLevel(l.blocks(), 2*columns), l.size/columns
	for b := range boxes.items {
		for j := range columns {
			rows := l.block(b)[j*span:][:span]
			boxes.set(b, 2*j, slices.Min(rows[:l.filled(b)]))
			boxes.set(b, 2*j+1, slices.Max(rows[span-lanes:][:l.filled(b)]))
		}
	}
	return boxes
}

// New indexes vectors, which must pass emg.ValidateVectors. It fails only if ctx
// ends. For n vectors it takes time in n log n and memory in n.
func New(ctx context.Context, vectors [][]float64, metric Metric) (*Index, error) {
	ix, err := newTree(ctx, vectors, metric)
	if err != nil {
		return nil, err
	}
	if !ix.prunes(vectors) {
		ix.levels = []level{ix.levels[0]}
	}
	return ix, nil
}

func newTree(ctx context.Context, vectors [][]float64, metric Metric) (*Index, error) {
	groups := Distinct(vectors)
	distinct := groups.Values(vectors)
	order, err := treeOrder(ctx, distinct)
	if err != nil {
		return nil, err
	}
	columns := len(vectors[0])
	top := newLevel(len(order), columns)
	for i, at := range order {
		for j, v := range distinct[at] {
			top.set(i, j, v)
		}
	}
	ix := &Index{metric: metric, columns: columns, groups: groups.reorder(order), levels: []level{top}}
	for top.blocks() > 1 {
		top = top.bounds(columns)
		ix.levels = append(ix.levels, top)
	}
	return ix, nil
}

// prunes reports whether searches round some of the vectors skip enough blocks
// to pay for the boxes, and for reading memory out of order.
func (ix *Index) prunes(vectors [][]float64) bool {
	const probes, neighbors, worthwhile = 16, 3, 0.7
	var s Searcher
	opened := 0
	for i := range probes {
		at := ix.groups.Members(i * ix.groups.Len() / probes)[0]
		s.Nearest(ix, vectors[at], neighbors)
		opened += s.opened
	}
	return float64(opened) < worthwhile*probes*float64(ix.levels[0].blocks())
}

// Len returns the number of vectors, counting repeats.
func (ix *Index) Len() int { return len(ix.groups.members) }

// Columns returns the length of the vectors.
func (ix *Index) Columns() int { return ix.columns }

// Vectors returns the vectors given to New, one after another.
func (ix *Index) Vectors() []float64 {
	values := make([]float64, ix.Len()*ix.columns)
	for item := range ix.groups.Len() {
		block := ix.levels[0].block(item / lanes)
		for _, at := range ix.groups.Members(item) {
			for j := range ix.columns {
				values[at*ix.columns+j] = block[j*lanes+item%lanes]
			}
		}
	}
	return values
}
