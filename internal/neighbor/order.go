package neighbor

import (
	"cmp"
	"context"
	"math/bits"
	"slices"
)

// keyed is the position of a vector, and its value in the column being split.
type keyed struct {
	key float64
	at  int
}

// treeOrder returns the positions of the vectors in the order of a k-d tree that
// splits at powers of two, so that each aligned run of 16, 256, ... is a subtree.
func treeOrder(ctx context.Context, vectors [][]float64) ([]int, error) {
	items := make([]keyed, len(vectors))
	for i := range items {
		items[i].at = i
	}
	s := splitter{vectors, make([]float64, len(vectors[0])), make([]float64, len(vectors[0]))}
	if err := s.split(ctx, items); err != nil {
		return nil, err
	}
	order := make([]int, len(items))
	for i, item := range items {
		order[i] = item.at
	}
	return order, nil
}

type splitter struct {
	vectors       [][]float64
	sums, squares []float64
}

func (s splitter) split(ctx context.Context, items []keyed) error {
	if err := ctx.Err(); err != nil || len(items) <= lanes {
		return err
	}
	column := s.widest(items)
	for i, item := range items {
		items[i].key = s.vectors[item.at][column]
	}
	cut := 1 << (bits.Len(uint(len(items)-1)) - 1)
	selectLowest(items, cut)
	if err := s.split(ctx, items[:cut]); err != nil {
		return err
	}
	return s.split(ctx, items[cut:])
}

// widest returns the column of greatest variance in a sample of the items.
func (s splitter) widest(items []keyed) int {
	const sample = 128
	clear(s.sums)
	clear(s.squares)
	origin, n := s.vectors[items[0].at], 0.0
	for i := 0; i < len(items); i += 1 + len(items)/sample {
		for j, v := range s.vectors[items[i].at] {
			v -= origin[j]
			s.sums[j] += v
			s.squares[j] += v * v
		}
		n++
	}
	column := 0
	for j, sum := range s.sums {
		if s.squares[j] -= sum * sum / n; s.squares[j] > s.squares[column] {
			column = j
		}
	}
	return column
}

// selectLowest moves the n lowest keys to the front, by Hoare's method. After a
// run of bad pivots it sorts what is left, which bounds the time.
func selectLowest(items []keyed, n int) {
	for tries := 2 * bits.Len(uint(len(items))); n > 0 && n < len(items); tries-- {
		if tries == 0 {
			slices.SortFunc(items, func(a, b keyed) int { return cmp.Compare(a.key, b.key) })
			return
		}
		i, j := 0, len(items)-1
		a, b, c := items[i].key, items[j/2].key, items[j].key
		pivot := max(min(a, b), min(max(a, b), c))
		for i <= j {
			for items[i].key < pivot {
				i++
			}
			for items[j].key > pivot {
				j--
			}
			if i <= j {
				items[i], items[j] = items[j], items[i]
				i, j = i+1, j-1
			}
		}
		if n < i {
			items = items[:j+1]
		} else {
			items, n = items[i:], n-i
		}
	}
}
