package emg

import (
	"cmp"
	"errors"
	"fmt"
)

// Pair is the next blocks of two streams that began at the same moment, such as
// EMG and an accelerometer. They may differ in rate and in length, and either may
// be the zero Signal.
type Pair struct {
	First, Second Signal
}

// SideBySidePair is [SideBySide] for two signals, each with its own stage. It
// emits each vector of first, with its span, followed by the latest vector of
// second that ends no later in time, to within half a sample. The stages must
// keep the rate, and may have any strides.
//
// A vector waits until second has emitted one that ends as late, and at most 1024
// of either stage may wait. Those of first are dropped if they end before second
// has any, or after its signal. A stage that rejects a block starts afresh after
// it; the block still counts as time, so that the two stay aligned.
func SideBySidePair(first, second Stage[Signal, Vector]) Stage[Pair, Vector] {
	if first == nil || second == nil {
		return Fail[Pair, Vector](fmt.Errorf("%w: a stage of SideBySidePair is nil", ErrConfig))
	}
	return &pairJoiner{first: timedBranch{branch: newBranch(first)}, second: timedBranch{branch: newBranch(second)}}
}

// A timedBranch knows the time of its vectors.
type timedBranch struct {
	*branch[Signal]
	format Format
	seen   int64
}

func (b *timedBranch) process(block Signal) error {
	if len(block.Data) == 0 {
		return nil
	}
	format := cmp.Or(b.format, block.Format())
	if err := cmp.Or(block.Format().Validate(), format.Match(block.Format())); err != nil {
		return err
	}
	b.seen += int64(block.Len())
	b.format = format
	err := b.stage.Process(block, b.push)
	if err != nil {
		b.restart(b.seen)
	}
	return err
}

// bound drops the oldest vectors if too many wait.
func (b *timedBranch) bound(name string) (err error) {
	if n := len(b.waiting()); n > mostWaiting {
		b.head += n - mostWaiting
		err = fmt.Errorf("%w: the %s signal of a pair is over %d vectors ahead of the other; the oldest are dropped", ErrLength, name, mostWaiting)
	}
	b.compact()
	return err
}

type pairJoiner struct {
	first, second timedBranch
	joined        []float64
}

func (p *pairJoiner) Process(in Pair, emit func(Vector) error) error {
	return cmp.Or(p.first.process(in.First), p.second.process(in.Second), p.join(emit, false), p.first.bound("first"), p.second.bound("second"))
}

func (p *pairJoiner) Flush(emit func(Vector) error) error {
	err := errors.Join(p.first.stage.Flush(p.first.push), p.second.stage.Flush(p.second.push))
	if err == nil {
		err = p.join(emit, true)
	}
	for _, b := range [...]*timedBranch{&p.first, &p.second} {
		b.clear()
		b.format, b.seen, b.origin = Format{}, 0, 0
	}
	return err
}

func (p *pairJoiner) join(emit func(Vector) error, ended bool) (err error) {
	for ; len(p.first.waiting()) > 0 && len(p.second.waiting()) > 0; p.first.head++ {
		v := p.first.waiting()[0]
		at := float64(v.Span.End) * p.second.format.Rate / p.first.format.Rate // in samples of the second
		others := p.second.waiting()
		for len(others) > 1 && float64(others[1].Span.End) <= at+0.5 {
			others = others[1:]
			p.second.head++
		}
		end := float64(others[0].Span.End)
		if len(others) == 1 && end < at-0.5 && (!ended || float64(p.second.seen+1) < at) {
			break
		}
		if end <= at+0.5 && err == nil { // after an error, only keep step
			p.joined = append(append(p.joined[:0], v.Values...), others[0].Values...)
			err = emit(Vector{p.joined, v.Span})
		}
	}
	return err
}
