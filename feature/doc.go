// Package feature turns windows of a signal into vectors for a classifier.
//
// A [Set] lists the features that make up a vector:
//
//	set := feature.Set{feature.MAV, feature.ZC{Threshold: 0.01}, feature.AR{Order: 6}}
//	values, err := set.Extract(nil, window)
//	stream := emg.Then(emg.Sliding{Size: 200, Stride: 50}.Stage(), set.Stage())
//
// A feature with no parameters is a constant, a [Statistic] or a [Phasor], and
// the others are structs whose zero value is useful:
//
//   - counts: [ZC], [SSC], [FlatSSC], [WAMP], [Histogram]
//   - models and regularity: [AR], [CC], [SampleEntropy], [FuzzyEntropy]
//   - frequency: [MedianFrequency], [SpectralMoment], [BandPower]
//   - the bands of a [DWT]: [WaveletMarginal], [WaveletEnergy]
//   - amplitude, as a logarithm: [LogEnvelope]
//   - likeness to a neighbour or to the past: [Correlation]
//   - across channels: [LogCovariance]
//   - your own: [PerChannel], [Custom]
//
// [HTD], [HudginsRMS], [TDAR], [TDPSD], [LS4] and [LS9] return the usual sets,
// and [Thresholds] gives candidates for their noise threshold. Every column has a
// name, and a finite value even for a silent channel. The file docs/features.md
// has the formulas.
//
// [Templates] describes a window of any length by its DTW distance to each of a
// few known signals, and [Medoids] chooses those from labelled trials.
//
// The measures of a whole recording are [IntegratedEMG], [SNR], [Fatigue],
// [CoContraction] and [CutCycles].
//
// A [Scaler] standardises each column as learnt from training vectors, and
// [StandardizeVector] takes the overall size out of one vector. Package
// feature/reduce projects vectors to fewer dimensions.
package feature
