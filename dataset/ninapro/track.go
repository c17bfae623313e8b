package ninapro

import (
	"fmt"
	"math"
	"slices"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
)

// variables returns the names of the movement numbers, of their repetitions
// and, for Agreed, of the numbers that they must agree with.
func (t Track) variables() []string {
	switch t {
	case Cued:
		return []string{"stimulus", "repetition"}
	case Agreed:
		return []string{"restimulus", "rerepetition", "stimulus"}
	}
	return []string{"restimulus", "rerepetition"}
}

// label fills in the labels and repetitions of r. Labels gives the label of each
// movement number of its exercise.
func (r *Recording) label(vars variables, db Database, t Track, labels []emg.Label) error {
	n, from := r.Len(), t.variables()
	tracks := make([][]float64, len(from))
	for i, name := range from {
		var err error
		if tracks[i], err = vars.track(name, n); err != nil {
			return err
		}
	}
	numbers, repetitions := tracks[0], tracks[1]
	offset, err := r.Exercise.offset(db, numbers)
	if err != nil {
		return fmt.Errorf("%s: %w", from[0], err)
	}

	// Going backwards, a rest takes the repetition of the movement last seen. The
	// last rest has seen none, so it starts with that of the last movement.
	owner := n - 1
	for numbers[owner] == 0 {
		owner--
	}
	r.Labels, r.Repetitions = make([]emg.Label, n), make([]int, n)
	for i := n - 1; i >= 0; i-- {
		if numbers[i] != 0 {
			owner = i
		}
		if repetitions[owner] == 0 {
			return fmt.Errorf("%w: %s is 0 at sample %d, during a movement", dataset.ErrFormat, from[1], owner)
		}
		label := labels[int(numbers[owner])-offset]
		if label != emg.Unknown {
			r.Repetitions[i] = int(repetitions[owner])
			if numbers[i] == 0 {
				label = emg.Rest
			}
		}
		if t == Agreed && tracks[2][i] != numbers[i] {
			label = emg.Unknown
		}
		r.Labels[i] = label
	}
	return nil
}

// track returns a variable that must hold a small count for each of n samples.
func (vars variables) track(name string, n int) ([]float64, error) {
	a, err := vars.matrix(name)
	if err != nil {
		return nil, err
	}
	if a.Len() != n || slices.Min(a.Dims) != 1 {
		return nil, fmt.Errorf("%w: %s is a %s, but emg has %d samples", emg.ErrLength, name, a.Describe(), n)
	}
	for i, v := range a.Numbers {
		if v < 0 || v > math.MaxInt16 || v != math.Trunc(v) {
			return nil, fmt.Errorf("%w: %s is %v at sample %d", emg.ErrLabel, name, v, i)
		}
	}
	return a.Numbers, nil
}

// offset returns what a file adds to the movement numbers of e. DB1 and DB5
// start each exercise at 1, whereas DB7 goes on from the exercise before. A DB7
// file that starts again at 1 is read too.
func (e Exercise) offset(db Database, numbers []float64) (int, error) {
	least, most := math.MaxInt, 0
	for _, v := range numbers {
		if v != 0 {
			least, most = min(least, int(v)), max(most, int(v))
		}
	}
	if most == 0 {
		return 0, fmt.Errorf("%w: it holds no movement", emg.ErrEmpty)
	}
	count := len(names[e])
	offsets := []int{0}
	if db == DB7 && e == 'C' {
		offsets = []int{len(names['B']), 0}
	}
	for _, offset := range offsets {
		if least > offset && most <= offset+count {
			return offset, nil
		}
	}
	return 0, fmt.Errorf("%w: movements %d to %d do not fit exercise %v, which has %d; is the file misnamed?",
		emg.ErrLabel, least, most, e, count)
}
