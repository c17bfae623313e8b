package trees

import "github.com/semg-go/semg/internal/scratch"

// presorted has the samples of a regression tree in the order of each feature. A node
// that tries most features then sorts nothing: a split divides its span of each list,
// as it does that of the samples. An item's class is its sample's index in its node.
type presorted struct {
	lists   []keyed[count] // one feature after another; empty if each node sorts for itself
	samples int
}

// maxPresorted bounds the items in the lists of one grower, which take 12 bytes each.
const maxPresorted = 1 << 24

// presort makes the lists for a new tree, if they pay.
func (g *grower) presort() {
	features, n := len(g.columns), len(g.samples)
	if g.targets == nil || g.kind == Random || g.maxFeatures < features/4 || g.rows > maxPresorted/features {
		return
	}
	g.presorted = presorted{scratch.Resize(g.presorted.lists, features*n), n}
	sorter := &g.splitters[0].sorter
	for feature, column := range g.columns {
		items := sorter.reset(n)
		for i, e := range g.samples {
			items[i] = keyed[count]{column.ranks[e.row], count{int32(i), e.weight}}
		}
		copy(g.presorted.lists[feature*n:], sorter.sort(uint32(len(column.values))))
	}
	for _, s := range g.splitters {
		s.presorted = g.presorted
	}
}

// list returns the node's span of the list of a feature.
func (s *splitter) list(feature int) []keyed[count] {
	return s.presorted.lists[feature*s.presorted.samples+s.start:][:len(s.samples)]
}

// divideLists follows a split of the node's samples, of which so many went left.
func (s *splitter) divideLists(left int) {
	// Each sample still has its old index as its class. A new index is stored with the
	// side in its lowest bit.
	s.numbers = scratch.Resize(s.numbers, len(s.samples))
	for i, e := range s.samples {
		right := bit(i >= left)
		s.numbers[e.class] = int32((i-right*left)<<1 | right)
	}
	spare := s.sorter.reset(len(s.samples))
	for feature := range s.columns {
		divideList(s.list(feature), spare, s.numbers)
	}
}

//go:noinline
func divideList(list, spare []keyed[count], numbers []int32) {
	right := 0
	for i := range list {
		key, weight, number := list[i].key, list[i].item.weight, numbers[list[i].item.class]
		to, other := &list[i-right], &spare[right]
		to.key, to.item.class, to.item.weight = key, number>>1, weight
		other.key, other.item.class, other.item.weight = key, number>>1, weight
		right += int(number & 1)
	}
	copy(list[len(list)-right:], spare)
}
