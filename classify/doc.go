// Package classify turns feature vectors into decisions.
//
// Gather labelled examples in a [Set] and give it to the Train method of a
// configuration, such as [Shallow]. The result is a [Classifier], which scores
// each class. [Predict] picks the best class for one vector, and [Stage] does so
// on a stream. Both turn a doubtful answer into rest.
//
// Package classify/eval measures classifiers and chooses their parameters.
package classify
