// Package neighbor finds the exact nearest neighbours of a vector.
//
// An [Index] keeps each distinct vector once, in the order of a k-d tree, in
// blocks of 16. Above them are the boxes that bound each block, also in blocks
// of 16, then the boxes of those, up to a single block. One kernel call measures
// a whole block, so a search opens 16 branches at a time. Where boxes exclude
// too little, as among long unstructured vectors, the index drops them and scans.
//
// Every kernel adds the terms of a distance in the same order and fuses no
// operations. So results are the same to the bit on every processor, and the
// distance to a box never rounds above that to a vector inside it.
package neighbor
