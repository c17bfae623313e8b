package dtw

import (
	"cmp"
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
	outlines [][]outline
	model    int // the series against which to check a query's format
	opt      Options
	searches scratch.Pool[search]
}

// search is the memory of one query.
type search struct {
	Workspace
	candidates []Neighbor // with lower bounds for distances
}

// NewIndex returns an index of copies of the series, which may differ in length.
func NewIndex(series []emg.Signal, opt Options) (*Index, error) {
	if err := validateAll(series, &opt); err != nil {
		return nil, err
	}
	x := &Index{model: firstWithRate(series), opt: opt.clone()}
	var l bounder
	l.configure(&opt)
	for _, s := range series {
		x.series = append(x.series, s.Clone())
		x.outlines = append(x.outlines, l.outlines(nil, s, blockFor(s)))
	}
	return x, nil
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
// It bounds each distance by LB_Kim and by LB_Keogh over blocks of samples, in
// both directions. It then takes the series in the order of their bounds,
// abandons each as soon as it cannot be among the k, and stops at the first
// bound that cannot.
func (x *Index) Nearest(dst []Neighbor, query emg.Signal, k int) ([]Neighbor, error) {
	if x.Len() == 0 {
		return nil, fmt.Errorf("%w: the index has no series; make it with NewIndex", emg.ErrConfig)
	}
	if k < 1 {
		return nil, fmt.Errorf("%w: k is %d; ask for at least one neighbour", emg.ErrConfig, k)
	}
	s := x.searches.Get()
	defer x.searches.Put(s)
	if err := x.rank(s, query); err != nil {
		return nil, err
	}

	dst, opt := dst[:0], x.opt
	for _, c := range s.candidates {
		if opt.Bound > 0 && c.Distance > opt.Bound {
			break
		}
		var err error
		if c.Distance, err = s.Distance(query, x.series[c.Index], opt); err != nil {
			return nil, fmt.Errorf("series %d: %w", c.Index, err)
		}
		at, _ := slices.BinarySearchFunc(dst, c, compareNeighbors)
		if at == k || math.IsInf(c.Distance, 1) {
			continue
		}
		if dst = slices.Insert(dst[:min(len(dst), k-1)], at, c); len(dst) == k {
			opt.Bound = max(dst[k-1].Distance, math.SmallestNonzeroFloat64)
		}
	}
	return dst, nil
}

// rank checks a query and sorts the series by their lower bounds.
func (x *Index) rank(s *search, query emg.Signal) error {
	if err := s.admit(query, x.series[x.model], &x.opt); err != nil {
		return fmt.Errorf("the query and series %d: %w", x.model, err)
	}
	l := &s.bounder
	l.configure(&x.opt)
	l.a = l.outlines(l.a, query, blockFor(query))
	s.candidates = s.candidates[:0]
	for i, outlines := range x.outlines {
		err := l.lay(query.Len(), outlines[0].samples)
		if err == nil {
			s.candidates = append(s.candidates, Neighbor{i, l.bound(l.a, outlines, (*bounder).strongest)})
			err = l.costErr
		}
		if err != nil {
			return fmt.Errorf("series %d: %w", i, err)
		}
	}
	slices.SortFunc(s.candidates, compareNeighbors)
	return nil
}

// strongest is the greatest of the leastCosts.
func (l *bounder) strongest(a, b *outline) float64 {
	if l.opt.CostFunc != nil {
		return l.kim(a, b)
	}
	return max(l.kim(a, b), l.keoghRows(a, b), l.keoghColumns(a, b))
}
