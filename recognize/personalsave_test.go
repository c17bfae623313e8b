package recognize_test

import (
	"bytes"
	"encoding/json"
	"os"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/store"
)

func shortTrials() []emg.Trial {
	trials := storetest.Trials()[1:6]
	for i := range trials {
		trials[i].Signal, trials[i].Active = trials[i].Slice(130, 350), trials[i].Active.Shift(-130)
	}
	return trials
}

func TestSavedPersonalOpens(t *testing.T) {
	trials := shortTrials()[:3]
	trials = append(trials, emg.Trial{Signal: storetest.Stream().Slice(0, 30), Label: emg.Unknown})
	preset := recognize.Personal{Classes: storetest.Classes, Tolerance: 5, Wake: 1, Awake: time.Minute, Toggle: true, NoRing: true}
	model := storetest.Must(teach(t, preset, trials).Add(t.Context(), shortTrials()[4]))
	checkSavedModel(t, "personal-wake", model, storetest.Stream())
	storetest.Refused(t, new(recognize.PersonalModel), "not trained")
}

// The first release wrote these files, and its decisions beside them. They migrate
// by training again, which may move a span a little and change a confidence.
func TestPersonalModelsOfTheFirstReleaseStillNameTheirGestures(t *testing.T) {
	burstTrials, burstStream := firstReleaseData()
	for name, c := range map[string]struct {
		trials []emg.Trial
		stream emg.Signal
	}{"personal": {shortTrials(), storetest.Stream()}, "personal-bursts": {burstTrials, burstStream}} {
		t.Run(name, func(t *testing.T) {
			var numbers []float64 // label, confidence, start and end
			testkit.NoError(t, json.Unmarshal(storetest.Must(os.ReadFile("testdata/v1/"+name+".json")), &numbers))
			model := storetest.Must(store.LoadFile[*recognize.PersonalModel]("testdata/v1/" + name + ".semg"))
			if !reflect.DeepEqual(model.Trials(), c.trials) {
				t.Error("the trials are not those that were saved")
			}
			got := storetest.Must(emg.Collect(model.Stage(), c.stream))
			if len(got) != len(numbers)/4 {
				t.Fatalf("got %v, want %v", got, numbers)
			}
			for i, d := range got {
				if d.Label != emg.Label(numbers[4*i]) {
					t.Errorf("decision %d is %v, and was %v", i, d.Label, numbers[4*i])
				}
				testkit.AllNear(t, "span", []float64{float64(d.Span.Start), float64(d.Span.End)}, numbers[4*i+2:][:2], 0, 0.1*c.stream.Rate)
			}
			again := storetest.Must(store.Load[recognize.Model](bytes.NewReader(storetest.Bytes(t, model))))
			if !slices.Equal(storetest.Must(emg.Collect(again.Stage(), c.stream)), got) || !slices.Equal(again.Classes(), model.Classes()) {
				t.Error("saved again, it decides otherwise")
			}
			if n := len(storetest.Must(model.Add(t.Context(), c.trials[:2]...)).Trials()); n != len(c.trials)+2 {
				t.Errorf("%d saved trials and 2 more make %d", len(c.trials), n)
			}
		})
	}
}
