package trees

import (
	"math"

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

// residuals is the targets of a node, centred and weighted.
type residuals struct {
	quads []quad  // the first four outputs of every sample, then the next four
	unit  float64 // in which they are counted, so that no square vanishes
	mean  []float64
	norms []float64 // |L|² after each sample
	side  []int32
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
	r.quads = scratch.Resize(r.quads, (len(r.mean)+3)/4*n)
	clear(r.quads[len(r.quads)-n:])
	for i := range samples {
		samples[i].class = int32(i)
		scale := float64(samples[i].weight) / r.unit
		for k, v := range s.targets[samples[i].row] {
			r.quads[k>>2*n+i][k&3] = (v - r.mean[k]) * scale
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

// scanTargets is scan for regression.
func (s *splitter) scanTargets(counts []keyed[count]) (at int, best float64) {
	r, n := &s.residuals, len(counts)
	r.norms = scratch.Resize(r.norms, n-1)
	clear(r.norms)
	for from := 0; from < len(r.quads); from += n {
		addRunningNorms(r.norms, r.quads[from:from+n], counts)
	}
	var left int64
	best = -1
	for i, norm := range r.norms {
		left += int64(counts[i].item.weight)
		right := s.weight - left
		p := norm / float64(left*right)
		if bit(p > best)&bit(counts[i].key != counts[i+1].key) != 0 && min(left, right) >= s.minLeaf {
			at, best = i, p
		}
	}
	if best < 0 {
		return 0, 0
	}
	return at, max(best*float64(s.weight), noGain)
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

// targetPurity returns the gain of the cut at a rank, or 0 if a side is too small.
// Every sample has the weight 1.
func (s *splitter) targetPurity(rank uint32) float64 {
	r, n := &s.residuals, len(s.samples)
	r.side = scratch.Resize(r.side, n)
	left, right := 0, n-1
	for i, at := range s.ranks {
		r.side[left], r.side[right] = int32(i), int32(i)
		left, right = left+bit(at <= rank), right-bit(at > rank)
	}
	// The two sides have opposite sums, so the smaller will do.
	side := r.side[:left]
	if left > n-left {
		side = r.side[left:]
	}
	if int64(len(side)) < s.minLeaf {
		return 0
	}
	var norm float64
	for from := 0; from < len(r.quads); from += n {
		norm += normOfSum(r.quads[from:from+n], side)
	}
	return max(norm*float64(n)/(float64(left)*float64(n-left)), noGain)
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
