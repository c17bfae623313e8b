package cohort

import (
	"slices"
	"testing"

	"github.com/semg-go/semg/classify/eval"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func TestScoresAreMeansOverPeople(t *testing.T) {
	small, err := eval.Compare([]emg.Label{0}, []emg.Label{0})
	testkit.NoError(t, err)
	large, err := eval.Compare([]emg.Label{0, 0, 0, 1}, []emg.Label{0, 0, 0, 0})
	testkit.NoError(t, err)
	var s Scores
	s.Add("S1", small)
	s.Add("S2", large)
	const want = `Set-up, on recorded data.

person  accuracy  balanced   tested
S1        100.0%    100.0%        1
S2         75.0%     50.0%        4
mean       87.5%     75.0%
`
	if got := s.Table("Set-up"); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestByRepetition(t *testing.T) {
	all := []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10}
	for recorded, want := range map[int][]int{10: {2, 5, 7}, 6: {2, 5}, 2: {2}} {
		fold, err := ByRepetition(all[:recorded])
		if got := eval.Pick(all, fold.Test); err != nil || !slices.Equal(got, want) {
			t.Errorf("of %d repetitions it tests %v, %v", recorded, got, err)
		}
	}
	_, err := ByRepetition([]int{1, 3})
	testkit.IsError(t, err, emg.ErrEmpty, "2, 5 or 7")
}

func TestSyntheticPeopleFollowTheProtocol(t *testing.T) {
	person, err := Synthetic{}.person(0)
	testkit.NoError(t, err)
	trials := person.Trials()
	if len(trials) != 24 {
		t.Fatalf("%d trials", len(trials))
	}
	for i, trial := range trials {
		if trial.Label != emg.Label(i/6+1) || trial.Repetition != i%6+1 || trial.Active.Start == 0 {
			t.Errorf("trial %d is repetition %d of %v, active over %v", i, trial.Repetition, trial.Label, trial.Active)
		}
	}
}
