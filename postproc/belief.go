package postproc

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/saved"
	"github.com/semg-go/semg/store"
)

func init() {
	store.Register("postproc.belief", func(b Belief) (savedBelief, error) { return savedBelief(b.withDefaults()), nil },
		func(s savedBelief) (Belief, error) { return Belief(s), Belief(s).Validate() })
}

// Belief turns any classifier's probabilities into steady decisions. It is the
// forward filter of a hidden Markov model whose states are the classes (Rabiner,
// 1989): sure windows change the decision at once, and doubtful ones slowly or
// not at all. It takes the place of classify.DecideStage.
//
// The defaults suit windows of 200 ms every 50 ms. A change then takes three sure
// windows from rest or to it, and four from one gesture straight to another.
type Belief struct {
	// Switch is the chance, at each window, of going from rest to a given class or
	// back. From one gesture straight to another it is a tenth of that. 0 means 0.0007.
	Switch float64
	// Trust is the power that the probabilities are raised to, since windows that
	// overlap repeat their evidence; 0 means 0.18. After that, no window counts
	// against a class by more than 40 to 1.
	Trust float64
	// On is the belief that takes a class, and Off that under which it is dropped
	// for rest. 0 means 0.97 and 0.07.
	On, Off float64
}

type savedBelief struct {
	Switch float64 `store:"switch"`
	Trust  float64 `store:"trust"`
	On     float64 `store:"on"`
	Off    float64 `store:"off"`
}

func (b Belief) withDefaults() Belief {
	return Belief{cmp.Or(b.Switch, 0.0007), cmp.Or(b.Trust, 0.18), cmp.Or(b.On, 0.97), cmp.Or(b.Off, 0.07)}
}

// Validate reports a field that is out of range.
func (b Belief) Validate() error {
	b = b.withDefaults()
	if !(b.Switch > 0 && b.Switch < 1 && b.Trust > 0 && b.Trust <= 1 && b.Off > 0 && b.Off <= b.On && b.On < 1) {
		return fmt.Errorf("%w: belief %+v; each field lies between 0 and 1, and Off is at most On", emg.ErrConfig, b)
	}
	return nil
}

// Stage returns the filter for one stream of probabilities, one for each of
// labels, which ascend and may include emg.Unknown. For each vector it emits a
// decision at once, whose confidence is the belief in it. A stream starts at rest.
func (b Belief) Stage(labels []emg.Label) emg.Stage[emg.Vector, emg.Decision] {
	if err := cmp.Or(b.Validate(), saved.Labels(labels)); err != nil {
		return emg.Fail[emg.Vector, emg.Decision](err)
	}
	f := &forwardFilter{Belief: b.withDefaults(), labels: slices.Clone(labels), rest: slices.Index(labels, emg.Rest), belief: make([]float64, len(labels))}
	f.reset()
	return f
}

type forwardFilter struct {
	Belief
	labels     []emg.Label
	rest, held int // indices, or -1
	belief     []float64
}

func (f *forwardFilter) reset() {
	f.held = -1
	for k := range f.belief {
		if f.belief[k] = 0; k == f.rest {
			f.belief[k] = 1
		} else if f.rest < 0 {
			f.belief[k] = 1 / float64(len(f.belief))
		}
	}
}

func (f *forwardFilter) Process(v emg.Vector, emit func(emg.Decision) error) error {
	if err := emg.ValidateVector(v.Values, len(f.labels)); err != nil {
		return err
	}
	top := floats.Max(v.Values)
	if top <= 0 || floats.Min(v.Values) < 0 {
		return fmt.Errorf("%w: scores of %v are no probabilities", emg.ErrConfig, v.Values)
	}
	const leastOdds, direct = 0.025, 0.1
	resting := 0.0
	if f.rest >= 0 {
		resting = f.belief[f.rest]
	}
	for k, p := range f.belief {
		// What leaves a state is so little that it need not be taken off.
		arrives := resting + direct*max(1-resting-p, 0)
		if k == f.rest {
			arrives = max(1-resting, 0)
		}
		f.belief[k] = (p + f.Switch*arrives) * max(math.Pow(v.Values[k]/top, f.Trust), leastOdds)
	}
	floats.Scale(1/floats.Sum(f.belief), f.belief)

	if best := floats.MaxIdx(f.belief); f.belief[best] > f.On {
		f.held = best
	} else if f.held >= 0 && f.belief[f.held] < f.Off {
		f.held = -1
	}
	d := emg.Decision{Span: v.Span}
	if f.held >= 0 {
		d.Label, d.Confidence = f.labels[f.held], min(f.belief[f.held], 1)
	} else if f.rest >= 0 {
		d.Confidence = min(f.belief[f.rest], 1)
	}
	return emit(d)
}

func (f *forwardFilter) Flush(func(emg.Decision) error) error {
	f.reset()
	return nil
}
