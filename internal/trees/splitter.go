package trees

import (
	"math/rand/v2"

	"github.com/semg-go/semg/internal/scratch"
)

// A splitter is the workspace that finds and applies the split of one node.
type splitter struct {
	columns []column
	targets [][]float64 // nil for classification
	rules
	presorted      presorted
	start          int      // of the node among the samples; set by the caller
	source         rand.PCG // seeded by the caller for each node
	rng            *rand.Rand
	features, deck []int32 // all in order, and as the node shuffles them

	// The node, with only the classes that it has.
	samples         []sample
	totals          []int64 // the weight of each class
	weight, squares int64   // the sum of the totals, and of their squares
	residuals       residuals
	toBeat          float64 // the purity of its best cut so far

	ranks   []uint32 // of the samples, in the feature being tried
	left    []int64  // the weight of each class below a threshold
	numbers []int32  // new numbers of classes
	cells   []int32  // weights by rank and class; zero between uses
	sorter  sorter[count]
	spare   []sample
}

// A cut is a way to split a node.
type cut struct {
	purity    float64 // 0 if there is no cut
	threshold float64
	rank      uint32 // samples of this rank or less go left
}

func newSplitter(t *table, r rules) *splitter {
	s := &splitter{columns: t.columns, targets: t.targets, rules: r, features: make([]int32, len(t.columns))}
	s.rng = rand.New(&s.source)
	for i := range s.features {
		s.features[i] = int32(i)
	}
	return s
}

// split moves the samples that go left to the front, and returns their number,
// which is 0 if the node is a leaf. Their classes are numbered below classes.
func (s *splitter) split(samples []sample, classes int) (f fork, left int) {
	if mixed := s.enter(samples, classes); !mixed || s.weight < s.minSplit || s.weight/2 < s.minLeaf {
		return fork{}, 0
	}
	feature, best := s.choose()
	if best.purity == 0 {
		return fork{}, 0
	}
	gain := max(0, best.purity-float64(s.squares)/float64(s.weight))
	if s.targets != nil {
		gain = best.purity * s.residuals.unit * s.residuals.unit
	}
	s.spare = scratch.Resize(s.spare, len(samples))
	left = partitionSamples(samples, s.spare, s.columns[feature].ranks, best.rank)
	if len(s.presorted.lists) > 0 {
		s.divideLists(left)
	}
	return fork{threshold: best.threshold, gain: gain, feature: feature}, left
}

// enter counts the classes of a node and renumbers them without gaps, so that
// the work on a node does not grow with the classes that it lacks. It reports
// whether there are several.
func (s *splitter) enter(samples []sample, classes int) bool {
	if s.targets != nil {
		return s.enterTargets(samples)
	}
	totals := scratch.Resize(s.totals, classes)
	countClasses(totals, samples)
	s.samples, s.weight, s.squares = samples, 0, 0
	numbers, kept := scratch.Resize(s.numbers, classes), 0
	for class, w := range totals {
		s.weight += w
		s.squares += w * w
		numbers[class], totals[kept] = int32(kept), w
		kept += bit(w > 0)
	}
	if kept > 1 && kept < classes {
		for i := range samples {
			samples[i].class = numbers[samples[i].class]
		}
	}
	s.numbers, s.totals, s.left = numbers, totals[:kept], scratch.Resize(s.left, kept)
	s.ranks = scratch.Resize(s.ranks, len(samples))
	return kept > 1
}

// choose returns the best cut among features drawn without replacement. As in
// scikit-learn, a constant feature uses up a draw, but drawing goes on until
// one varies.
func (s *splitter) choose() (feature int32, best cut) {
	s.deck = append(s.deck[:0], s.features...)
	varied := false
	for i := 0; i < len(s.deck) && (i < s.maxFeatures || !varied); i++ {
		j := i + s.rng.IntN(len(s.deck)-i)
		drawn := s.deck[j]
		s.deck[j] = s.deck[i]
		s.toBeat = best.purity
		c, varies := s.try(int(drawn))
		if !varies {
			continue
		}
		varied = true
		if c.purity > best.purity {
			feature, best = drawn, c
		}
		if len(s.samples) == 2 { // every feature that varies divides them alike
			break
		}
	}
	return feature, best
}

// try returns the cut of one feature, and whether the feature varies in the node.
func (s *splitter) try(feature int) (c cut, varies bool) {
	col := &s.columns[feature]
	if len(s.presorted.lists) > 0 {
		list := s.list(feature)
		if list[0].key == list[len(list)-1].key {
			return cut{}, false
		}
		return s.bestCut(col.values, 0, list), true
	}
	switch low, high := gather(s.ranks, col.ranks, s.samples); {
	case low == high:
		return cut{}, false
	case s.kind == Random:
		return s.randomCut(col.values, low, high), true
	default:
		return s.bestCut(col.values, low, s.order(low, high)), true
	}
}

// purity is the weight of a node less the weighted Gini impurity of its two
// sides, given each side's weight and sum of squared class weights. It is
// positive. The conversions forbid fused arithmetic, so that ties fall the same
// way on every processor.
func purity(left, leftSquares, right, rightSquares int64) float64 {
	l, r := float64(left), float64(right)
	return (float64(float64(leftSquares)*r) + float64(float64(rightSquares)*l)) / (l * r)
}

// bestCut tries every gap between sorted ranks, counted from low. Ties go to the lowest.
func (s *splitter) bestCut(values []float64, low uint32, counts []keyed[count]) cut {
	at, best := s.scan(counts)
	if best <= s.toBeat {
		return cut{}
	}
	rank := low + counts[at].key
	return cut{best, between(values[rank], values[low+counts[at+1].key], 0.5), rank}
}

// scan moves sorted counts to the left side one by one, and returns the last to
// move before the best cut.
func (s *splitter) scan(counts []keyed[count]) (at int, best float64) {
	if s.targets != nil {
		return s.scanTargets(counts)
	}
	lefts := s.left
	totals := s.totals[:len(lefts)]
	clear(lefts)
	var left, leftSquares int64
	rightSquares := s.squares
	for i, e := range counts[:len(counts)-1] {
		w := int64(e.item.weight)
		step := 2*lefts[e.item.class] + w
		lefts[e.item.class] += w
		left += w
		leftSquares += w * step
		rightSquares += w * (step - 2*totals[e.item.class])
		right := s.weight - left
		p := purity(left, leftSquares, right, rightSquares)
		if bit(p > best)&bit(e.key != counts[i+1].key) != 0 && min(left, right) >= s.minLeaf {
			at, best = i, p
		}
	}
	return at, best
}

// cellsPerSample is the size of table up to which a tally beats a sort.
const cellsPerSample = 2

// order returns the weights of the node in order of rank, counted from low.
func (s *splitter) order(low, high uint32) []keyed[count] {
	if cells := int64(high-low+1) * int64(len(s.totals)); s.targets == nil && cells <= cellsPerSample*int64(len(s.samples)) {
		return s.tally(low, int(cells))
	}
	items := s.sorter.reset(len(s.samples))
	for i, r := range s.ranks {
		items[i] = keyed[count]{r - low, s.samples[i].count}
	}
	return s.sorter.sort(high - low)
}

// tally is order for a feature of few distinct values, as a converter gives. It
// merges the samples that share a rank and a class.
func (s *splitter) tally(low uint32, size int) []keyed[count] {
	s.cells = scratch.Resize(s.cells, size)
	cells, classes := s.cells, len(s.totals)
	countCells(cells, classes, s.samples, s.ranks, low)
	return drainCells(s.sorter.reset(len(s.samples)+1), cells, classes)
}

// Up to fewRanks, looking at the value of each sample beats a binary search.
const fewRanks = 32

// randomCut tries one threshold, uniform over the range of the gathered ranks.
func (s *splitter) randomCut(values []float64, low, high uint32) cut {
	threshold := between(values[low], values[high], s.rng.Float64())
	rank := low // becomes the last whose value is at most the threshold
	if len(s.ranks) <= fewRanks {
		for _, r := range s.ranks {
			rank = max(rank, r*uint32(bit(values[r] <= threshold)))
		}
	} else {
		for span := high - low; span > 1; span -= span / 2 {
			rank += span / 2 * uint32(bit(values[rank+span/2] <= threshold))
		}
	}
	if s.targets != nil {
		return cut{s.targetPurity(rank), threshold, rank}
	}
	countBelow(s.left, s.samples, s.ranks, rank)
	var left, leftSquares, rightSquares int64
	for class, l := range s.left {
		r := s.totals[class] - l
		left, leftSquares, rightSquares = left+l, leftSquares+l*l, rightSquares+r*r
	}
	if min(left, s.weight-left) < s.minLeaf {
		return cut{}
	}
	return cut{purity(left, leftSquares, s.weight-left, rightSquares), threshold, rank}
}

// between returns the point a share of the way from low to high. It is in
// [low, high) even if they are neighbours or their difference overflows.
func between(low, high, share float64) float64 {
	if v := float64(low*(1-share)) + float64(high*share); v >= low && v < high {
		return v
	}
	return low
}
