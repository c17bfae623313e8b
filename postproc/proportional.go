package postproc

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
)

// Command is a decision and how hard the muscle works at it.
type Command struct {
	emg.Decision
	Strength float64 // from 0 to 1; 0 without a gesture
}

// Proportional turns amplitude into strength, to set a speed or a force.
// Amplitude is the mean absolute value of a window over all its channels, so the
// signal must have no offset. Strength rises in a line from 0 at Rest to 1 at
// Full, and stays within those.
//
// It adds no delay: strength lags the muscle by half a window.
type Proportional struct {
	Rest      float64               // the amplitude of strength 0
	Full      float64               // the amplitude of strength 1; 0 means 1
	ByGesture map[emg.Label]float64 // replaces Full for the gestures in it
}

// TrainProportional measures Rest on the trials of rest, or leaves it 0 if there
// are none, and the full amplitude of each gesture on its trials: within Active,
// where that is known. Full is their mean. Trials of emg.Unknown are left out.
//
// A steady trial counts with its mean amplitude. One whose effort changes, such as
// a ramp, counts with its highest, smoothed over half a second, so that strength
// rises over all that was shown.
func TrainProportional(trials []emg.Trial) (Proportional, error) {
	amplitudes := make(map[emg.Label][]float64)
	for i, t := range trials {
		active := t.ActivePart().Signal
		a, err := amplitude(active)
		if err := cmp.Or(t.Validate(), trials[0].Format().Match(t.Format()), err); err != nil {
			return Proportional{}, fmt.Errorf("trial %d: %w", i, err)
		}
		if t.Label.IsGesture() {
			a = topAmplitude(active, a)
		}
		amplitudes[t.Label] = append(amplitudes[t.Label], a)
	}
	p := Proportional{Rest: mean(amplitudes[emg.Rest]), ByGesture: make(map[emg.Label]float64)}
	var fulls []float64
	for _, label := range slices.Sorted(maps.Keys(amplitudes)) {
		if label.IsGesture() {
			p.ByGesture[label] = mean(amplitudes[label])
			fulls = append(fulls, p.ByGesture[label])
		}
	}
	if len(fulls) == 0 {
		return Proportional{}, fmt.Errorf("%w: no trial of a gesture to measure its full amplitude on", emg.ErrEmpty)
	}
	p.Full = mean(fulls)
	if err := p.Validate(); err != nil {
		return Proportional{}, err
	}
	return p, nil
}

// Validate reports amplitudes that do not rise from Rest to a finite value.
func (p Proportional) Validate() error {
	rises := func(full float64) bool { return p.Rest >= 0 && full > p.Rest && !math.IsInf(full, 0) }
	for label, full := range p.ByGesture {
		if !rises(full) {
			return fmt.Errorf("%w: the amplitude is %v at rest and %v in gesture %v; it must rise", emg.ErrConfig, p.Rest, full, label)
		}
	}
	if full := cmp.Or(p.Full, 1); !rises(full) {
		return fmt.Errorf("%w: amplitudes with Rest %v and Full %v; they must rise from 0 or more", emg.ErrConfig, p.Rest, full)
	}
	return nil
}

// Strength returns the strength of a gesture in a window.
func (p Proportional) Strength(gesture emg.Label, window emg.Signal) (float64, error) {
	a, err := amplitude(window)
	if err := cmp.Or(p.Validate(), err); err != nil {
		return 0, err
	}
	return p.strength(gesture, a), nil
}

func (p Proportional) strength(label emg.Label, amplitude float64) float64 {
	if !label.IsGesture() {
		return 0
	}
	full := cmp.Or(p.ByGesture[label], p.Full, 1)
	return min(max((amplitude-p.Rest)/(full-p.Rest), 0), 1)
}

// Stage returns the stage that gives each window to decide, and adds to each
// decision that comes out the strength in the latest window. For a stage that takes
// blocks, as a recogniser's does, use [Proportional.Over].
func (p Proportional) Stage(decide emg.Stage[emg.Window, emg.Decision]) emg.Stage[emg.Window, Command] {
	invalid := p.Validate()
	if decide == nil {
		invalid, decide = fmt.Errorf("%w: the stage that decides is nil", emg.ErrConfig), emg.Map[emg.Window, emg.Decision](nil)
	}
	p.ByGesture = maps.Clone(p.ByGesture)
	var latest float64
	measure := emg.Map(func(w emg.Window) (emg.Window, error) {
		a, err := amplitude(w.Signal)
		if err = cmp.Or(invalid, err); err == nil {
			latest = a
		}
		return w, err
	})
	return emg.Then3(measure, decide, emg.Map(func(d emg.Decision) (Command, error) {
		return Command{d, p.strength(d.Label, latest)}, validateDecision(d)
	}))
}

func amplitude(s emg.Signal) (float64, error) {
	if err := s.Validate(); err != nil {
		return 0, err
	}
	return floats.Norm(s.Data, 1) / float64(len(s.Data)), nil
}

// mean returns 0 for no values.
func mean(x []float64) float64 { return floats.Sum(x) / float64(max(len(x), 1)) }
