// Package dataset reads recordings from files and streams.
//
// [ReadMAT] reads the variables of a MATLAB file. The packages beneath this one
// give labelled trials: epn from the Myo data sets of the Escuela Politécnica
// Nacional, and synth from a generator.
//
// No reader trusts its input. Each keeps to [Limits], and a file that it cannot
// read gives an error that wraps one of the Err values of this package or of
// package emg.
package dataset
