// Package dataset reads recordings from files.
//
// [ReadFile] recognises a file by its content: delimited text, the exports of
// laboratories' programs, EDF, BDF, C3D, XDF, WFDB, WAV, NumPy and MAT, gzipped or
// not. Package xlsx adds workbooks, and [RegisterFormat] a format of your own. The
// [Recording] tells which columns became channels and which were left. [Open] gives
// a long one in blocks, [ReadTrials] reads a folder of trials, and [ReadMAT] any
// variable of a MATLAB file. [WriteCSV] and [WriteNPY] write signals, features and
// decisions, and [WriteEDF] a signal as EDF+. Package device reads live sensors.
//
// The packages beneath this one give labelled trials: epn, ninapro, threedc and
// myostream from public data sets, and synth from a generator.
//
// No reader trusts its input. Each keeps to [Limits], and a file that it cannot
// read gives an error that wraps one of the Err values of this package or of
// package emg.
package dataset
