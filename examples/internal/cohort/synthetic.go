package cohort

import (
	"fmt"
	"slices"

	"github.com/semg-go/semg/dataset/ninapro"
	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
)

// Synthetic describes made-up people, who follow Ninapro's protocol: six
// repetitions of one movement, with rests between, then six of the next.
type Synthetic struct {
	Format   emg.Format
	Envelope bool // whether the sensors give the envelope, as those of DB1 do
}

const (
	movements   = 4
	repetitions = 6
)

func (s Synthetic) person(i int) (ninapro.Person, error) {
	wearer := synth.Person{Seed: uint64(i), Rate: s.Format.Rate, Channels: s.Format.Channels, Gestures: movements}
	var cues []emg.Label
	for movement := range emg.Label(movements) {
		cues = append(cues, slices.Repeat([]emg.Label{movement + 1}, repetitions)...)
	}
	signal, truth, err := wearer.Stream(cues...)
	if err == nil && s.Envelope {
		signal, err = filter.Envelope{Order: 2, Cutoff: 2}.ZeroPhase().Apply(emg.Signal{}, signal)
	}
	if err != nil {
		return ninapro.Person{}, err
	}

	r := ninapro.Recording{Signal: signal, Exercise: 'A', Labels: make([]emg.Label, signal.Len()), Repetitions: make([]int, signal.Len())}
	next := 0 // the movement in progress or to come, or else the last
	for at := range int64(signal.Len()) {
		if at == truth[next].Span.End && next+1 < len(truth) {
			next++
		}
		if span := truth[next].Span; at >= span.Start && at < span.End {
			r.Labels[at] = truth[next].Label
		}
		r.Repetitions[at] = next%repetitions + 1
	}
	return ninapro.Person{Name: fmt.Sprint("synthetic", i+1), Classes: wearer.Classes(), Recordings: []ninapro.Recording{r}}, nil
}
