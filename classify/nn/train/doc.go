// Package train learns the weights of an nn.Architecture, by minibatch descent
// on the cross-entropy or a squared error. [Config.Train] takes a classify.Set, and
// [Config.TrainSource] a [Source] that draws examples or sequences as they are
// needed.
//
// Gorgonia derives and runs the graph of the gradients. Every operation in it is
// a custom one, on the kernels that package nn predicts with. Training uses all
// cores, and gives the same weights on any number of them.
//
// Importing this package links Gorgonia, which is large. A program that only
// predicts needs package nn alone.
package train
