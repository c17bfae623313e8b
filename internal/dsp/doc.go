// Package dsp holds the vector kernels of packages filter and segment: cascades
// of second-order sections, sliding means and variances, a polyphase resampler
// and a DFT at chosen frequencies.
//
// Signals are sample-major, as in package emg. The callers check shapes and
// values; a slice that is too short panics here before a kernel sees it.
package dsp
