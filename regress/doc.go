// Package regress turns feature vectors into continuous outputs, such as the angles
// of joints or a force.
//
// Gather examples in a [Set] and give it to the Train method of a configuration. The
// result is a [Regressor], which predicts all the outputs at once. [Stage] does so on
// a stream.
//
// [Ridge] is linear, and can go on learning from a stream. [KNN] averages the nearest
// examples. [Forest], [ExtraTrees] and [Boosting] are ensembles of trees. [Network] is a
// fully connected network, which trains without Gorgonia. A [Pipeline] puts a scaler or
// a reducer before any of them.
//
// [Compare] and [Evaluate] give the [Scores]. A [CrossValidation] and [Search] use the
// splits and searches of package classify/eval.
package regress
