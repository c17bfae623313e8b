package dtw_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func errOf[T any](_ T, err error) error { return err }

type variant struct {
	name    string
	refuses string // the options, by the words of their errors
	call    func(w *dtw.Workspace, a, b emg.Signal, opt dtw.Options) error
}

const searchRefuses = "Independent Derivative WarpWeights Constraint Relax Normalize Prune"

// pairVariants are those that a Workspace runs.
var pairVariants = []variant{
	{"LBKim", "", func(w *dtw.Workspace, a, b emg.Signal, opt dtw.Options) error { return errOf(w.LBKim(a, b, opt)) }},
	{"LBKeogh", "", func(w *dtw.Workspace, a, b emg.Signal, opt dtw.Options) error { return errOf(w.LBKeogh(a, b, opt)) }},
	{"SoftDivergence", "RootSquared Relax Bound Prune Float32 Kernel", func(w *dtw.Workspace, a, b emg.Signal, opt dtw.Options) error {
		return errOf(w.SoftDivergence(a, b, 1, opt))
	}},
	{"FastDistance", "Constraint Relax", func(w *dtw.Workspace, a, b emg.Signal, opt dtw.Options) error {
		return errOf(w.FastDistance(a, b, 1, opt))
	}},
	{"FastAlign", "Constraint Relax Independent", func(w *dtw.Workspace, a, b emg.Signal, opt dtw.Options) error {
		var path [100]dtw.Pair
		return errOf(w.FastAlign(path[:0], a, b, 1, opt))
	}},
	{"BestMatches", searchRefuses, func(w *dtw.Workspace, a, b emg.Signal, opt dtw.Options) error {
		var matches [3]dtw.Match
		return errOf(w.BestMatches(matches[:0], a, b, 3, opt))
	}},
}

var allVariants = append(slices.Clip(pairVariants),
	variant{"Spring", searchRefuses + " Bound Float32 Kernel", func(_ *dtw.Workspace, a, b emg.Signal, opt dtw.Options) error {
		return errOf(emg.Collect(dtw.Spring{Template: a, Threshold: 1, DTW: opt}.Stage(), b))
	}},
	variant{"Index", "", func(_ *dtw.Workspace, a, b emg.Signal, opt dtw.Options) error {
		index, err := dtw.NewIndex([]emg.Signal{a}, opt)
		if err != nil {
			return err
		}
		return errOf(index.Nearest(nil, b, 1))
	}},
	variant{"Medoid", "Bound", func(_ *dtw.Workspace, a, b emg.Signal, opt dtw.Options) error {
		return errOf(dtw.Medoid(context.Background(), []emg.Signal{a, b}, opt))
	}},
	variant{"DBA", "Bound Independent", func(_ *dtw.Workspace, a, b emg.Signal, opt dtw.Options) error {
		return errOf(dtw.DBA{DTW: opt}.Fit(context.Background(), []emg.Signal{a, b}))
	}},
	variant{"KMedoids", "Bound", func(_ *dtw.Workspace, a, b emg.Signal, opt dtw.Options) error {
		return errOf(dtw.KMedoids{DTW: opt}.Fit(context.Background(), []emg.Signal{a, b}))
	}},
)

func singleOptions() map[string]dtw.Options {
	options := map[string]dtw.Options{
		"RootSquared": {Cost: dtw.RootSquared},
		"Cosine":      {Cost: dtw.Cosine},
		"CostFunc":    {CostFunc: skewed},
		"Penalty":     {Penalty: 1, Weights: []float64{1, 2}},
		"Independent": {Independent: true},
		"Derivative":  {Derivative: true},
		"WarpWeights": {WarpWeights: []float64{1, 2}},
		"Constraint":  {Constraint: dtw.Band(0)},
		"Relax":       {Relax: dtw.Relax{EndA: 1}},
		"Normalize":   {Normalize: true},
		"Bound":       {Bound: 1e3},
		"Prune":       {Prune: true},
		"Float32":     {Float32: true},
	}
	if kernels := dtw.Kernels(); len(kernels) > 1 {
		options["Kernel"] = dtw.Options{Kernel: kernels[1]}
	}
	return options
}

func variantPair() (a, b emg.Signal) {
	rng := testkit.Rand(1)
	return randomSeries(rng, 20, 2), randomSeries(rng, 45, 2)
}

func TestVariantsRefuseJustTheOptionsTheyCannotHonour(t *testing.T) {
	a, b := variantPair()
	for _, v := range allVariants {
		for name, opt := range singleOptions() {
			t.Run(v.name+"/"+name, func(t *testing.T) {
				if err := v.call(new(dtw.Workspace), a, b, opt); strings.Contains(v.refuses, name) {
					testkit.IsError(t, err, emg.ErrConfig, name)
				} else {
					testkit.NoError(t, err)
				}
			})
		}
	}
}

func TestVariantsRejectBadInput(t *testing.T) {
	a, b := variantPair()
	for _, v := range allVariants {
		t.Run(v.name, func(t *testing.T) {
			var w dtw.Workspace
			testkit.IsError(t, v.call(&w, emg.Signal{}, b, dtw.Options{}), emg.ErrEmpty)
			testkit.IsError(t, v.call(&w, a, stream(1, 2), dtw.Options{}), emg.ErrChannels)
			testkit.IsError(t, v.call(&w, a, emg.Signal{Data: b.Data[1:], Channels: 2, Rate: 200}, dtw.Options{}), emg.ErrRagged)
			testkit.IsError(t, v.call(&w, a, affine(b, math.NaN(), 0), dtw.Options{}), emg.ErrNonFinite)
			testkit.IsError(t, v.call(&w, a, b, dtw.Options{Weights: []float64{1}}), emg.ErrChannels, "1 weights")
			testkit.IsError(t, v.call(&w, a, b, dtw.Options{Penalty: -1}), emg.ErrConfig, "Penalty")
			negative := func(_, _ []float64) float64 { return -1 }
			testkit.IsError(t, v.call(&w, a, b, dtw.Options{CostFunc: negative}), emg.ErrConfig, "returned -1")
			testkit.NoError(t, v.call(&w, a, b, dtw.Options{}))
		})
	}
}

func TestWarmVariantsAllocateNothing(t *testing.T) {
	a, b := variantPair()
	var w dtw.Workspace
	for _, v := range pairVariants {
		for name, opt := range singleOptions() {
			if strings.Contains(v.refuses, name) {
				continue
			}
			if allocs := testing.AllocsPerRun(2, func() { testkit.NoError(t, v.call(&w, a, b, opt)) }); allocs != 0 {
				t.Errorf("%s with %s: %v allocations", v.name, name, allocs)
			}
		}
	}
}
