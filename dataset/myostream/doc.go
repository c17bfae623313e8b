// Package myostream reads continuous Myo armband recordings in the layout of
// aljazfrancic/myo-readings-dataset: eight channels at 200 Hz, rest and seven
// wrist gestures.
//
// A sitting is a folder with one file for each class, which may be gzipped:
//
//	10101-1/0.txt
//	10101-1/1.txt
//
// Each line has eight counts and the label that was cued then. Rest and the
// file's gesture alternate about every five seconds, and the muscle lags the cue.
// The counts are divided by 128, so samples lie from -1 to 1.
package myostream
