// Package filter conditions signals: IIR filters, envelopes, spectrograms,
// resampling, and the repairs and checks that a live sensor needs.
//
// A [Spec] says what a filter passes and needs no sampling rate: [LowPass],
// [HighPass], [BandPass], [BandStop], [Notch], several in a [Series], or the
// usual [Standard]. It is designed when it meets a signal, or by its Design
// method. There are two ways to run one:
//
//	[Causal]     on a stream, in blocks of any size (SciPy's sosfilt)
//	[ZeroPhase]  on a recording or on each window, without delay (sosfiltfilt)
//
// [Envelope], [MovingAverage], [MovingRMS] and [Rectifier] follow a signal's
// amplitude. [STFT] and [Spectrogram] follow its spectrum. [Resampler],
// [Channels], [Packets] and [Normalizer] bring it to the form that a model wants.
//
// Each of these is a plain value that is safe to share, with two methods. Apply
// takes a whole recording, and plans its work afresh on every call. Stage
// returns an [emg.Stage] that keeps its plan and allocates nothing once warm.
// Where Apply returns a signal, dst may be src.
//
// For the whole recordings of a movement study there are [OfflineEnvelope],
// [OfflineRMS], [FitMVC] and [Heartbeat].
//
// A stage rejects a block that holds a NaN. Put [Gaps] first to repair such
// values and lost samples instead, and [Quality] after it to learn of flat,
// clipped and hum-ridden channels. Both tell of each [Fault] through a function.
// [Repair] stands in for flat and clipped channels, and [Dehum] cancels hum.
package filter
