package emg

import "slices"

// mostWaiting bounds the vectors that one stage may be ahead of another.
const mostWaiting = 1024

// A branch is a stage and a queue of the vectors that it has emitted.
type branch[In any] struct {
	stage   Stage[In, Vector]
	push    func(Vector) error // made once, so that Process does not allocate
	origin  int64              // the place in the stream at which stage last started
	vectors []Vector           // those from head on are waiting
	head    int
}

func newBranch[In any](stage Stage[In, Vector]) *branch[In] {
	b := &branch[In]{stage: stage}
	b.push = func(v Vector) error {
		b.vectors = slices.Grow(b.vectors, 1)[:len(b.vectors)+1] // with the memory of an earlier vector
		last := &b.vectors[len(b.vectors)-1]
		*last = Vector{append(last.Values[:0], v.Values...), v.Span.Shift(b.origin)}
		return nil
	}
	return b
}

func (b *branch[In]) waiting() []Vector { return b.vectors[b.head:] }

// compact moves the waiting vectors to the front, and keeps the others' memory behind them.
func (b *branch[In]) compact() {
	n := len(b.waiting())
	for i := range n {
		b.vectors[i], b.vectors[b.head+i] = b.vectors[b.head+i], b.vectors[i]
	}
	b.vectors, b.head = b.vectors[:n], 0
}

func (b *branch[In]) clear() { b.vectors, b.head = b.vectors[:0], 0 }

// restart returns the stage to its first state, for a stream that goes on at origin.
func (b *branch[In]) restart(origin int64) {
	_ = b.stage.Flush(discard) // the error that causes the restart is the one to report
	b.origin = origin
}
