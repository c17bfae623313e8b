package dtw

import "github.com/semg-go/semg/emg"

// SkipTo moves a fresh Spring stage to a place in its stream.
func SkipTo(stage emg.Stage[emg.Signal, Match], place int64) { stage.(*spotter).seen = place }
