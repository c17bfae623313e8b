package dtw

import "github.com/semg-go/semg/emg"

// SkipTo moves a fresh Spring stage to a position in its stream.
func SkipTo(stage emg.Stage[emg.Signal, Match], position int64) { stage.(*spotter).seen = position }
