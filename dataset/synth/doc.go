// Package synth generates plausible surface EMG, for examples and tests that
// must run without recordings.
//
// A [Person] wears a ring of electrodes around the forearm. The signal of each
// is band-limited noise under an envelope, plus mains hum. A gesture drives two
// muscle groups, each with a place on the ring and a course in time, and the
// same gestures are known to everyone. People differ in how the ring sits, in
// the gain and the noise of each electrode, in strength and pace, and in their
// own way of making each gesture. Repetitions differ in onset, length, force
// and the balance between the muscles, enough for classes to overlap.
//
// [Person.Trials] and [Person.Stream] record short gestures, and [Person.Postures]
// held ones. A person's Day and Turn put the band on again. [Faults] spoils any
// recording as a worn sensor would.
//
// The zero Person resembles a Myo armband whose counts are divided by 128: an
// RMS of about 0.015 at rest and 0.2 in a gesture of one to two seconds.
//
// An accuracy on this data shows that a pipeline works. It does not predict the
// accuracy on real people.
package synth
