// Package postproc turns the decisions for single windows into steadier ones.
//
// A [Vote] reduces the decisions of a trial to one. As a stage it gives one
// decision for each gesture of a stream. [DropOverlaps] keeps a movement from
// being reported twice.
package postproc
