package eval

import (
	"cmp"
	"fmt"

	"github.com/semg-go/semg/emg"
)

// TrialScore is how a trial fares under the scorer of the EMG-EPN-612 data set,
// which asks when a gesture was made as well as which.
type TrialScore struct {
	// Classified is whether the class given to the whole trial is right.
	Classified bool
	// Recognized is whether the decisions, rest aside, are one unbroken run of the
	// true gesture, with an Overlap of 0.25 or more. For a trial of rest it is
	// Classified.
	Recognized bool
	// Overlap is 2|A∩B| / (|A|+|B|), where A is the samples of the gesture and B
	// those that the decisions give to it. It is 0 for a trial of rest.
	Overlap float64
}

// ScoreTrial scores the class given to a trial and the decisions for its
// windows. The trial of a gesture must have its Active span.
//
// The time point of a decision is the middle of its span. It stands for the
// samples from the time point before it up to its own; the first begins with the
// trial, and the last runs to its end.
func ScoreTrial(truth emg.Trial, class emg.Label, decisions []emg.Decision) (TrialScore, error) {
	whole := emg.Span{End: int64(truth.Len())}
	active := truth.Active.Intersect(whole)
	switch err := cmp.Or(truth.ValidateShape(), validateTimePoints(decisions, whole)); {
	case err != nil:
		return TrialScore{}, err
	case truth.Label == emg.Rest:
		return TrialScore{Classified: class == emg.Rest, Recognized: class == emg.Rest}, nil
	case !truth.Label.IsGesture():
		return TrialScore{}, fmt.Errorf("%w: the trial is labelled %v; score labelled trials only", emg.ErrLabel, truth.Label)
	case active.Empty():
		return TrialScore{}, fmt.Errorf("%w: the span %v of the gesture holds none of the trial's %d samples; set Active",
			emg.ErrLabel, truth.Active, whole.End)
	}
	var covered emg.Span
	var given, shared int64
	runs, before := 0, emg.Rest
	for i, d := range decisions {
		covered = emg.Span{Start: covered.End, End: timePoint(d)}
		if i == len(decisions)-1 {
			covered.End = whole.End
		}
		if d.Label == truth.Label {
			given += covered.Len()
			shared += covered.Intersect(active).Len()
		}
		if d.Label != before && d.Label != emg.Rest {
			runs++
		}
		before = d.Label
	}
	return TrialScore{
		Classified: class == truth.Label,
		Recognized: runs == 1 && 8*shared >= given+active.Len(), // a quarter, without rounding
		Overlap:    float64(2*shared) / float64(given+active.Len()),
	}, nil
}

func timePoint(d emg.Decision) int64 { return d.Span.Start + d.Span.Len()/2 }

func validateTimePoints(decisions []emg.Decision, trial emg.Span) error {
	before := int64(-1)
	for i, d := range decisions {
		at := timePoint(d)
		if d.Span.Empty() || at <= before || at > trial.End {
			return fmt.Errorf("%w: decision %d has the span %v; spans must advance and lie in the trial's %d samples",
				emg.ErrConfig, i, d.Span, trial.End)
		}
		before = at
	}
	return nil
}

// TrialScores is the scores of one person's trials. The data set's figures are
// the means of these over people. Each is 0 if there is nothing to average.
type TrialScores []TrialScore

// Classification returns the fraction of trials that were classified.
func (s TrialScores) Classification() float64 {
	return s.share(func(t TrialScore) bool { return t.Classified })
}

// Recognition returns the fraction of trials that were recognised.
func (s TrialScores) Recognition() float64 {
	return s.share(func(t TrialScore) bool { return t.Recognized })
}

// Overlap returns the mean overlap of the gestures that were recognised.
func (s TrialScores) Overlap() float64 {
	sum, n := 0.0, 0
	for _, t := range s {
		if t.Recognized && t.Overlap > 0 {
			sum, n = sum+t.Overlap, n+1
		}
	}
	return sum / float64(max(n, 1))
}

func (s TrialScores) share(counts func(TrialScore) bool) float64 {
	n := 0
	for _, t := range s {
		if counts(t) {
			n++
		}
	}
	return fraction(n, len(s))
}
