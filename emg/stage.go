package emg

import "errors"

// A Stage turns a stream of In into a stream of Out. For each input it emits
// none, one or several outputs. An emitted value may use the stage's buffers
// and is valid until emit returns.
//
// A stage neither changes nor keeps its input. It holds the state of one stream
// and belongs to one goroutine.
//
// An error leaves the stage usable. An input that it rejects is not part of the
// stream. An error from emit is returned at once, and the outputs that the same
// input had still to give are dropped. Making a stage never fails: a bad
// configuration is what Process returns.
type Stage[In, Out any] interface {
	Process(in In, emit func(Out) error) error
	// Flush ends the stream: it emits what is held back and returns the stage
	// to its first state.
	Flush(emit func(Out) error) error
}

// Then returns the stage that feeds second with the outputs of first.
func Then[A, B, C any](first Stage[A, B], second Stage[B, C]) Stage[A, C] {
	if first == nil || second == nil {
		return Fail[A, C](errNil("a stage of Then"))
	}
	return newChain(first, second)
}

// Then3 is [Then] for three stages.
func Then3[A, B, C, D any](a Stage[A, B], b Stage[B, C], c Stage[C, D]) Stage[A, D] {
	return Then(Then(a, b), c)
}

// Then4 is [Then] for four stages.
func Then4[A, B, C, D, E any](a Stage[A, B], b Stage[B, C], c Stage[C, D], d Stage[D, E]) Stage[A, E] {
	return Then(Then3(a, b, c), d)
}

// Then5 is [Then] for five stages. Nest calls for more.
func Then5[A, B, C, D, E, F any](a Stage[A, B], b Stage[B, C], c Stage[C, D], d Stage[D, E], e Stage[E, F]) Stage[A, F] {
	return Then(Then4(a, b, c, d), e)
}

type chain[A, B, C any] struct {
	first   Stage[A, B]
	second  Stage[B, C]
	emit    func(C) error // of the call in progress
	forward func(B) error // made once, so that Process does not allocate
	reached bool          // whether second has had an input since this was cleared
}

func newChain[A, B, C any](first Stage[A, B], second Stage[B, C]) *chain[A, B, C] {
	c := &chain[A, B, C]{first: first, second: second}
	c.forward = func(b B) error {
		c.reached = true
		return c.second.Process(b, c.emit)
	}
	return c
}

func (c *chain[A, B, C]) Process(in A, emit func(C) error) error {
	c.emit = emit
	return c.first.Process(in, c.forward)
}

func (c *chain[A, B, C]) Flush(emit func(C) error) error {
	c.emit = emit
	if err := c.first.Flush(c.forward); err != nil {
		return abort(c.second, err)
	}
	return c.second.Flush(emit)
}

// abort returns s to its first state after err, dropping what it held back.
func abort[In, Out any](s Stage[In, Out], err error) error {
	if flushErr := s.Flush(discard); flushErr != nil {
		return errors.Join(err, flushErr)
	}
	return err
}

func discard[T any](T) error { return nil }
