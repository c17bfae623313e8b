// Package eval measures classifiers and chooses their parameters.
//
// A [Confusion] counts predictions against the truth and gives the metrics;
// [Evaluate] fills one from a model and a set. Scores are fractions from 0 to 1.
//
// A split divides examples into [Fold] values, which hold indices, so they serve
// trials, windows and vectors alike; [Pick] and [Subset] gather the examples.
// Neighbouring samples and windows are near copies of each other, so choose a
// split that keeps them together:
//
//	by repetition or person   HoldoutGroups, LeaveOneGroupOut, GroupKFold
//	in order, within classes  Holdout, KFold
//	at random (optimistic)    RandomHoldout, StratifiedHoldout, ShuffledKFold
//
// A [CrossValidation] trains and tests in every fold. It takes a
// [classify.Trainer], and a [classify.Pipeline] makes one of a scaler, a reducer
// and a classifier, so that all three are fitted inside the fold. A [Search]
// scores candidate parameters, such as a [Grid] of them, and an [Elimination]
// chooses columns.
//
// Two scores ask when a gesture was found as well as which: [ScoreTrial] for the
// decisions of one trial, and [StreamTest] for the commands on a long recording.
// [Tradeoff] gives the curve of its hits against its false commands an hour.
package eval
