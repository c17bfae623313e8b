// Package barneshut sums the repulsion between all the points of a t-SNE map in
// time n log n, by letting a distant cluster act as one heavy point (Barnes and
// Hut, 1986; van der Maaten, 2014).
//
// Neighbouring points walk the tree together and share one list of sources
// (Barnes, 1990), so that a vector kernel gives each of them a lane.
package barneshut
