package neighbor

import (
	"cmp"
	"slices"
)

// Groups divides the positions of a list of vectors by equal value.
type Groups struct {
	members []int // group after group
	starts  []int // where each group begins in members, and then the end
}

// Distinct groups equal vectors, none of which may be empty. The groups are in
// lexical order of their value.
func Distinct(vectors [][]float64) Groups {
	// The first column settles most comparisons without a visit to the vectors.
	items := make([]keyed, len(vectors))
	for i, x := range vectors {
		items[i] = keyed{x[0], i}
	}
	compare := func(a, b keyed) int {
		if a.key != b.key {
			return cmp.Compare(a.key, b.key)
		}
		return slices.Compare(vectors[a.at], vectors[b.at])
	}
	slices.SortFunc(items, func(a, b keyed) int { return cmp.Or(compare(a, b), a.at-b.at) })
	g := Groups{members: make([]int, len(items))}
	for i, item := range items {
		if g.members[i] = item.at; i == 0 || compare(item, items[i-1]) != 0 {
			g.starts = append(g.starts, i)
		}
	}
	g.starts = append(g.starts, len(vectors))
	return g
}

// Len returns the number of groups.
func (g Groups) Len() int { return len(g.starts) - 1 }

// Members returns the positions in group i, in ascending order.
func (g Groups) Members(i int) []int { return g.members[g.starts[i]:g.starts[i+1]] }

// Values returns one of the vectors for each group, without copying it.
func (g Groups) Values(vectors [][]float64) [][]float64 {
	values := make([][]float64, g.Len())
	for i := range values {
		values[i] = vectors[g.Members(i)[0]]
	}
	return values
}

// reorder returns the groups in the given order.
func (g Groups) reorder(order []int) Groups {
	out := Groups{members: make([]int, 0, len(g.members)), starts: make([]int, 1, len(g.starts))}
	for _, i := range order {
		out.members = append(out.members, g.Members(i)...)
		out.starts = append(out.starts, len(out.members))
	}
	return out
}
