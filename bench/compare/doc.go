// Package compare runs variants of dynamic time warping on the same series, and
// reports their speed, memory, error and nearest-neighbour accuracy. It is the
// library behind the command bench/dtwcompare.
//
// To add a variant from your own module, implement [Variant] and give it to
// [Run], alone or beside those of [Builtin].
package compare
