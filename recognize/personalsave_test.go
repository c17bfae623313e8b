package recognize_test

import (
	"encoding/json"
	"os"
	"testing"

	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/store"
)

func TestSavedPersonalOpens(t *testing.T) {
	trials := storetest.Trials()[1:6]
	for i := range trials {
		trials[i].Signal, trials[i].Active = trials[i].Slice(130, 350), trials[i].Active.Shift(-130)
	}
	model := teach(t, recognize.Personal{Classes: storetest.Classes, Tolerance: 5}, trials)
	checkSavedModel(t, "personal", model, storetest.Stream())
	storetest.Refused(t, new(recognize.PersonalModel), "not trained")

	loaded, err := store.LoadFile[*recognize.PersonalModel]("testdata/v1/personal.semg")
	testkit.NoError(t, err)
	grown, err := loaded.Add(t.Context(), storetest.Trials()[7:]...)
	testkit.NoError(t, err)
	if n := len(grown.Trials()); n != 7 {
		t.Errorf("5 saved trials and 2 more make %d", n)
	}
}

func TestPersonalDecidesAsTheFirstReleaseDid(t *testing.T) {
	trials, stream := firstReleaseData()
	model := teach(t, recognize.Personal{}, trials)
	text, err := os.ReadFile("testdata/v1/personal-bursts.json")
	testkit.NoError(t, err)
	var want []float64
	testkit.NoError(t, json.Unmarshal(text, &want))
	loaded, err := store.LoadFile[recognize.Model]("testdata/v1/personal-bursts.semg")
	testkit.NoError(t, err)
	for name, m := range map[string]recognize.Model{"trained": model, "loaded": loaded} {
		got, err := storetest.Decisions(m.Stage(), stream)
		testkit.NoError(t, err)
		testkit.AllNear(t, name, got, want, 1e-6, 0)
	}
}
