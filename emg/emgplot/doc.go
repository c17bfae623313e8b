// Package emgplot draws signals and results with gonum/plot.
//
//	[Channels]     a recording, with detected spans and decisions
//	[Spectrogram]  power by frequency and time
//	[Response]     the gain of a filter
//	[Alignment]    two series and their warping path
//	[Confusion]    true classes against predicted ones
//	[Predicted]    continuous outputs over their true values
//	[Scatter]      two features of labelled vectors
//	[Tradeoff]     hits against false commands an hour
//	[Cycles]       each muscle's mean and deviation over a cycle
//	[Fatigue]      median frequency against time
//	[Synergies]    the weights of muscle synergies
//	[Curves]       lines, such as the loss of each epoch
//
// Each returns a plot to title or adjust, which [Save] writes as PNG, SVG or PDF. The
// functions take plain values, so the package imports no other public one but emg.
package emgplot
