package record

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
)

// A Flaw is a reason to redo a trial.
type Flaw string

// The flaws.
const (
	Flat       Flaw = "flat"       // a channel is, as filter.Quality finds it
	Clipped    Flaw = "clipped"    // likewise
	Effortless Flaw = "effortless" // no channel rises to 1.5 times its level before the prompt
	Lost       Flaw = "lost"       // over 2% of the values never arrived
	Unreadable Flaw = "unreadable" // the file is damaged, or of another format
)

// check describes a trial as it was recorded, with NaN for lost samples.
func check(slot Slot, file string, trial emg.Trial) Entry {
	e := Entry{Slot: slot, File: file, Duration: trial.Duration()}
	whole, gaps, err := filter.Gaps{}.Apply(emg.Signal{}, trial.Signal)
	if err != nil {
		e.Flaws = []Flaw{Unreadable}
		return e
	}
	faults, _ := filter.Quality{}.Faults(nil, whole) // a rate can be too low to judge at
	for _, f := range faults {
		if f.Kind == filter.Flat || f.Kind == filter.Clipped {
			e.Flaws, e.Channels = append(e.Flaws, Flaw(f.Kind.String())), append(e.Channels, f.Channel)
		}
	}
	var lost int64
	for _, gap := range gaps {
		if gap.Channel == filter.AllChannels {
			lost += gap.Span.Len() * int64(trial.Channels)
		} else {
			lost += gap.Span.Len()
		}
	}
	if 50*lost > int64(len(trial.Data)) {
		e.Flaws = append(e.Flaws, Lost)
	}
	if trial.Label.IsGesture() && !hasEffort(whole, trial.Active) {
		e.Flaws = append(e.Flaws, Effortless)
	}
	slices.Sort(e.Flaws)
	slices.Sort(e.Channels)
	e.Flaws, e.Channels = slices.Compact(e.Flaws), slices.Compact(e.Channels)
	return e
}

// hasEffort measures about the mean at rest, which serves for a sensor that gives an
// envelope as well as for one that gives the raw signal.
func hasEffort(s emg.Signal, cue emg.Span) bool {
	var x []float64
	for c := range s.Channels {
		x, _ = s.Channel(x, c) // it is in range
		mean, resting := stat.PopMeanStdDev(x[:cue.Start], nil)
		if math.Sqrt(stat.MomentAbout(2, x[cue.Start:cue.End], mean, nil)) > 1.5*resting {
			return true
		}
	}
	return false
}
