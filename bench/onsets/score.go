package main

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/segment"
)

// score is one detector's results. Times are in ms, and positive when late.
type score struct {
	gestures, rests         int
	onsets, offsets, delays []float64 // of each gesture that was found
	splits                  int       // further bursts within a gesture
	outside, atRest         int       // false onsets, in trials of a gesture and of rest
}

// add takes the events of a trial. A gesture is found by the bursts that overlap
// it: the first gives its onset, and the last its offset.
func (s *score) add(trial emg.Trial, events []segment.Event) {
	if trial.Label == emg.Rest {
		s.rests++
		s.atRest += len(events) / 2
		return
	}
	s.gestures++
	var within []segment.Event
	for burst := range slices.Chunk(events, 2) {
		if trial.Active.Intersect(emg.Span{Start: burst[0].At, End: burst[1].At}).Empty() {
			s.outside++
		} else {
			within = append(within, burst...)
		}
	}
	if len(within) == 0 {
		return
	}
	ms := func(samples int64) float64 { return 1000 * float64(samples) / trial.Rate }
	s.splits += len(within)/2 - 1
	s.onsets = append(s.onsets, ms(within[0].At-trial.Active.Start))
	s.delays = append(s.delays, ms(within[0].Seen-trial.Active.Start))
	s.offsets = append(s.offsets, ms(within[len(within)-1].At-trial.Active.End))
}

const header = `| Detector | Onset bias | Onset error | 90% within | Reported after | Offset bias | Missed | Split | False, gesture trials | False, rest trials |
| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |
`

func (s *score) row(name string) string {
	sizes := make([]float64, len(s.onsets))
	for i, e := range s.onsets {
		sizes[i] = math.Abs(e)
	}
	return fmt.Sprintf("| %s | %s | %s | %s | %s | %s | %d | %d | %d | %d |\n", name,
		quantile(0.5, s.onsets), quantile(0.5, sizes), quantile(0.9, sizes), quantile(0.5, s.delays), quantile(0.5, s.offsets),
		s.gestures-len(s.onsets), s.splits, s.outside, s.atRest)
}

func quantile(p float64, ms []float64) string {
	if len(ms) == 0 {
		return "-"
	}
	return fmt.Sprintf("%.0f ms", stat.Quantile(p, stat.Empirical, slices.Sorted(slices.Values(ms)), nil))
}
