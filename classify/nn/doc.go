// Package nn runs deep networks in float32: dense, convolutional and recurrent.
//
// An [Architecture] is plain data: the shape of the input and a list of layers.
// Package train learns [Weights] for it; or [Architecture.ReadWeights] reads them
// from an .npz file, named and laid out as in PyTorch. [New] joins the two into a
// [Network], which is a classify.Classifier and also runs as an emg.Stage.
//
// An input is a vector with channels last, as an emg.Signal holds its samples
// and filter.Spectrogram its powers. The last layer gives one value for each
// class, and a softmax turns those into scores.
//
// [Average] joins networks into an ensemble, and [Refit] adapts the last layer of
// one to new examples.
//
// This package does not link Gorgonia, so a program that only predicts stays
// small.
package nn
