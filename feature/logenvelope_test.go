package feature_test

import (
	"math"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
)

func TestLogEnvelope(t *testing.T) {
	// The channels have deviations of 3 and 0, about means of 100 and 7.
	window := emg.Signal{Data: []float64{103, 7, 97, 7, 103, 7, 97, 7}, Channels: 2, Rate: 200}
	got, err := feature.Set{feature.LogEnvelope{Floor: 4}, feature.LogEnvelope{}}.Extract(nil, window)
	testkit.NoError(t, err)
	testkit.AllNear(t, "levels", got, []float64{math.Log(5), math.Log(4), math.Log(3), math.Log(1e-15)}, 1e-12, 0)

	_, err = feature.Set{feature.LogEnvelope{Floor: -1}}.Extract(nil, window)
	testkit.IsError(t, err, emg.ErrConfig, "Floor")

	storetest.Check(t, "log_envelope", feature.Set{feature.LogEnvelope{Floor: 4}}, func(s feature.Set) ([]float64, error) { return s.Extract(nil, window) })
}
