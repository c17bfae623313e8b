package main

import (
	"testing"

	"github.com/semg-go/semg/dataset/ninapro"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/command/cli"
	"github.com/semg-go/semg/internal/command/clitest"
	"github.com/semg-go/semg/internal/testkit"
)

type report struct {
	R2        float64
	People    []score
	Synthetic bool
}

func TestSynthetic(t *testing.T) {
	dir := t.TempDir()
	r := clitest.JSON[report](t, program(), "-plot", dir)
	if !r.Synthetic || len(r.People) != 2 || r.R2 < 0.8 || !testkit.Near(r.R2, (r.People[0].R2+r.People[1].R2)/2, 1e-12, 0) {
		t.Errorf("got %+v", r)
	}
	clitest.Drew(t, dir, "motion-synthetic1.png", "motion-synthetic2.png")
	if r := clitest.JSON[report](t, program(), "-shuffle", "-memory", "1s"); r.R2 < 0.4 {
		t.Errorf("shuffled, it gives %+v", r)
	}
}

func TestTrainingSeesNothingOfTheTestRepetitions(t *testing.T) {
	count := emg.Signal{Data: []float64{0, 1, 2, 3, 4, 5}, Channels: 1, Rate: 1}
	person := ninapro.Person{Recordings: []ninapro.Recording{{Signal: count, Glove: count, Repetitions: []int{1, 2, 3, 4, 5, 6}}}}
	training, testing, err := new(example).split(cli.Env{}, person)
	testkit.NoError(t, err)
	var seen, scored []float64
	for _, r := range training {
		seen = append(append(seen, r.Signal.Data...), r.Targets.Data...)
	}
	for _, v := range testing[0].Targets.Data {
		if v >= 0 {
			scored = append(scored, v)
		}
	}
	testkit.AllNear(t, "seen", seen, []float64{0, 0, 2, 3, 2, 3, 5, 5}, 0, 0)
	testkit.AllNear(t, "scored", scored, []float64{1, 4}, 0, 0)
}

func TestNinapro(t *testing.T) {
	if testing.Short() {
		t.Skip("trains on three people")
	}
	if r := clitest.JSON[report](t, program(), "-data", testkit.Shared(t, "data/ninapro-db5")); r.R2 < 0.84 || len(r.People) != 3 {
		t.Errorf("got %+v", r)
	}
}
