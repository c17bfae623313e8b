// Package emg holds the types that every other semg package shares, and the
// [Stage] interface that chains them.
//
// Data moves through a pipeline in four forms:
//
//	Signal    a block of samples, of any length
//	Window    a stretch of the stream that knows its place
//	Vector    the features of a window
//	Decision  a label for a stretch of the stream
//
// [Sliding] turns blocks into windows; the packages filter, segment, feature,
// classify and postproc supply the other steps, and [Then] joins them. [Run],
// [Collect] and [Stream] drive a pipeline over a recording or a live source.
//
// A function with a dst parameter puts its result there if dst has the
// capacity, and allocates otherwise. The zero value is always a valid dst.
//
// Errors throughout semg wrap the Err values of this package, for [errors.Is].
package emg
