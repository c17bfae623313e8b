package recognize

import (
	"testing"
	"time"

	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func TestTrainingFaultsAreNamed(t *testing.T) {
	trials, err := (&synth.Person{Gestures: 2}).Trials(1, 2*time.Second)
	testkit.NoError(t, err)
	names := emg.Classes{"rest", "fist", "open"}
	if faults := trainingFaults(trials, names); faults != nil {
		t.Fatal(faults)
	}
	trials[0].Label, trials[2].Label = 2, 0
	for i := range trials {
		trials[i].Signal, err = synth.Faults{Dead: []int{5}}.Apply(emg.Signal{}, trials[i].Signal)
		testkit.NoError(t, err)
	}
	faults := trainingFaults(trials, names)
	if len(faults) != 2 {
		t.Fatal(faults)
	}
	testkit.IsError(t, faults[0], emg.ErrChannels, "channel 5 is flat")
	testkit.IsError(t, faults[1], emg.ErrLabel, "stronger than class open")
}
