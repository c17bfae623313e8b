package dtw

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/scratch"
)

// blockFor returns the samples in a block of an index's outline of s. Sample by
// sample, LB_Keogh takes longer than the sweeps that it spares; in blocks of this
// size it takes a few percent of one.
func blockFor(s emg.Signal) int { return int(1.5 * math.Sqrt(float64(s.Len()))) }

// A Neighbor is a series of an [Index] and its distance from a query.
type Neighbor struct {
	Index    int // the series' position among those given to NewIndex
	Distance float64
}

func compareNeighbors(a, b Neighbor) int {
	if a.Distance != b.Distance {
		return cmp.Compare(a.Distance, b.Distance)
	}
	return a.Index - b.Index
}

// An Index finds the series that are nearest to a query. It is immutable and safe
// to share.
type Index struct {
	series   []emg.Signal
	screen   *screen     // nil if the options or the series rule it out
	outlines [][]outline // in place of the screen
	model    int         // the series against which to check a query's format
	opt      Options
	queries  scratch.Pool[query]
}

// query is the memory of one search.
type query struct {
	Workspace
	k          int
	skip       int        // a series to leave out, or -1
	nearest    []Neighbor // so far
	candidates []Neighbor // with lower bounds for distances
	screening
	refiller
}

// NewIndex returns an index of copies of the series, which may differ in length.
func NewIndex(series []emg.Signal, opt Options) (*Index, error) {
	if err := validateAll(series, &opt); err != nil {
		return nil, err
	}
	values := 0
	for _, s := range series {
		values += len(s.Data)
	}
	copies, packed := slices.Clone(series), scratch.Aligned[float64](nil, values)
	for i, s := range series {
		copies[i].Data, packed = packed[:copy(packed, s.Data)], packed[len(s.Data):]
	}
	return newIndex(copies, opt.clone()), nil
}

// newIndex keeps valid series and options without copying them.
func newIndex(series []emg.Signal, opt Options) *Index {
	x := &Index{series: series, model: firstWithRate(series), opt: opt}
	if x.screen = newScreen(series, &x.opt); x.screen == nil {
		var l bounder
		l.configure(&opt)
		for _, s := range series {
			x.outlines = append(x.outlines, l.outlines(nil, s, blockFor(s)))
		}
	}
	return x
}

// Len returns the number of series.
func (x *Index) Len() int {
	if x == nil {
		return 0
	}
	return len(x.series)
}

// Nearest puts in dst the k series with the least [Distance] from query, nearest
// first, and of equally near ones the earlier. There are fewer if the index has
// fewer, or fewer within the options' Bound. The result is, bit for bit, that of
// computing every distance. Once warm it allocates nothing.
//
// It takes the likeliest series first, passes over each whose lower bounds rule it
// out, and abandons a distance as soon as it cannot be among the k. A series to
// which a [StepPattern] leaves no path is not found.
func (x *Index) Nearest(dst []Neighbor, query emg.Signal, k int) ([]Neighbor, error) {
	if x.Len() == 0 {
		return nil, fmt.Errorf("%w: the index has no series; make it with NewIndex", emg.ErrConfig)
	}
	if k < 1 {
		return nil, fmt.Errorf("%w: k is %d; ask for at least one neighbour", emg.ErrConfig, k)
	}
	return x.nearest(dst, query, k, -1)
}

func (x *Index) nearest(dst []Neighbor, series emg.Signal, k, skip int) ([]Neighbor, error) {
	q := x.queries.Get()
	defer x.queries.Put(q)
	err := q.aim(series, &x.opt)
	if err == nil {
		_, err = q.problem.check(series, x.series[x.model])
	}
	if err != nil {
		return nil, fmt.Errorf("the query and series %d: %w", x.model, err)
	}
	q.k, q.skip, q.nearest = k, skip, q.nearest[:0]
	if x.screen != nil {
		err = x.screen.search(q, x.series)
	} else {
		err = x.searchOutlines(q)
	}
	if err != nil {
		return nil, err
	}
	return append(dst[:0], q.nearest...), nil
}

// try measures one series.
func (q *query) try(i int, series *emg.Signal) error {
	d, err := q.distance(&q.batcher.query, series, &q.batcher.opt)
	if err == nil {
		q.offer(Neighbor{i, d})
	} else if q.batcher.opt.Step == Symmetric1 || !errors.Is(err, ErrNoPath) {
		return fmt.Errorf("series %d: %w", i, err)
	}
	return nil
}

// offer keeps a series if it is among the k nearest so far, and tightens the bound.
func (q *query) offer(c Neighbor) {
	if c.Distance > math.MaxFloat64 {
		return
	}
	if at, _ := slices.BinarySearchFunc(q.nearest, c, compareNeighbors); at < q.k {
		if q.nearest = slices.Insert(q.nearest[:min(len(q.nearest), q.k-1)], at, c); len(q.nearest) == q.k {
			q.batcher.opt.Bound = max(q.nearest[q.k-1].Distance, math.SmallestNonzeroFloat64)
		}
	}
}

// searchOutlines takes the series one by one, in the order of their lower bounds.
func (x *Index) searchOutlines(q *query) error {
	l, series := &q.bounder, q.batcher.query
	l.configure(&x.opt)
	l.a = l.outlines(l.a, series, blockFor(series))
	q.candidates = q.candidates[:0]
	for i, outlines := range x.outlines {
		err := l.lay(series.Len(), outlines[0].samples)
		if err == nil && i != q.skip {
			q.candidates = append(q.candidates, Neighbor{i, l.bound(l.a, outlines, (*bounder).strongest)})
			err = l.costErr
		}
		if err != nil {
			return fmt.Errorf("series %d: %w", i, err)
		}
	}
	slices.SortFunc(q.candidates, compareNeighbors)
	for _, c := range q.candidates {
		if bound := q.batcher.opt.Bound; bound > 0 && c.Distance > bound {
			break
		}
		if err := q.try(c.Index, &x.series[c.Index]); err != nil {
			return err
		}
	}
	return nil
}

// strongest is the greatest of the leastCosts.
func (l *bounder) strongest(a, b *outline) float64 {
	if l.opt.CostFunc != nil {
		return l.kim(a, b)
	}
	return max(l.kim(a, b), l.keoghRows(a, b), l.keoghColumns(a, b))
}
