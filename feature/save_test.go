package feature_test

import (
	"bytes"
	"fmt"
	"log"
	"slices"
	"testing"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/store"
)

func ExampleRegister() {
	last := feature.PerChannel{Name: "LAST", Func: func(a *feature.Analysis, c int) float64 {
		x := a.Channel(c)
		return x[len(x)-1]
	}}
	feature.Register(last) // in the program that saves, and in the one that loads

	var file bytes.Buffer
	if err := store.Save(&file, feature.Set{feature.MAV, last}); err != nil {
		log.Fatal(err)
	}
	set, err := store.Load[feature.Set](&file)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(set.Extract(nil, emg.Signal{Data: []float64{1, -2, 6}, Channels: 1, Rate: 200}))
	// Output: [3 6] <nil>
}

func TestSavedFeaturesOpen(t *testing.T) {
	first := feature.PerChannel{Name: "first", Func: func(a *feature.Analysis, c int) float64 { return a.Channel(c)[0] }}
	ends := feature.Custom{Names: []string{"head", "tail"}, Func: func(dst []float64, a *feature.Analysis) error {
		dst[0], dst[1] = a.Channel(0)[1], a.Channel(1)[2]
		return nil
	}}
	feature.Register(first)
	feature.Register(ends)
	set := feature.Set{
		feature.RMSPhasor, feature.WLPhasor,
		feature.ZC{Threshold: 0.1}, feature.SSC{Threshold: 0.7}, feature.FlatSSC{Threshold: 0.3}, feature.WAMP{Threshold: 1},
		feature.Histogram{}, feature.Histogram{Bins: 3, Low: -1, High: 2}, feature.AR{}, feature.CC{}, feature.AR{Order: 2},
		feature.SampleEntropy{}, feature.FuzzyEntropy{}, feature.SampleEntropy{Dimension: 1, Tolerance: 0.5},
		feature.SpectralMoment{Order: 2}, feature.BandPower{Low: 20}, feature.BandPower{Low: 10, High: 40},
		feature.WaveletMarginal{}, feature.WaveletEnergy{Wavelet: feature.Symlet(12), Levels: 2},
		feature.LogCovariance{Shrinkage: 0.1, Ridge: 0.01}, first, ends,
	}
	for s := feature.MAV; s <= feature.WLF; s++ {
		set = append(set, s)
	}
	window := testkit.Noise(testkit.Rand(1), 40, 2, 200)
	storetest.Check(t, "set", set, func(s feature.Set) ([]float64, error) { return s.Extract(nil, window) })
}

func TestSavedScalerAndTemplatesOpen(t *testing.T) {
	vectors, _ := storetest.Examples(3)
	storetest.Check(t, "scaler", storetest.Must(feature.FitScaler(vectors)), storetest.Vectors(3, (*feature.Scaler).Transform))

	rng := testkit.Rand(1)
	query := testkit.Noise(rng, 9, 2, 200)
	trials := []emg.Trial{{Signal: testkit.Noise(rng, 7, 2, 200), Label: 4}, {Signal: testkit.Noise(rng, 8, 2, 200), Label: 1}}
	storetest.Check(t, "templates", storetest.Must(feature.NewTemplates(trials, dtw.Options{Cost: dtw.Manhattan})),
		func(m *feature.Templates) ([]float64, error) {
			distances, err := m.Extract(nil, query)
			return append(distances, float64(m.Trials()[0].Label)), err
		})
}

func TestFeaturesThatAreNotSaved(t *testing.T) {
	stranger := feature.PerChannel{Name: "stranger", Func: func(*feature.Analysis, int) float64 { return 1 }}
	storetest.Refused(t, feature.Set{feature.MAV, stranger}, "stranger", "feature.Register")
	storetest.Refused(t, feature.Set{feature.Statistic(99)}, "Statistic(99)")
	storetest.Refused(t, feature.Set{feature.WaveletEnergy{Wavelet: feature.Symlet(1)}}, "sym1")
	storetest.Refused(t, slices.Repeat(feature.Set{feature.Histogram{Bins: 1 << 14}}, 5), "at most 65536")
	storetest.Refused(t, new(feature.Scaler), "no means")

	file := storetest.Parse(storetest.Bytes(t, feature.MAV))
	file.Items[0].Data = []byte("NOVEL")
	_, err := store.Load[feature.Feature](bytes.NewReader(file.File()))
	testkit.IsError(t, err, store.ErrNewer, "NOVEL")
}
