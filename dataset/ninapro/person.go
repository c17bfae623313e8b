package ninapro

import (
	"fmt"
	"iter"

	"github.com/semg-go/semg/emg"
)

// Person is one person's recordings.
type Person struct {
	Name       string // such as S1
	Database   Database
	Classes    emg.Classes
	Recordings []Recording // one for each exercise, in order
}

// Recording is the unbroken signal of one exercise. The signal may be replaced
// by another of the same length, such as a filtered one.
type Recording struct {
	emg.Signal
	Exercise Exercise
	// Labels has the class of each sample. Samples that the Options leave out
	// stay in the signal, so that it has no gaps, and are emg.Unknown.
	Labels []emg.Label
	// Repetitions has the repetition of each sample, from 1. It is 0 for a
	// movement that is not chosen and for its rest.
	Repetitions []int

	// Glove has the data glove's sensors, uncalibrated, and Force the forces at the
	// fingers. Each has a sample for each of the signal's. It is empty unless the
	// Options ask for it and the file has it.
	Glove, Force emg.Signal
	// Warnings tell of what was trimmed, or was asked for and is not in the file.
	Warnings []string
}

// Sample is one instant of a recording.
type Sample struct {
	Values     []float64 // one for each channel
	Label      emg.Label
	Repetition int
}

// Window is a stretch of one label. Its Start counts within its recording.
type Window struct {
	emg.Window
	Label      emg.Label
	Repetition int
}

// Trial is a whole repetition: a rest and the movement that follows it.
type Trial struct {
	emg.Trial
	Repetition int
}

// Samples yields every sample that is not left out, without copying.
func (p Person) Samples() iter.Seq[Sample] {
	return func(yield func(Sample) bool) {
		for _, r := range p.Recordings {
			for i, label := range r.Labels[:r.labelled()] {
				if label != emg.Unknown && !yield(Sample{r.Sample(i), label, r.Repetitions[i]}) {
					return
				}
			}
		}
	}
}

// Windows slides over each recording from its first sample, and returns the
// windows that lie within one label and one repetition, without copying.
func (p Person) Windows(s emg.Sliding) ([]Window, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	var windows []Window
	for _, r := range p.Recordings {
		if len(r.Labels) != r.Len() || len(r.Repetitions) != r.Len() {
			return nil, fmt.Errorf("%w: exercise %v has %d samples, %d labels and %d repetitions",
				emg.ErrLength, r.Exercise, r.Len(), len(r.Labels), len(r.Repetitions))
		}
		all, err := s.Split(r.Signal)
		if err != nil {
			return nil, err
		}
		for start, end := range r.runs() {
			for ; len(all) > 0 && all[0].Start < int64(end); all = all[1:] {
				if r.Labels[start] != emg.Unknown && all[0].Span().End <= int64(end) {
					windows = append(windows, Window{all[0], r.Labels[start], r.Repetitions[start]})
				}
			}
		}
	}
	return windows, nil
}

// Trials returns every repetition of every chosen movement, for replay, without
// copying. Active is where the movement lies. The last trial of a recording
// holds the rest after it too.
func (p Person) Trials() []Trial {
	var trials []Trial
	for _, r := range p.Recordings {
		trials = r.appendTrials(trials)
	}
	return trials
}

func (r Recording) appendTrials(trials []Trial) []Trial {
	var t Trial
	from := 0 // where t starts
	finish := func(at int) {
		if t.Label.IsGesture() {
			t.Signal, t.Active = r.Slice(from, at), t.Active.Shift(int64(-from))
			trials = append(trials, t)
		}
		t, from = Trial{}, at
	}
	for start, end := range r.runs() {
		label, repetition := r.Labels[start], r.Repetitions[start]
		if repetition != t.Repetition {
			finish(start)
		} else if label.IsGesture() && t.Label.IsGesture() && label != t.Label {
			finish(int(t.Active.End))
		}
		t.Repetition = repetition
		if label.IsGesture() {
			t.Label, t.Active = label, t.Active.Union(emg.Span{Start: int64(start), End: int64(end)})
		}
	}
	finish(r.labelled())
	return trials
}

// runs yields the start and end of each stretch of one label and repetition.
func (r Recording) runs() iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) {
		n := r.labelled()
		for start, end := 0, 0; start < n; start = end {
			for end < n && r.Labels[end] == r.Labels[start] && r.Repetitions[end] == r.Repetitions[start] {
				end++
			}
			if !yield(start, end) {
				return
			}
		}
	}
}

// labelled returns how many samples have a label and a repetition: all, unless
// the caller has changed r.
func (r Recording) labelled() int { return min(r.Len(), len(r.Labels), len(r.Repetitions)) }
