package main

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"time"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/myostream"
	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/dataset/threedc"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/recognize"
)

// A wearer is one person's recordings, with the preset that suits them.
type wearer struct {
	name              string
	preset            recognize.Mendes
	training, testing []emg.Trial
	streams           []stream // for testing; there is at least one
}

// A stream is a continuous recording, and the movements that were made in it.
type stream struct {
	emg.Signal
	truth []emg.Decision
}

// wearers yields the people at a path, or a synthetic one if it is empty.
func wearers(path string) iter.Seq2[wearer, error] {
	return func(yield func(wearer, error) bool) {
		if path == "" {
			yield(syntheticWearer())
			return
		}
		sources, err := threedc.Find(path)
		if err != nil {
			if sittings, other := myostream.ReadDir(path, myostream.Options{}); !errors.Is(other, dataset.ErrMissing) && errors.Is(err, dataset.ErrMissing) {
				yield(myoWearer(sittings, other))
			} else {
				yield(wearer{}, err)
			}
		}
		for _, source := range sources {
			if !yield(threeDCWearer(source)) {
				return
			}
		}
	}
}

// syntheticWearer has the paper's 14 channels, five commands and another movement.
// A gesture is too short for four windows end to end, so they overlap.
func syntheticWearer() (w wearer, err error) {
	person := synth.Person{Seed: 2, Rate: 1000, Channels: 14, Gestures: 6}
	w.name = "synthetic"
	w.preset = recognize.Mendes{Classes: person.Classes(), NonGestures: []emg.Label{6}, Stride: 100 * time.Millisecond}
	if w.training, err = person.Trials(10, 3*time.Second); err != nil {
		return w, err
	}
	if w.testing, err = person.Trials(3, 3*time.Second); err != nil {
		return w, err
	}
	for i, trial := range w.testing {
		if trial.Label != emg.Rest {
			w.testing[i] = emg.Trial{Signal: trial.Slice(int(trial.Active.Start), int(trial.Active.End)), Label: trial.Label}
		}
	}
	signal, truth, err := person.Stream(1, 2, 6, 3, 4, 6, 5)
	w.addStream(signal, truth)
	return w, err
}

// threeDCWearer takes as commands the five gestures nearest to the paper's: power
// grip, open hand, flexion, extension and pinch. The set has no continuous
// recording, so its stream is the test trials end to end.
func threeDCWearer(source threedc.Source) (wearer, error) {
	p, err := source.Read(threedc.Options{})
	if err != nil {
		return wearer{}, err
	}
	w := wearer{name: p.Name, training: p.Training, testing: p.Testing}
	w.preset = recognize.Mendes{Classes: p.Classes, NonGestures: []emg.Label{1, 3, 5, 6, 9}, Mains: 60}
	// A stream is one repetition of the classes.
	for trials := p.Testing; len(trials) > 0; {
		signal := emg.Signal{Channels: trials[0].Channels, Rate: trials[0].Rate}
		var truth []emg.Decision
		for last := emg.Unknown; len(trials) > 0 && trials[0].Label > last; trials = trials[1:] {
			last = trials[0].Label
			truth = append(truth, emg.Decision{Label: last, Span: emg.Window{Signal: trials[0].Signal, Start: int64(signal.Len())}.Span()})
			signal.Data = append(signal.Data, trials[0].Data...)
		}
		w.addStream(signal, truth)
	}
	return w, nil
}

// myoWearer trains on the first sitting and tests on the others. Pronation and
// supination must give no command.
func myoWearer(sittings []myostream.Sitting, err error) (wearer, error) {
	if err != nil {
		return wearer{}, err
	}
	if len(sittings) < 2 {
		return wearer{}, fmt.Errorf("%w: there is only the sitting %s; one must train and another test", dataset.ErrMissing, sittings[0].Name)
	}
	w := wearer{name: sittings[0].Name, training: cut(sittings[0])}
	w.preset = recognize.Mendes{Classes: sittings[0].Classes, NonGestures: []emg.Label{5, 6}}
	for _, sitting := range sittings[1:] {
		w.testing = append(w.testing, cut(sitting)...)
		for _, r := range sitting.Recordings {
			w.addStream(r.Signal, r.Cues)
		}
	}
	// The first stream is played, and that of rest would show nothing.
	w.streams = slices.Concat(w.streams[1:], w.streams[:1])
	return w, nil
}

// cut returns a trial for each cue and each pause, without the second that the
// muscle may take to follow.
func cut(sitting myostream.Sitting) (trials []emg.Trial) {
	for _, r := range sitting.Recordings {
		lag, at := int64(emg.Samples(time.Second, r.Rate)), int64(0)
		add := func(label emg.Label, end int64) {
			if end-at >= 2*lag {
				trials = append(trials, emg.Trial{Signal: r.Slice(int(at+lag), int(end)), Label: label})
			}
			at = end
		}
		for _, cue := range r.Cues {
			add(emg.Rest, cue.Span.Start)
			add(cue.Label, cue.Span.End)
		}
		add(emg.Rest, int64(r.Len()))
	}
	return trials
}

func (w *wearer) addStream(signal emg.Signal, truth []emg.Decision) {
	for i := range truth {
		truth[i].Label = w.class(truth[i].Label)
	}
	w.streams = append(w.streams, stream{signal, truth})
}
