package trees

import (
	"math/bits"

	"github.com/semg-go/semg/internal/scratch"
)

// keyed is an item with the key that it is sorted by.
type keyed[T any] struct {
	key  uint32
	item T
}

const (
	fewKeys      = 12 // up to here, comparing every pair beats a radix sort
	maxDigitBits = 11 // the counts of a digit stay in the first-level cache
)

// A sorter sorts without branching on the keys. The zero value is ready.
type sorter[T any] struct {
	items, spare []keyed[T]
	counts       [1 << maxDigitBits]int32
}

// reset returns n items for the caller to fill.
func (s *sorter[T]) reset(n int) []keyed[T] {
	s.items = scratch.Resize(s.items, n)
	return s.items
}

// sort returns the items in a stable order, given that no key is above top. The
// caller may change their keys and sort again.
func (s *sorter[T]) sort(top uint32) []keyed[T] {
	s.spare = scratch.Resize(s.spare, len(s.items))
	if len(s.items) <= fewKeys {
		s.sortByComparing()
		return s.items
	}
	// A digit has about as many values as there are keys, so that neither the
	// keys nor the counts dominate a pass.
	keyBits := bits.Len32(top | 1)
	widest := min(bits.Len(uint(len(s.items)))+1, maxDigitBits)
	passes := (keyBits + widest - 1) / widest
	width := (keyBits + passes - 1) / passes
	for shift := 0; shift < keyBits; shift += width {
		s.sortByDigit(uint(shift), uint(width))
	}
	return s.items
}

func (s *sorter[T]) sortByComparing() {
	src, dst := s.swap()
	for i, e := range src {
		index := 0
		for _, before := range src[:i] {
			index += bit(before.key <= e.key)
		}
		for _, after := range src[i+1:] {
			index += bit(after.key < e.key)
		}
		dst[index] = e
	}
}

func (s *sorter[T]) sortByDigit(shift, width uint) {
	src, dst := s.swap()
	counts := &s.counts
	shift &= 31
	mask := uint32(1<<width-1) & (1<<maxDigitBits - 1)
	clear(counts[:mask+1])
	for i := range src {
		counts[src[i].key>>shift&mask]++
	}
	var sum int32
	for digit, n := range counts[:mask+1] {
		counts[digit] = sum
		sum += n
	}
	for _, e := range src {
		index := &counts[e.key>>shift&mask]
		dst[*index] = e
		*index++
	}
}

// swap begins a pass, which moves the items from src to dst.
func (s *sorter[T]) swap() (src, dst []keyed[T]) {
	s.items, s.spare = s.spare, s.items
	return s.spare, s.items
}
