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

// Distinct groups equal vectors. The groups are in lexical order of their value.
func Distinct(vectors [][]float64) Groups {
	g := Groups{members: count(len(vectors))}
	slices.SortFunc(g.members, func(a, b int) int {
		return cmp.Or(slices.Compare(vectors[a], vectors[b]), a-b)
	})
	for i, m := range g.members {
		if i == 0 || !slices.Equal(vectors[m], vectors[g.members[i-1]]) {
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

// count returns 0, 1, ... n-1.
func count(n int) []int {
	s := make([]int, n)
	for i := range s {
		s[i] = i
	}
	return s
}
