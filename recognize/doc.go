// Package recognize has whole gesture recognisers, ready to train.
//
// Each is a configuration whose zero value is useful. Training it on labelled
// trials gives a [Model], which runs as an emg.Stage on a live stream or a
// recording, and which package store saves.
//
//	[Control]   held postures and their strength, every 50 ms, for one wearer
//	[Personal]  gestures as commands, for one wearer
//	[General]   wearers whom it was not trained on, from many people's trials
//
// The others are published systems, named for an author:
//
//	[Chaves]   DTW distances into a shallow network
//	[Barona]   spectrograms into an inception CNN or a CNN-LSTM
//	[Hudgins]  time-domain features of a sliding window into any classifier
//	[Mendes]   a detector, a CNN on the raw window, and confirmed commands
//	[Hye]      each sample of an envelope into any reducer and classifier
//
// Package deep trains those with a deep network, so that a program which only
// runs them does not link the training code. The rest have a Train method.
//
// A Personal, Chaves or Mendes model emits only when there is a gesture. The
// others emit a decision for every window, rest included. Where a model steadies
// its decisions, its Decisions method gives them as they were before.
//
// [Motion] gives continuous outputs in place of gestures.
// [Muscles] recognises nothing: it gives the measures of a movement study.
//
// To change more than the fields allow, make a [Chain] of the parts from the other
// packages. It can also put filters before any model, and post-processing after it.
package recognize
