// Package epn reads the Myo armband data sets of the Escuela Politécnica
// Nacional (EPN): eight channels at 200 Hz, rest and five hand gestures.
//
// [Find] lists the people in a folder or a zip archive and [Source.Read] reads
// one of them. [ReadDir] reads them all at once, and [People] one at a time from
// an fs.FS. All four take either of the layouts below. The armband's counts are
// divided by 128, so samples lie from -1 to 1. A file that already holds
// fractions in that range is left as it is.
//
// # EMG-EPN-612
//
// A person is one JSON file, which may be gzipped:
//
//	trainingJSON/user1/user1.json
//	testingJSON/user1/user1.json
//
// Those two are different people, whom their [Cohort] tells apart. Each has both
// training and testing trials. The classes, in label order, are noGesture, fist,
// waveIn, waveOut, open and pinch. A trial whose class is withheld has the label
// emg.Unknown, and Active is the true span of a gesture.
//
// [Labeler] labels the windows of trials, and a [Pool] holds them for a trainer
// to draw from. [Responses] writes the file that the data set's evaluator takes.
//
// # A file for each class
//
// In the earlier data sets a person is a folder:
//
//	NAME/training/NAME_relax.mat
//	NAME/training/NAME_fist.mat
//	...
//	NAME/testing/NAME_fist.mat
//	...
//
// The classes are the same, in the same order, but are named relax, fist,
// wave_in, wave_out, fingers_spread and double_tap. Testing needs no relax file.
// Other files are ignored, and letter case does not matter.
//
// A MAT file holds a struct dataGesture whose field emg is a cell array of
// trials, each a matrix of samples by channels. A CSV file, as published with
// Chaves, Vieira and Lima (2024), has a header that starts with ChannelOne and,
// before each trial, a row that starts with TrialOne, TrialTwo and so on. Where
// a file exists in both forms, the MAT file is read.
package epn
