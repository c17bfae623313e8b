package emg

import (
	"errors"
	"fmt"
)

// The causes of bad input. An error that wraps one of these adds the offending
// value and, where there is one, the remedy.
var (
	// ErrConfig reports an option that is out of range or contradicts another.
	ErrConfig = errors.New("emg: invalid configuration")
	// ErrEmpty reports a signal, a class or a set of examples with nothing in it.
	ErrEmpty = errors.New("emg: empty input")
	// ErrRagged reports data that does not divide into rows of one length.
	ErrRagged = errors.New("emg: ragged input")
	// ErrNonFinite reports a NaN or an infinity.
	ErrNonFinite = errors.New("emg: non-finite value")
	// ErrTooShort reports a signal with fewer samples than the operation needs.
	ErrTooShort = errors.New("emg: input too short")
	// ErrChannels reports a channel count that is invalid or not the expected one.
	ErrChannels = errors.New("emg: wrong channel count")
	// ErrRate reports a sampling rate that is invalid or not the expected one.
	ErrRate = errors.New("emg: wrong sampling rate")
	// ErrLength reports a vector or a list that is not of the expected length.
	ErrLength = errors.New("emg: wrong length")
	// ErrLabel reports a label that cannot be used where it was given.
	ErrLabel = errors.New("emg: unusable label")
)

func errNil(what string) error { return fmt.Errorf("%w: %s is nil", ErrConfig, what) }
