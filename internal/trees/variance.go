package trees

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/internal/scratch"
)

// This file has what a regression tree does differently. A split lowers the squared
// error, summed over the outputs. With the node's targets centred, and L their sum
// over the l examples on the left and r on the right, the error falls by
//
//	|L|² (l + r) / (l r)

// A quad is four outputs, whose sums stay in registers.
type quad [4]float64

// residuals is the targets of a node, centred and weighted. The outputs are in order of
// falling error, so that the first few mostly show whether a feature can win.
type residuals struct {
	quads []quad    // the first four outputs of every sample, then the next four
	later []float64 // for each four, the squared error of those after: the most that they can gain
	unit  float64   // in which they are counted, so that no square vanishes

	mean, errors []float64
	order        []int
	norms, sizes []float64 // |L|² and l r after each sample
	side         []int32
}

// noGain is the purity of a cut that gains nothing. It is still taken, since the
// cuts below it may gain.
const noGain = math.SmallestNonzeroFloat64

// enterTargets is enter for regression. It numbers each sample as a class of its own,
// and reports whether their targets differ.
func (s *splitter) enterTargets(samples []sample) bool {
	r, n := &s.residuals, len(samples)
	s.samples, s.ranks = samples, scratch.Resize(s.ranks, n)
	r.mean = scratch.Resize(r.mean, len(s.targets[0]))
	if s.weight, r.unit = meanTarget(r.mean, s.targets, samples); r.unit < 1e-300 {
		return false
	}
	r.errors, r.order = scratch.Resize(r.errors, len(r.mean)), r.order[:0]
	clear(r.errors)
	for i := range samples {
		samples[i].class = int32(i)
		for k, v := range s.targets[samples[i].row] {
			d := (v - r.mean[k]) * (1 / r.unit)
			r.errors[k] += float64(float64(samples[i].weight) * d * d)
		}
	}
	for k := range r.mean {
		r.order = append(r.order, k)
	}
	slices.SortStableFunc(r.order, func(a, b int) int { return bit(r.errors[a] < r.errors[b]) - bit(r.errors[a] > r.errors[b]) })
	r.later = scratch.Resize(r.later, (len(r.mean)+3)/4)
	for at, sum := len(r.order)-1, 0.0; at >= 0; at-- {
		if at%4 == 3 || at == len(r.order)-1 {
			r.later[at/4] = sum
		}
		sum += r.errors[r.order[at]]
	}
	r.quads = scratch.Resize(r.quads, len(r.later)*n)
	clear(r.quads[len(r.quads)-n:])
	for i, e := range samples {
		y, scale := s.targets[e.row], float64(e.weight)/r.unit
		for at, k := range r.order {
			r.quads[at>>2*n+i][at&3] = (y[k] - r.mean[k]) * scale
		}
	}
	return true
}

// meanTarget sets mean to that of the samples' targets. It returns their weight, and
// about how far they lie from the first: 0 if all are equal.
func meanTarget(mean []float64, targets [][]float64, samples []sample) (weight int64, reach float64) {
	clear(mean)
	first := targets[samples[0].row][:len(mean)]
	for _, e := range samples {
		weight += int64(e.weight)
		for k, v := range targets[e.row][:len(mean)] {
			d := v - first[k]
			mean[k] += float64(float64(e.weight) * d)
			reach += math.Abs(d)
		}
	}
	for k, v := range first {
		mean[k] = v + mean[k]/float64(weight)
	}
	return weight, reach
}

// scanTargets is scan for regression. It finds no cut unless one gains more than s.toBeat.
func (s *splitter) scanTargets(counts []keyed[count]) (at int, best float64) {
	r, n, weight := &s.residuals, len(counts), float64(s.weight)
	r.norms, r.sizes = scratch.Resize(r.norms, n-1), scratch.Resize(r.sizes, n-1)
	clear(r.norms)
	setSizes(r.sizes, counts, s.weight)
	for i, later := range r.later {
		addRunningNorms(r.norms, r.quads[i*n:][:n], counts)
		if s.toBeat > later && !anyAbove(r.norms, r.sizes, (s.toBeat-later)/weight) {
			return 0, 0
		}
	}
	var left int64
	best = -1
	for i, norm := range r.norms {
		left += int64(counts[i].item.weight)
		if norm > best*r.sizes[i] && counts[i].key != counts[i+1].key && min(left, s.weight-left) >= s.minLeaf {
			at, best = i, norm/r.sizes[i]
		}
	}
	if best < 0 {
		return 0, 0
	}
	return at, max(best*weight, noGain)
}

// setSizes sets the product of the weights of the two sides after each of counts.
//
//go:noinline
func setSizes(sizes []float64, counts []keyed[count], weight int64) {
	var left int64
	for i, e := range counts[:len(sizes)] {
		left += int64(e.item.weight)
		sizes[i] = float64(left * (weight - left))
	}
}

//go:noinline
func anyAbove(norms, sizes []float64, ratio float64) bool {
	for i, size := range sizes[:len(norms)] {
		if norms[i] > ratio*size {
			return true
		}
	}
	return false
}

// addRunningNorms adds to each norm the square of the sum of the quads so far, in
// the order of counts. The conversions forbid fused arithmetic, as in purity.
//
//go:noinline
func addRunningNorms(norms []float64, quads []quad, counts []keyed[count]) {
	var a, b, c, d float64
	for i, e := range counts[:len(norms)] {
		q := &quads[e.item.class]
		a, b, c, d = a+q[0], b+q[1], c+q[2], d+q[3]
		norms[i] += (float64(a*a) + float64(b*b)) + (float64(c*c) + float64(d*d))
	}
}

// targetPurity returns the gain of the cut at a rank, or 0 if a side is too small or
// it cannot reach s.toBeat. Every sample has the weight 1.
func (s *splitter) targetPurity(rank uint32) float64 {
	r, n := &s.residuals, len(s.samples)
	r.side = scratch.Resize(r.side, n)
	left := partitionIndices(r.side, s.ranks, rank)
	// The two sides have opposite sums, so the smaller will do.
	side := r.side[:left]
	if left > n-left {
		side = r.side[left:]
	}
	if int64(len(side)) < s.minLeaf {
		return 0
	}
	gain, factor := 0.0, float64(n)/(float64(left)*float64(n-left))
	for i, later := range r.later {
		if gain += float64(factor * normOfSum(r.quads[i*n:][:n], side)); gain+later < s.toBeat {
			return 0
		}
	}
	return max(gain, noGain)
}

// partitionIndices lists the indices of the ranks up to one, and then the others. It
// returns the number of the first.
//
//go:noinline
func partitionIndices(indices []int32, ranks []uint32, rank uint32) (left int) {
	last := len(ranks) - 1
	for i, r := range ranks {
		indices[left], indices[last-i+left] = int32(i), int32(i)
		left += bit(r <= rank)
	}
	return left
}

//go:noinline
func normOfSum(quads []quad, indices []int32) float64 {
	var a, b, c, d float64
	for _, i := range indices {
		q := &quads[i]
		a, b, c, d = a+q[0], b+q[1], c+q[2], d+q[3]
	}
	return (float64(a*a) + float64(b*b)) + (float64(c*c) + float64(d*d))
}

// targetLeaf returns a vote for the row of a leaf's example. If its examples differ,
// the vote is for their mean, which is numbered after the rows.
func (g *grower) targetLeaf(samples []sample) Node {
	width, end := len(g.targets[0]), len(g.means)
	if len(samples) > 1 {
		g.means = append(g.means, make([]float64, width)...)
		if _, reach := meanTarget(g.means[end:], g.targets, samples); reach > 0 {
			return vote(int32(g.rows+end/width), 1)
		}
		g.means = g.means[:end]
	}
	return vote(samples[0].row, 1)
}

// shareLeaves returns the rows that the leaves of regression trees name, each
// divided by the number of trees, and renumbers the leaves to suit.
func (t *table) shareLeaves(trees []grown) (leaves []float64) {
	if t.targets == nil {
		return nil
	}
	width, shared := len(t.targets[0]), make([]int32, t.rows) // the vote for each row, or 0
	add := func(values []float64) int32 {
		leaves = append(leaves, values...)
		return ^int32(len(leaves)/width - 1)
	}
	for _, tree := range trees {
		for i, n := range tree.nodes {
			switch row := int(^n.Feature); {
			case row < 0:
			case row >= t.rows:
				tree.nodes[i].Feature = add(tree.means[(row-t.rows)*width:][:width])
			default:
				if shared[row] == 0 {
					shared[row] = add(t.targets[row])
				}
				tree.nodes[i].Feature = shared[row]
			}
		}
	}
	floats.Scale(1/float64(len(trees)), leaves)
	return leaves
}
