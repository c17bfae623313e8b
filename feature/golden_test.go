package feature_test

import (
	"encoding/json"
	"fmt"
	"os"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/testkit"
)

// golden is what testdata/golden.py computes from a synthetic window.
type golden struct {
	Window     emg.Signal
	Features   map[string][]float64
	Transforms []struct {
		Wavelet string
		Samples int
		Bands   [][]float64
	}
}

func readGolden(t *testing.T) (g golden) {
	t.Helper()
	text, err := os.ReadFile("testdata/golden.json")
	testkit.NoError(t, err)
	testkit.NoError(t, json.Unmarshal(text, &g))
	return g
}

var goldenSets = map[string]feature.Set{
	"mean":        {feature.MEAN},
	"variance":    {feature.VAR},
	"hjorth":      {feature.ACT, feature.MOB, feature.COMP},
	"frequencies": {feature.MNF, feature.MDF},
	"moments": {
		feature.SpectralMoment{}, feature.SpectralMoment{Order: 1}, feature.SpectralMoment{Order: 2}, feature.SpectralMoment{Order: 3},
	},
	"bands": {
		feature.BandPower{High: 64}, feature.BandPower{Low: 20, High: 150}, feature.BandPower{Low: 64}, feature.BandPower{Low: 64, High: 512},
	},
	"ar":              {feature.AR{}, feature.AR{Order: 9}},
	"cc":              {feature.CC{}, feature.CC{Order: 7}},
	"histogram":       {feature.Histogram{}},
	"fixed histogram": {feature.Histogram{Bins: 4, Low: -1, High: 3}},
	"sample entropy":  {feature.SampleEntropy{}, feature.SampleEntropy{Dimension: 3, Tolerance: 0.5}},
	"fuzzy entropy":   {feature.FuzzyEntropy{}, feature.FuzzyEntropy{Dimension: 3, Tolerance: 0.5}},
	"marginal":        {feature.WaveletMarginal{Wavelet: feature.Daubechies(7), Levels: 2}},
	"energy":          {feature.WaveletEnergy{}, feature.WaveletEnergy{Wavelet: feature.Symlet(5)}},
	"covariance":      {feature.LogCovariance{}, feature.LogCovariance{Shrinkage: 0.1, Ridge: 0.5}},
}

func TestFeaturesMatchNumPy(t *testing.T) {
	g := readGolden(t)
	testkit.EachLevel(t, func(t *testing.T) {
		for name, set := range goldenSets {
			testkit.AllNear(t, name, extract(t, set, g.Window), g.Features[name], 1e-10, 1e-12)
		}
	})
}

func TestDWTMatchesPyWavelets(t *testing.T) {
	g := readGolden(t)
	x, err := g.Window.Channel(nil, 0)
	testkit.NoError(t, err)
	var bands [][]float64
	for i, w := range []feature.Wavelet{
		feature.Daubechies(1), feature.Daubechies(2), feature.Daubechies(7), feature.Daubechies(20),
		feature.Symlet(4), feature.Symlet(8), feature.Symlet(20),
	} {
		want := g.Transforms[i]
		bands, err = feature.DWT{Wavelet: w, Levels: len(want.Bands) - 1}.Transform(bands, x[:want.Samples])
		testkit.NoError(t, err)
		if w.String() != want.Wavelet || len(bands) != len(want.Bands) {
			t.Fatalf("%v gives %d bands, want %d of %s", w, len(bands), len(want.Bands), want.Wavelet)
		}
		for k, band := range bands {
			testkit.AllNear(t, fmt.Sprint(w, " band ", k), band, want.Bands[k], 0, 1e-13)
		}
	}
}
