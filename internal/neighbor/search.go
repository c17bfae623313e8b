package neighbor

import (
	"math"
	"math/bits"

	"github.com/semg-go/semg/internal/scratch"
)

// Neighbor is an indexed vector near a query.
type Neighbor struct {
	At       int     // its position among the vectors given to New
	Distance float64 // +Inf if that overflows
}

// before is the tie rule: of two at one distance, the earlier is the nearer.
func (n Neighbor) before(other Neighbor) bool {
	return n.Distance < other.Distance || n.Distance == other.Distance && n.At < other.At
}

// Searcher is the workspace of one goroutine's searches. Its zero value is
// ready, and it allocates nothing once warm.
type Searcher struct {
	index     *Index
	kernels   kernels
	query     []float64
	best      []Neighbor       // a heap, farthest first
	distances [][lanes]float64 // to the open block of each level
	opened    int              // blocks of vectors measured
}

// Nearest returns the k vectors nearest to x, or all if there are fewer, nearest
// first. Equal distances go by position. The result is valid until the next
// call. The query must be finite and of the index's length, and k positive.
func (s *Searcher) Nearest(ix *Index, x []float64, k int) []Neighbor {
	s.index, s.kernels, s.opened = ix, active(ix.metric), 0
	s.query = append(s.query[:0], x[:ix.columns]...) // a copy, so that x does not escape
	s.distances = scratch.Resize(s.distances, len(ix.levels))
	s.best = scratch.Resize(s.best, min(k, ix.Len()))
	for i := range s.best {
		s.best[i] = Neighbor{math.MaxInt, math.Inf(1)}
	}
	if top := len(ix.levels) - 1; top > 0 {
		s.openBoxes(top, 0)
	} else {
		for b := range ix.levels[0].blocks() {
			s.openVectors(b)
		}
	}
	for n := len(s.best) - 1; n > 0; n-- {
		last := s.best[n]
		s.best[n] = s.best[0]
		replaceFarthest(s.best[:n], last)
	}
	return s.best
}

// measure fills in the distances to a block. It returns the set of lanes that
// could hold a neighbour.
func (s *Searcher) measure(k kernel, depth, block int) uint {
	l := &s.index.levels[depth]
	near := k(&s.distances[depth][0], &l.values[block*l.size], &s.query[0], len(s.query), s.best[0].Distance)
	return uint(near) & (1<<l.filled(block) - 1)
}

// openBoxes searches under a block of boxes, nearest box first.
func (s *Searcher) openBoxes(depth, block int) {
	distances := &s.distances[depth]
	for near := s.measure(s.kernels.boxes, depth, block); near != 0; {
		// Distances are not negative, so their bits sort as they do. Putting the
		// lane in the lowest bits finds the nearest without a branch.
		least, bound := uint64(math.MaxUint64), math.Float64bits(s.best[0].Distance)
		for rest := near; rest != 0; rest &= rest - 1 {
			lane := bits.TrailingZeros(rest) % lanes
			least = min(least, math.Float64bits(distances[lane])&^(lanes-1)|uint64(lane))
		}
		if least&^(lanes-1) > bound {
			return
		}
		lane := int(least % lanes)
		near &^= 1 << lane
		if depth == 1 {
			s.openVectors(block*lanes + lane)
		} else {
			s.openBoxes(depth-1, block*lanes+lane)
		}
	}
}

func (s *Searcher) openVectors(block int) {
	s.opened++
	for near := s.measure(s.kernels.vectors, 0, block); near != 0; near &= near - 1 {
		lane := bits.TrailingZeros(near) % lanes
		distance := s.distances[0][lane]
		if distance > s.best[0].Distance {
			continue
		}
		for _, at := range s.index.groups.Members(block*lanes + lane) {
			n := Neighbor{at, distance}
			if !n.before(s.best[0]) {
				break
			}
			replaceFarthest(s.best, n)
		}
	}
}

// replaceFarthest puts n in the heap in place of its first element.
func replaceFarthest(heap []Neighbor, n Neighbor) {
	i := 0
	for child := 1; child < len(heap); child = 2*i + 1 {
		if child+1 < len(heap) && heap[child].before(heap[child+1]) {
			child++
		}
		if !n.before(heap[child]) {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i] = n
}

// Weight returns 1 over the distance to a neighbour, relative to that for the nearest.
// Of a Squared distance it takes the root.
func (ix *Index) Weight(n, nearest Neighbor) float64 {
	switch {
	case n.Distance == nearest.Distance:
		return 1
	case ix.metric == Squared:
		return math.Sqrt(nearest.Distance / n.Distance)
	}
	return nearest.Distance / n.Distance
}
