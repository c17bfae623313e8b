package dataset

import (
	"context"
	"io"
	"iter"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
)

// Lines describes a sensor that prints a line of text for each sample.
//
// Deprecated: Use [device.Lines].
type Lines = device.Lines

// Frames describes a sensor that sends binary frames of one size.
//
// Deprecated: Use [device.Frames].
type Frames = device.Frames

// SampleType is how a frame stores one channel's value.
//
// Deprecated: Use [device.SampleType].
type SampleType = device.SampleType

// The sample types.
//
// Deprecated: Use those of package device.
const (
	Int16   = device.Int16
	Uint16  = device.Uint16
	Int8    = device.Int8
	Uint8   = device.Uint8
	Int24   = device.Int24
	Uint24  = device.Uint24
	Int32   = device.Int32
	Uint32  = device.Uint32
	Float32 = device.Float32
	Float64 = device.Float64
)

// Listen gives the bytes of r to a stage as they arrive.
//
// Deprecated: Use [device.Listen].
func Listen[Out any](ctx context.Context, r io.Reader, stage emg.Stage[[]byte, Out]) iter.Seq2[Out, error] {
	return device.Listen(ctx, r, stage)
}

// Replay gives a recording to a stage at its true rate.
//
// Deprecated: Use [device.Replay].
func Replay[Out any](ctx context.Context, recording emg.Signal, n int, stage emg.Stage[emg.Signal, Out]) iter.Seq2[Out, error] {
	return device.Replay(ctx, recording, n, stage)
}
