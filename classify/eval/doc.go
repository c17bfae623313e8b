// Package eval measures classifiers and chooses their parameters.
//
// A [Confusion] counts predictions against the truth. [KFold] and [Holdout]
// divide examples into [Fold] values, which hold indices, so they serve trials,
// windows and vectors alike; [Pick] gathers the examples. A [Search] scores
// candidate parameters on all cores and picks the best.
//
// Scores are fractions from 0 to 1.
package eval
