package levels

import (
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/numeric"
)

// Background is the trials of emg.Unknown. Each weighs as much as it is long.
type Background struct {
	trials []Trial
	ends   []int   // of each, in frames from the start of the first
	rest   float64 // the usual loudness of rest in the other trials
}

// Separate takes the background out of some prepared trials, which must not be all
// of them. It is nil if there is none.
func Separate(all []Trial) (others []Trial, _ *Background) {
	var (
		b      Background
		quiet  []float64
		frames int
	)
	for _, t := range all {
		if t.Label == emg.Unknown {
			frames += t.Len()
			b.trials, b.ends = append(b.trials, t), append(b.ends, frames)
		} else {
			others, quiet = append(others, t), append(quiet, t.quiet)
		}
	}
	if frames == 0 {
		return others, nil
	}
	b.rest = numeric.Median(quiet)
	return others, &b
}

// frame returns a frame at random, and its trial.
func (b *Background) frame(rng *rand.Rand) (Trial, int) {
	at := rng.IntN(b.ends[len(b.ends)-1])
	i, _ := slices.BinarySearch(b.ends, at+1)
	return b.trials[i], at - b.ends[i] + b.trials[i].Len()
}

// WeakerThanRest returns a gesture whose prepared trials usually peak clearly under
// the quiet part of those of rest, if there is one.
func WeakerThanRest(trials []Trial) (_ emg.Label, found bool) {
	const clearly = 0.4 // half as much again
	var rest []float64
	peaks := make(map[emg.Label][]float64)
	for _, t := range trials {
		if t.Label == emg.Rest {
			rest = append(rest, t.quiet)
		} else if t.Label.IsGesture() {
			peaks[t.Label] = append(peaks[t.Label], t.peak)
		}
	}
	for _, label := range slices.Sorted(maps.Keys(peaks)) {
		if len(rest) > 0 && numeric.Median(peaks[label])+clearly < numeric.Median(rest) {
			return label, true
		}
	}
	return emg.Rest, false
}
