package emg

import (
	"errors"
	"iter"
	"slices"
)

// Run gives in to s as a whole stream: it processes it and flushes. It leaves s
// in its first state, also after an error.
func Run[In, Out any](s Stage[In, Out], in In, emit func(Out) error) error {
	if s == nil || emit == nil {
		return errNil("the stage or the function of Run")
	}
	if err := s.Process(in, emit); err != nil {
		return abort(s, err)
	}
	return s.Flush(emit)
}

// Collect gives the inputs to s as a whole stream and returns its outputs.
// Outputs with a Clone method, such as Signal, Window and Vector, are cloned,
// so they outlive the stage's buffers.
func Collect[In, Out any](s Stage[In, Out], inputs ...In) ([]Out, error) {
	var outs []Out
	for out, err := range Stream(s, slices.Values(inputs)) {
		if err != nil {
			return nil, err
		}
		if c, ok := any(out).(interface{ Clone() Out }); ok {
			out = c.Clone()
		}
		outs = append(outs, out)
	}
	return outs, nil
}

var errStopped = errors.New("emg: the loop over the stream has ended")

// Stream returns the outputs of s for a sequence of inputs, and flushes s at
// their end. Each output is valid for one turn of the loop. An error is yielded
// with a zero output; the stream goes on with the next input unless the loop
// breaks. However the loop ends, s is left in its first state.
func Stream[In, Out any](s Stage[In, Out], inputs iter.Seq[In]) iter.Seq2[Out, error] {
	return func(yield func(Out, error) bool) {
		if s == nil || inputs == nil {
			var zero Out
			yield(zero, errNil("the stage or the sequence of its inputs"))
			return
		}
		open := true
		emit := func(out Out) error {
			if open = open && yield(out, nil); !open {
				return errStopped
			}
			return nil
		}
		report := func(err error) {
			if err != nil && open {
				var zero Out
				open = yield(zero, err)
			}
		}
		for in := range inputs {
			if report(s.Process(in, emit)); !open {
				break
			}
		}
		report(s.Flush(emit))
	}
}
