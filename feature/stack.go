package feature

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/store"
)

func init() {
	store.Register("feature.stack",
		func(s Stack) (savedStack, error) {
			return savedStack{cmp.Or(s.Earlier, 1), cmp.Or(s.Step, 1)}, s.Validate()
		},
		func(s savedStack) (Stack, error) { return Stack(s), Stack(s).Validate() })
	store.Register("feature.history",
		func(h History) (savedHistory, error) { return savedHistory{h.constants()}, nil },
		func(s savedHistory) (History, error) { return History(s), History(s).Validate() })
}

// Stack follows each vector with earlier ones, the latest first, so that a model sees
// how the signal has changed. The first vector stands in for those before it.
type Stack struct {
	Earlier int // how many; 0 means 1
	Step    int // vectors from one to the next; 0 means 1
}

type savedStack struct {
	Earlier int `store:"earlier"`
	Step    int `store:"step"`
}

// Validate reports a field that is out of range.
func (s Stack) Validate() error {
	const most = 1 << 10
	return cmp.Or(validateCount("Stack.Earlier", cmp.Or(s.Earlier, 1), most), validateCount("Stack.Step", cmp.Or(s.Step, 1), most))
}

// Apply returns what the Stage emits for the vectors of one recording.
func (s Stack) Apply(vectors [][]float64) ([][]float64, error) { return mapAll(s.Stage(), vectors) }

// Stage returns the stage for one stream. For each vector it emits one at once, of the
// same span.
func (s Stack) Stage() emg.Stage[emg.Vector, emg.Vector] {
	if err := s.Validate(); err != nil {
		return emg.Fail[emg.Vector, emg.Vector](err)
	}
	return &stacker{earlier: cmp.Or(s.Earlier, 1), step: cmp.Or(s.Step, 1)}
}

type stacker struct {
	earlier, step int
	width         int       // 0 before the first vector
	ring          []float64 // the latest vectors; it grows until it has all that are needed
	next          int       // the row of ring for the next vector
	out           []float64
}

func (s *stacker) Process(v emg.Vector, emit func(emg.Vector) error) error {
	if err := admitVector(v.Values, s.width); err != nil {
		return err
	}
	s.width = len(v.Values)
	rows := s.earlier*s.step + 1
	if s.next*s.width == len(s.ring) {
		s.ring = append(s.ring, v.Values...)
	}
	copy(s.ring[s.next*s.width:], v.Values)
	s.out = s.out[:0]
	for lag := 0; lag < rows; lag += s.step {
		row := s.next - lag
		if row < 0 && len(s.ring)/s.width == rows {
			row += rows
		}
		s.out = append(s.out, s.ring[max(row, 0)*s.width:][:s.width]...)
	}
	s.next = (s.next + 1) % rows
	return emit(emg.Vector{Values: s.out, Span: v.Span})
}

func (s *stacker) Flush(func(emg.Vector) error) error {
	s.width, s.ring, s.next = 0, s.ring[:0], 0
	return nil
}

// History replaces each vector by exponential averages of the vectors so far, one after
// another. It sums up a long past in fewer and steadier values than a [Stack]. Each
// average starts at the first vector.
type History struct {
	// TimeConstants has that of each average, in vectors: the weight of a vector falls
	// by a factor of e in so many. One of 0 gives the vector itself. Nil means 0, 4 and 16.
	TimeConstants []float64
}

type savedHistory struct {
	TimeConstants []float64 `store:"time_constants"`
}

func (h History) constants() []float64 {
	if len(h.TimeConstants) == 0 {
		return []float64{0, 4, 16}
	}
	return h.TimeConstants
}

// Validate reports a time constant that is negative or not finite.
func (h History) Validate() error {
	if i := slices.IndexFunc(h.TimeConstants, func(v float64) bool { return !finiteSize(v) }); i >= 0 {
		return fmt.Errorf("%w: a time constant of %v; it must be finite and not negative", emg.ErrConfig, h.TimeConstants[i])
	}
	return nil
}

// Apply returns what the Stage emits for the vectors of one recording.
func (h History) Apply(vectors [][]float64) ([][]float64, error) { return mapAll(h.Stage(), vectors) }

// Stage returns the stage for one stream. For each vector it emits one at once, of the
// same span.
func (h History) Stage() emg.Stage[emg.Vector, emg.Vector] {
	if err := h.Validate(); err != nil {
		return emg.Fail[emg.Vector, emg.Vector](err)
	}
	a := new(averager)
	for _, constant := range h.constants() {
		a.keep = append(a.keep, math.Exp(-1/math.Abs(constant)))
	}
	return a
}

type averager struct {
	keep          []float64 // the share of each average that a vector leaves
	averages, out []float64 // empty before the first vector
}

func (a *averager) Process(v emg.Vector, emit func(emg.Vector) error) error {
	if err := admitVector(v.Values, len(a.averages)/len(a.keep)); err != nil {
		return err
	}
	width := len(v.Values)
	for i, keep := range a.keep {
		if len(a.averages) == i*width {
			a.averages = append(a.averages, v.Values...)
			continue
		}
		average := a.averages[i*width:][:width]
		for j, x := range v.Values {
			if average[j] = keep*average[j] + (1-keep)*x; math.Abs(average[j]) < 1e-300 {
				average[j] = 0 // denormal numbers are slow
			}
		}
	}
	a.out = append(a.out[:0], a.averages...)
	return emit(emg.Vector{Values: a.out, Span: v.Span})
}

func (a *averager) Flush(func(emg.Vector) error) error {
	a.averages = a.averages[:0]
	return nil
}

// admitVector checks the next vector of a stream whose width is 0 until it is known.
func admitVector(x []float64, width int) error {
	if len(x) == 0 {
		return fmt.Errorf("%w: the vector has no values", emg.ErrEmpty)
	}
	return emg.ValidateVector(x, cmp.Or(width, len(x)))
}

// mapAll returns copies of what a stage emits for some vectors.
func mapAll(stage emg.Stage[emg.Vector, emg.Vector], vectors [][]float64) (out [][]float64, _ error) {
	for i, x := range vectors {
		err := stage.Process(emg.Vector{Values: x}, func(v emg.Vector) error {
			out = append(out, slices.Clone(v.Values))
			return nil
		})
		if err != nil {
			return nil, fmt.Errorf("vector %d: %w", i, err)
		}
	}
	return out, nil
}
