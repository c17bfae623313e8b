// Package dtw measures and aligns multichannel series by dynamic time warping.
package dtw
