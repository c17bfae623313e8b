package barycenter_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"slices"
	"testing"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/dtw/barycenter"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func series(values ...float64) emg.Signal { return emg.Signal{Data: values, Channels: 1} }

// With only the diagonal allowed, the average is the plain mean.
func ExampleSoft() {
	all := []emg.Signal{{Data: []float64{0, 2, 9}, Channels: 1}, {Data: []float64{4, 4, 1}, Channels: 1}}
	average, err := barycenter.Soft{DTW: dtw.Options{Cost: dtw.Squared, Constraint: dtw.Band(0)}}.Fit(context.Background(), all)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n", average.Data)
	// Output: [2.000 3.000 5.000]
}

func TestSoftBarycenterIsAMinimum(t *testing.T) {
	opt := dtw.Options{Cost: dtw.Squared}
	all := []emg.Signal{series(0, 1, 2, 1, 0, 0, 0, 0), series(0, 0, 0, 1, 3, 1, 0), series(0, 0, 0, 0, 0, 2, 4, 2, 0)}
	average, err := barycenter.Soft{DTW: opt, Gamma: 0.5, MaxIterations: 300}.Fit(t.Context(), all)
	testkit.NoError(t, err)
	sum := make([]float64, len(average.Data))
	for _, s := range all {
		_, gradient, err := dtw.SoftGradient(nil, average, s, 0.5, opt)
		testkit.NoError(t, err)
		for k, slope := range gradient {
			sum[k] += slope
		}
	}
	testkit.AllNear(t, "gradient", sum, make([]float64, len(sum)), 0, 1e-3)
	if peak := slices.Max(average.Data); math.Abs(peak-3) > 0.5 {
		t.Errorf("the peak is %v, want about the mean height of 3", peak)
	}
}

func TestErrors(t *testing.T) {
	testkit.NoError(t, barycenter.Soft{}.Validate())
	for _, bad := range []barycenter.Soft{{Gamma: -1}, {MaxIterations: -1}, {DTW: dtw.Options{Cost: dtw.Cosine}}, {DTW: dtw.Options{Penalty: -1}}} {
		testkit.IsError(t, bad.Validate(), emg.ErrConfig)
	}
	from := barycenter.Soft{Start: series(1, 2)}
	_, err := from.Fit(t.Context(), nil)
	testkit.IsError(t, err, emg.ErrEmpty)
	_, err = from.Fit(t.Context(), []emg.Signal{series(1), series(math.NaN())})
	testkit.IsError(t, err, emg.ErrNonFinite, "series 1")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = from.Fit(ctx, []emg.Signal{series(1)})
	testkit.IsError(t, err, context.Canceled)
}
