package ninapro_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/semg-go/semg/dataset/ninapro"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// person has one recording of one channel, whose sample i is i.
func person(labels []emg.Label, repetitions ...int) ninapro.Person {
	r := ninapro.Recording{Signal: emg.Signal{Channels: 1, Rate: 100}, Exercise: 'A', Labels: labels, Repetitions: repetitions}
	for i := range labels {
		r.Data = append(r.Data, float64(i))
	}
	return ninapro.Person{Recordings: []ninapro.Recording{r}}
}

func TestWindowsAgainstTheDefinition(t *testing.T) {
	rng := testkit.Rand(1)
	for range 200 {
		var labels []emg.Label
		var repetitions []int
		for range 8 {
			n := 1 + rng.IntN(9)
			labels = append(labels, slices.Repeat([]emg.Label{emg.Label(rng.IntN(3) - 1)}, n)...)
			repetitions = append(repetitions, slices.Repeat([]int{1 + rng.IntN(2)}, n)...)
		}
		s := emg.Sliding{Size: 1 + rng.IntN(5), Stride: 1 + rng.IntN(6)}

		var want, got []string
		for i := 0; i+s.Size <= len(labels); i += s.Stride {
			l, r := labels[i:i+s.Size], repetitions[i:i+s.Size]
			if l[0] != emg.Unknown && slices.Min(l) == slices.Max(l) && slices.Min(r) == slices.Max(r) {
				want = append(want, fmt.Sprint(i, i, s.Size, l[0], r[0]))
			}
		}
		windows, err := person(labels, repetitions...).Windows(s)
		testkit.NoError(t, err)
		for _, w := range windows {
			got = append(got, fmt.Sprint(w.Start, w.Data[0], w.Len(), w.Label, w.Repetition))
		}
		equal(t, "windows", got, want...)
	}
}

func TestTrials(t *testing.T) {
	for _, c := range []struct {
		person ninapro.Person
		want   []string
	}{
		{
			person([]emg.Label{0, -1, 1, -1, 0, 1, 1, 0}, 1, 1, 1, 1, 2, 2, 2, 2),
			[]string{"[0 1 2 3] 1 1 [2,3)", "[4 5 6 7] 1 2 [1,3)"},
		},
		{ // each movement is done once, so the repetition never changes
			person([]emg.Label{0, 1, 0, 0, 2, 0}, 1, 1, 1, 1, 1, 1),
			[]string{"[0 1] 1 1 [1,2)", "[2 3 4 5] 2 1 [2,3)"},
		},
	} {
		var got []string
		for _, trial := range c.person.Trials() {
			got = append(got, fmt.Sprint(trial.Data, trial.Label, trial.Repetition, trial.Active))
		}
		equal(t, "trials", got, c.want...)
	}
}

func TestWindowsErrors(t *testing.T) {
	_, err := person([]emg.Label{0, 1}, 1, 1).Windows(emg.Sliding{})
	testkit.IsError(t, err, emg.ErrConfig)
	_, err = person([]emg.Label{0, 1}, 1).Windows(emg.Sliding{Size: 1})
	testkit.IsError(t, err, emg.ErrLength, "2 samples", "1 repetitions")
}
