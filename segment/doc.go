// Package segment finds where a muscle is active.
//
// Every [Detector] works in three ways: on a recording, where it returns spans;
// on a stream, where it emits an [Event] for each onset and offset; and on
// windows, as the detecting half of an [emg.Gate].
//
//	[DoubleThreshold]  variance or Teager-Kaiser energy, with hysteresis; start here
//	[Variance]         a threshold for each channel, which [Genetic] can train
//	[KNN]              the nearest labelled examples
//	[Spectral]         the spectrum of the envelope
//	[Level]            a threshold on an envelope that you already have
//
// The first three measure activity against a [Baseline], which they fit to a
// few seconds of rest or find by themselves, and which can follow drift.
// [DoubleThreshold.Calibrate] also sets the thresholds, from labelled trials.
//
// [ByChannel] runs a detector on each channel apart, for each muscle's onsets.
//
// [Prominence] cuts out each burst that stands out from what came before it, and
// so is not silenced when the resting level rises.
//
// [Gestures] turns a stream into one window for each whole gesture, and
// [CarryOver] into windows of one size that do not split a late burst. Among
// windows, [Whole] and [Enclosed] keep those that are worth classifying.
//
// A detector rejects a block that holds a NaN, and goes on as if that block had
// never come. Put filter.Gaps before it to repair the block instead.
package segment
