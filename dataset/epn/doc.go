// Package epn reads the Myo armband data sets of the Escuela Politécnica
// Nacional (EPN): eight channels at 200 Hz, rest and five hand gestures.
//
// A person is a folder with one file of trials for each class and part:
//
//	NAME/training/NAME_relax.mat
//	NAME/training/NAME_fist.mat
//	...
//	NAME/testing/NAME_fist.mat
//	...
//
// The classes, in label order, are relax, fist, wave_in, wave_out,
// fingers_spread and double_tap. Testing needs no relax file. Other files are
// ignored, and letter case does not matter.
//
// A MAT file holds a struct dataGesture whose field emg is a cell array of
// trials, each a matrix of samples by channels. A CSV file, as published with
// Chaves, Vieira and Lima (2024), has a header that starts with ChannelOne and,
// before each trial, a row that starts with TrialOne, TrialTwo and so on. Where
// a file exists in both forms, the MAT file is read.
//
// The armband's counts are divided by 128, so samples lie from -1 to 1. A file
// that already holds fractions in that range is left as it is.
package epn
