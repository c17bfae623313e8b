// Package layer computes the layers of a deep network, forwards and backwards.
// Package nn compiles an architecture into a [Plan] of them and runs it with a
// [Runner]; package train runs the same plan as a Gorgonia graph.
//
// A batch is one row of float32 for each example, with channels last. No result
// depends on the number of workers.
package layer
