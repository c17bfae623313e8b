package dtw

import "github.com/semg-go/semg/emg"

// SkipTo moves a fresh Spring stage to a position in its stream.
func SkipTo(stage emg.Stage[emg.Signal, Match], position int64) { stage.(*spotter).seen = position }

// Routes has a workspace that keeps to each family of kernels where it can.
func Routes() map[string]*Workspace {
	return map[string]*Workspace{
		"quickest": {}, "wavefront": {route: byWavefront}, "diagonal": {route: byDiagonal}, "batch": {route: byBatch},
	}
}

// AlignMany aligns a query with a few series as DBA does, and reports whether a
// batch did it.
func AlignMany(query emg.Signal, series []emg.Signal, opt Options) ([]Alignment, bool) {
	w, dst := Workspace{route: byBatch}, make([]Alignment, len(series))
	return dst, w.aim(query, &opt) == nil && w.alignBatch(dst, series)
}

// Limits returns the least and the greatest values of an envelope.
func Limits(e *Envelope) (lower, upper []float64) { return e.low, e.high }
