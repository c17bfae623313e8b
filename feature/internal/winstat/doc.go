// Package winstat has the kernels that reduce a sample-major window to its
// statistics. Callers check the shapes.
package winstat
