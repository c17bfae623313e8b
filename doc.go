// Package semg is the root of a library for surface-EMG signal processing and
// gesture recognition. It has no code of its own; import the packages below it.
//
//	emg        signals, windows, decisions, and the Stage that chains everything
//	filter     IIR filters, envelopes and spectrograms
//	dtw        dynamic time warping on vector kernels
//	feature    from a window to a vector
//	classify   from a vector to a label; classify/eval measures how well
//	segment    where the muscle is active
//	postproc   from decisions to steadier decisions
//	dataset    recordings from files, and synthetic ones
//	recognize  whole pipelines, ready to train and stream
//
// Start with recognize for a gesture recogniser, and with emg to build your own.
package semg
