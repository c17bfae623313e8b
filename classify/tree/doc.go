// Package tree trains decision trees and ensembles of them.
//
// [CART] grows one tree. [Forest] and [ExtraTrees] average many randomised
// trees. The zero value of each has scikit-learn's defaults. [Boosting] adds up
// small trees that correct one another, with XGBoost's objective and defaults.
//
// Each Train method returns a [Model], which is a classify.Classifier and also
// tells how much each feature mattered. Features need no scaling. Training uses
// all cores, and a seed gives the same model on any number of them.
package tree
