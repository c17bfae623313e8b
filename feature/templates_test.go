package feature_test

import (
	"context"
	"math"
	"reflect"
	"sync"
	"testing"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/testkit"
)

func series(values ...float64) emg.Signal { return emg.Signal{Data: values, Channels: 1, Rate: 100} }

func trial(label emg.Label, values ...float64) emg.Trial {
	return emg.Trial{Signal: series(values...), Label: label}
}

func TestMedoidsChooseTheCentreOfEachClass(t *testing.T) {
	var steps []int
	medoids := feature.Medoids{Progress: func(done, total int) { steps = append(steps, done, total) }}
	templates, err := medoids.Train(t.Context(), []emg.Trial{
		trial(4, 10, 10), trial(1, 0, 0), trial(4, 19, 19), trial(1, 1, 1), trial(4, 11, 11), trial(1, 5, 5), trial(2, 7),
	})
	testkit.NoError(t, err)
	if got, want := templates.Trials(), []emg.Trial{trial(1, 1, 1), trial(2, 7), trial(4, 11, 11)}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if want := []int{1, 3, 2, 3, 3, 3}; !reflect.DeepEqual(steps, want) {
		t.Errorf("progress %v, want %v", steps, want)
	}
}

func TestTemplatesAreImmutableAndShared(t *testing.T) {
	trials := []emg.Trial{trial(1, 0, 1, 0), trial(1, 3)}
	templates, err := feature.NewTemplates(trials, dtw.Options{})
	testkit.NoError(t, err)
	trials[0].Data[1], templates.Trials()[1].Data[0] = 99, 99

	var wg sync.WaitGroup
	for range 4 {
		wg.Go(func() {
			for range 100 {
				got, err := templates.Extract(nil, series(0, 0, 2, 0))
				if want := []float64{1, 10}; err != nil || !reflect.DeepEqual(got, want) {
					t.Errorf("got %v, %v; want %v", got, err, want)
					return
				}
			}
		})
	}
	wg.Wait()
	testkit.NoAllocs(t, emg.Then(templates.Stage(), emg.MapVectors(feature.StandardizeVector)),
		emg.Window{Signal: series(1, 2, 3, 4)}, emg.Window{Signal: series(5)})
}

func TestMedoidsKeepTheirOptions(t *testing.T) {
	templates, err := feature.Medoids{DTW: dtw.Options{Float32: true}}.Train(t.Context(), []emg.Trial{trial(1, 0)})
	testkit.NoError(t, err)
	got, err := templates.Extract(nil, series(1+1e-10))
	testkit.NoError(t, err)
	testkit.AllNear(t, "distance in float32", got, []float64{1}, 0, 0)
}

func TestTemplatesErrors(t *testing.T) {
	templates, err := feature.NewTemplates([]emg.Trial{trial(1, 1, 2)}, dtw.Options{})
	testkit.NoError(t, err)
	for cause, bad := range map[error]emg.Signal{
		emg.ErrEmpty:     series(),
		emg.ErrNonFinite: series(1, math.NaN()),
		emg.ErrChannels:  {Data: []float64{1, 2}, Channels: 2, Rate: 100},
		emg.ErrRate:      {Data: []float64{1, 2}, Channels: 1, Rate: 200},
	} {
		trials := []emg.Trial{trial(1, 1, 2), {Signal: bad, Label: 2}}
		_, err = feature.NewTemplates(trials, dtw.Options{})
		testkit.IsError(t, err, cause, "trial 1")
		_, err = feature.Medoids{}.Train(t.Context(), trials)
		testkit.IsError(t, err, cause, "trial 1")
		_, err = templates.Extract(nil, bad)
		testkit.IsError(t, err, cause)
	}

	_, err = feature.Medoids{}.Train(t.Context(), nil)
	testkit.IsError(t, err, emg.ErrEmpty, "no trials")
	_, err = new(feature.Templates).Extract(nil, series(1))
	testkit.IsError(t, err, emg.ErrConfig, "no templates")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = feature.Medoids{}.Train(ctx, []emg.Trial{trial(1, 1), trial(1, 2), trial(1, 3)})
	testkit.IsError(t, err, context.Canceled)
}
