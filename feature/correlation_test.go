package feature_test

import (
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
)

func TestCorrelation(t *testing.T) {
	window := testkit.Noise(testkit.Rand(1), 30, 3, 200)
	var want []float64
	for c := range 3 {
		want = append(want, stat.Correlation(storetest.Must(window.Channel(nil, c)), storetest.Must(window.Channel(nil, (c+2)%3)), nil))
	}
	testkit.AllNear(t, "two apart", storetest.Must(feature.Set{feature.Correlation{Apart: 5}}.Extract(nil, window)), want, 1e-12, 0)

	// Less their means, the channels are -1 1 -1 1, then 0, then -3 -1 1 3.
	small := storetest.Must(emg.FromChannels([][]float64{{4, 6, 4, 6}, {2, 2, 2, 2}, {0, 2, 4, 6}}, 200))
	testkit.AllNear(t, "lag 1", storetest.Must(feature.Set{feature.Correlation{Lag: 1}}.Extract(nil, small)), []float64{-0.75, 0, 0.25}, 1e-12, 0)

	testkit.IsError(t, feature.Correlation{Apart: -1}.Validate(), emg.ErrConfig, "Apart -1")
	_, err := feature.Set{feature.Correlation{Lag: 3}}.Extract(nil, small)
	testkit.IsError(t, err, emg.ErrTooShort)
	storetest.Check(t, "correlation", feature.Set{feature.Correlation{Apart: 1, Lag: 2}}, func(s feature.Set) ([]float64, error) { return s.Extract(nil, window) })
}
