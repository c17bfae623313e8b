// Package dtw measures and aligns multichannel series by dynamic time warping.
//
// [Distance] compares two series and [Align] also gives the warping path. The
// zero [Options] is exact DTW with the Euclidean cost. Its fields choose other
// costs, constraints, relaxed ends, derivative and weighted DTW, early abandoning
// and single precision, all on the machine's vector kernels. Series may differ in
// length throughout.
//
// The rest of the package takes the same Options:
//
//   - Variants: [SoftDistance], [SoftDivergence], [SoftGradient], [FastDistance]
//     and [FastAlign]. [Matrix] gives the accumulated costs.
//   - Lower bounds: [LBKim], [LBKeogh], and those of an [Envelope].
//   - A template within a recording: [BestMatch] and [BestMatches], or [Search]
//     with z-normalisation and a band; within a live stream: [Spring].
//   - Many series: [Distances], [Pairwise], [Index] for the nearest, [Medoid],
//     [DBA] for an average, [KMedoids] and [KMeans] for clusters, and [LearnBand].
//
// Beneath this package, elastic has MSM, TWE, ERP, LCSS and EDR, and barycenter
// averages under soft-DTW.
//
// An option that one of them cannot honour is an error that wraps emg.ErrConfig.
//
// The functions are safe for concurrent use. For a loop that must never allocate,
// keep a [Workspace] and call its methods of the same names.
package dtw
