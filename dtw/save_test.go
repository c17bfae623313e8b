package dtw_test

import (
	"bytes"
	"math"
	"reflect"
	"testing"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/store"
)

func TestSavedIndexesOpen(t *testing.T) {
	rng := testkit.Rand(1)
	query, series := testkit.Noise(rng, 4, 2, 200), []emg.Signal{testkit.Noise(rng, 6, 2, 200), testkit.Noise(rng, 6, 2, 200)}
	var indexes []*dtw.Index
	for _, opt := range []dtw.Options{
		{Cost: dtw.Squared, Weights: []float64{1, 3}, Constraint: dtw.Band(1), Relax: dtw.Relax{StartA: 1, EndB: 2}, Penalty: 0.25, Bound: 90},
		{Cost: dtw.RootSquared, Independent: true, Constraint: dtw.Region([]int{0, 1, 2, 3}, []int{2, 3, 5, 6}), MemoryLimit: 1 << 20},
		{Cost: dtw.Manhattan, Derivative: true, Constraint: dtw.Itakura(2), Normalize: true, Kernel: dtw.Portable},
		{Cost: dtw.Cosine, WarpWeights: []float64{1, 2}, Prune: true, Float32: true},
		{},
	} {
		indexes = append(indexes, storetest.Must(dtw.NewIndex(series, opt)))
		got, err := store.Load[dtw.Options](bytes.NewReader(storetest.Bytes(t, opt)))
		if err != nil || !reflect.DeepEqual(got, opt) {
			t.Errorf("%+v loads as %+v, %v", opt, got, err)
		}
	}
	storetest.Check(t, "indexes", indexes, storetest.Each(func(x *dtw.Index) (numbers []float64, err error) {
		nearest, err := x.Nearest(nil, query, 2)
		for _, n := range nearest {
			numbers = append(numbers, float64(n.Index), n.Distance)
		}
		return numbers, err
	}))
}

func TestSavedBandsAndStepsOpen(t *testing.T) {
	all := []dtw.Options{{Constraint: dtw.BandPercent(12.5), Step: dtw.SymmetricP05}, {Constraint: dtw.SlantedBand(1), Step: dtw.Symmetric2}}
	storetest.Check(t, "steps", all, storetest.Each(func(opt dtw.Options) ([]float64, error) {
		d, err := dtw.Distance(series(0, 0, 0, 0, 0, 1, 5, 2), series(0, 3, 1, 1, 2), opt)
		return []float64{d}, err
	}))
}

func TestSavedOptionsSuitAnyMachine(t *testing.T) {
	for _, kernel := range []string{"neon", "avx2", "avx512", "future"} {
		file := storetest.Parse(storetest.Bytes(t, dtw.Options{Bound: math.Inf(1)}))
		file.Field("kernel").Data = []byte(kernel)
		opt, err := store.Load[dtw.Options](bytes.NewReader(file.File()))
		testkit.NoError(t, err)
		testkit.NoError(t, opt.Validate())
	}
}

func TestCostFuncIsNotSaved(t *testing.T) {
	storetest.Refused(t, dtw.Options{CostFunc: func(_, _ []float64) float64 { return 1 }}, "CostFunc")
	storetest.Refused(t, new(dtw.Index), "no series")
}

func TestSavedSpringOpens(t *testing.T) {
	spring := dtw.Spring{Template: series(0, 2, 0), Threshold: 1.5, DTW: dtw.Options{Cost: dtw.Squared, Penalty: 0.25}}
	stream := emg.Signal{Data: []float64{5, 0, 2, 2, 0, 5, 5, 0, 3, 0}, Channels: 1, Rate: 200}
	storetest.Check(t, "spring", spring, func(s dtw.Spring) (numbers []float64, err error) {
		err = emg.Run(s.Stage(), stream, func(m dtw.Match) error {
			numbers = append(numbers, float64(m.Span.Start), float64(m.Span.End), m.Distance)
			return nil
		})
		return numbers, err
	})
	storetest.Refused(t, dtw.Spring{Template: series(1)}, "Threshold")
}
