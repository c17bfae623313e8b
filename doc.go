// Package semg is the root of a library for surface-EMG signal processing and
// gesture recognition. It has no code of its own; import the packages below it.
//
//	emg        signals, windows, decisions, and the Stage that chains everything
//	store      saving and loading models
//	filter     IIR filters, envelopes, resampling, spectrograms, signal quality
//	dtw        dynamic time warping on vector kernels
//	feature    from a window to a vector; feature/reduce shortens vectors
//	classify   from a vector to a label; below it, tree, nn, ring and eval
//	regress    from a vector to continuous outputs
//	segment    where the muscle is active
//	postproc   from decisions to steadier decisions and commands
//	device     live sources and outputs; below it, each transport and sensor
//	dataset    recordings from files, and synthetic ones
//	recognize  whole pipelines, ready to train and stream
//
// Start with recognize.Control for held postures, recognize.Personal for gestures
// as commands, and recognize.Chain to build your own.
// Package emg/emgplot draws signals and results.
package semg
