package recognize_test

import (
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
