// Package trees grows and runs the decision trees of packages classify/tree and
// regress, whose configurations document the settings.
package trees

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Data is a valid training set. It has Classes or Targets.
type Data struct {
	Vectors    [][]float64
	Classes    []int32 // of each vector, from 0 to below ClassCount
	ClassCount int
	Targets    [][]float64 // of each vector
}

// Ensemble is trees whose leaves are added up.
type Ensemble struct {
	Trees       [][]Node  // each has its root first
	Importances []float64 // one for each feature
	// Leaves, if there are any, has rows of one value for each output. A vote then
	// names a row, which it adds to all the outputs. The trees of a regression
	// forest share these rows, since most leaves hold a single example.
	Leaves []float64
}

// A Node is a test or a vote. A test sends a vector to node Next of its tree if
// the feature is at most Value, and otherwise to Next+1. A vote adds Value to an
// output. A leaf is a chain of votes, linked by Next and ended by 0.
type Node struct {
	Value   float64
	Feature int32 // in a vote, the complement of the output's index
	Next    int32
}

func vote(output int32, value float64) Node { return Node{Value: value, Feature: ^output} }

// Sum sets sums to the sum of the leaves that x reaches.
func (e *Ensemble) Sum(sums, x []float64) {
	clear(sums)
	for trees := range slices.Chunk(e.Trees, lanes) {
		e.addVotes(sums, trees, x)
	}
}

// lanes is the number of trees that are descended side by side, so that their
// waits for memory overlap.
const lanes = 16

// addVotes adds to sums the leaves that x reaches in at most lanes trees.
func (e *Ensemble) addVotes(sums []float64, trees [][]Node, x []float64) {
	var at [lanes]*Node
	for i, tree := range trees {
		at[i] = &tree[0]
	}
	for moved := true; moved; {
		moved = false
		for i, tree := range trees {
			if n := at[i]; n.Feature >= 0 {
				at[i] = &tree[int(n.Next)+bit(x[n.Feature] > n.Value)]
				moved = true
			}
		}
	}
	if len(e.Leaves) > 0 {
		for _, n := range at[:len(trees)] {
			floats.Add(sums, e.Leaves[int(^n.Feature)*len(sums):][:len(sums)])
		}
		return
	}
	for i, tree := range trees {
		for n := at[i]; ; n = &tree[n.Next] {
			sums[^n.Feature] += n.Value
			if n.Next == 0 {
				break
			}
		}
	}
}

// bit is 1 for true. It compiles without a branch, which the loops that use it
// could not predict.
func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// Normalize scales values that are not negative to sum to 1, unless all are 0.
func Normalize(x []float64) {
	var sum float64
	for _, v := range x {
		sum += v
	}
	if sum > 0 {
		for i := range x {
			x[i] /= sum
		}
	}
}
