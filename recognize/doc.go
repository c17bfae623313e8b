// Package recognize has whole gesture recognisers, ready to train.
//
// A preset is a configuration whose zero value is a published system, named for
// its first author. Its Train method takes labelled trials and returns a model,
// which classifies a recorded trial and runs as an emg.Stage on a live stream.
//
//	Chaves  DTW distances into a shallow network, from five trials a gesture
//
// Presets are chained from the public parts of the other packages. To change
// more than a preset's fields allow, chain those parts yourself.
package recognize
