// Package classify turns feature vectors into decisions.
//
// Gather labelled examples in a [Set] and give it to the Train method of a
// configuration. The result is a [Classifier], which scores each class. [Predict]
// picks the best class for one vector, and [Stage] does so on a stream. Both turn
// a doubtful answer into rest.
//
// Start with [LDA], which needs no tuning and no scaling. [QDA] gives each class
// its own covariance, [SVM] is a linear support vector machine, [KNN] votes among
// the nearest examples, and [Shallow] is a network of one hidden layer.
// [NearestDTW] classifies whole signals in place of vectors.
//
// A [Pipeline] puts a scaler, a reducer or any other [Transformer] before a
// classifier. [TrainerOf] and [FitterOf] hold a way of training as a value.
//
// Package classify/tree has trees, forests and boosting, and classify/nn deep
// networks. Package classify/eval measures classifiers and chooses
// their parameters.
package classify
