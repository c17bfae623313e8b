package emg

import (
	"fmt"
	"math"
)

// largestSample leaves room for every feature's powers and for a network's float32.
const largestSample = 1e30

// Stage returns the stage that passes on the blocks of this format and rejects
// all others, with [ErrChannels] or [ErrRate]. It goes first in a trained
// pipeline.
//
// It also rejects, with [ErrNonFinite], a block that has a finite value beyond
// ±1e30. No sensor gives one, and it would overflow in a later stage that had
// kept it. A NaN or an infinity passes, so that filter.Gaps can repair it; any
// other stage rejects those.
func (f Format) Stage() Stage[Signal, Signal] {
	if err := f.Validate(); err != nil {
		return Fail[Signal, Signal](err)
	}
	return Map(func(block Signal) (Signal, error) {
		if err := f.Match(block.Format()); err != nil {
			return Signal{}, err
		}
		if err := block.ValidateShape(); err != nil {
			return Signal{}, err
		}
		for i, v := range block.Data {
			if math.Abs(v) > largestSample && !math.IsInf(v, 0) {
				return Signal{}, fmt.Errorf("%w: %v at sample %d, channel %d is too large; scale the signal down to within %g",
					ErrNonFinite, v, i/f.Channels, i%f.Channels, largestSample)
			}
		}
		return block, nil
	})
}
