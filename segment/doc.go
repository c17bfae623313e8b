// Package segment finds where a muscle is active.
//
// Every [Detector] works on a recording, where it returns spans, and as a stage
// that cuts the active part out of each window and emits nothing for a window at
// rest. That makes it the detecting half of an [emg.Gate]. [Enclosed] also waits
// until a gesture lies inside the window.
//
// [Spectral] takes the raw signal and finds one gesture in it. [Level] compares
// an envelope, or any other measure of activity, with a threshold.
package segment
