package recognize

import (
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/emg"
)

// trainingFaults returns what makes well-formed trials unfit to learn from: each
// channel that is flat in all of them, and a rest that is stronger than gestures.
func trainingFaults(trials []emg.Trial, names emg.Classes) (faults []error) {
	moves := make([]bool, trials[0].Channels)
	levels := make(map[emg.Label][]float64)
	for _, t := range trials {
		for i, x := range t.Data {
			moves[i%t.Channels] = moves[i%t.Channels] || x != t.Data[i%t.Channels]
		}
		levels[t.Label] = append(levels[t.Label], windowLevels(t.ActivePart().Signal)...)
	}
	for c, moved := range moves {
		if !moved {
			faults = append(faults, fmt.Errorf("%w: channel %d is flat in every trial; check its electrode, or leave it out with filter.Channels", emg.ErrChannels, c))
		}
	}
	if len(levels[emg.Rest]) == 0 {
		return faults
	}
	// A gesture may fill only a part of its trial, and rest may have stray movements.
	rest, weakest, least, most := quantile(levels[emg.Rest], 0.5), emg.Rest, math.Inf(1), 0.0
	for label, windows := range levels {
		if label.IsGesture() && len(windows) > 0 {
			level := quantile(windows, 0.85)
			if most = max(most, level); level < least || level == least && label < weakest {
				weakest, least = label, level
			}
		}
	}
	if weakest != emg.Rest && (rest > most || rest > 1.5*least) {
		faults = append(faults, fmt.Errorf("%w: rest is stronger than class %s, with an RMS of %.3g against %.3g; label 0 must be the relaxed arm, so check the labels",
			emg.ErrLabel, names.Name(weakest), rest, least))
	}
	return faults
}

// windowLevels returns the RMS of each 200 ms of s, less the channels' offsets.
func windowLevels(s emg.Signal) (levels []float64) {
	var channel []float64
	for window := range s.Blocks(max(emg.Samples(200*time.Millisecond, s.Rate), 4)) {
		if window.Len() < 4 {
			break
		}
		power := 0.0
		for c := range s.Channels {
			channel, _ = window.Channel(channel, c) // c is in range
			power += stat.Variance(channel, nil)
		}
		levels = append(levels, math.Sqrt(power/float64(s.Channels)))
	}
	return levels
}

// quantile sorts x, which must not be empty, and returns the value at a share of its length.
func quantile(x []float64, share float64) float64 {
	slices.Sort(x)
	return x[int(share*float64(len(x)-1)+0.5)]
}
