package compare

import (
	"fmt"
	"math"

	"github.com/semg-go/semg/bench/internal/baseline"
	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/dtw/elastic"
	"github.com/semg-go/semg/emg"
)

// A Variant is a way to measure how far apart two series are. [Run] calls it from
// one goroutine.
type Variant interface {
	// Name labels the variant's row.
	Name() string
	// Exact returns the options of the DTW against which to measure its error.
	Exact() dtw.Options
	// Distance returns a finite value, lower for series that are more alike. It
	// must not change them.
	Distance(reference, query emg.Signal) (float64, error)
}

// Builtin returns the textbook loop, and then each kernel and each variant of
// package dtw, and the measures of dtw/elastic.
// Their error is against unconstrained DTW with the same cost.
func Builtin() []Variant {
	var textbook baseline.DTW
	variants := []Variant{&builtin{name: "textbook loop", distance: func(_ *dtw.Workspace, a, b emg.Signal, _ dtw.Options) (float64, error) {
		return textbook.Distance(a, b), nil
	}}}
	add := func(name string, opt dtw.Options, distance distanceFunc) {
		variants = append(variants, &builtin{name: name, opt: opt, distance: distance})
	}
	exact, squared := (*dtw.Workspace).Distance, dtw.Options{Cost: dtw.Squared}

	for _, kernel := range dtw.Kernels() {
		add(fmt.Sprint(kernel, " float64"), dtw.Options{Kernel: kernel}, exact)
		add(fmt.Sprint(kernel, " float32"), dtw.Options{Kernel: kernel, Float32: true}, exact)
	}
	for cost := dtw.Squared; cost <= dtw.Cosine; cost++ {
		add(fmt.Sprint(cost, " cost"), dtw.Options{Cost: cost}, exact)
	}
	add("cost function", dtw.Options{CostFunc: chebyshev}, exact)
	add("path", dtw.Options{}, aligned())
	add("pruned", dtw.Options{Prune: true}, exact)
	add("band 20", dtw.Options{Constraint: dtw.Band(20)}, exact)
	add("itakura 2", dtw.Options{Constraint: dtw.Itakura(2)}, exact)
	add("10% band", dtw.Options{Constraint: dtw.BandPercent(10)}, exact)
	add("slanted 20", dtw.Options{Constraint: dtw.SlantedBand(20)}, exact)
	add("symmetric2", dtw.Options{Step: dtw.Symmetric2, Normalize: true}, exact)
	add("relaxed 20", dtw.Options{Relax: dtw.Relax{StartA: 20, EndA: 20, StartB: 20, EndB: 20}}, exact)
	add("penalty 0.05", dtw.Options{Penalty: 0.05}, exact)
	add("normalized", dtw.Options{Normalize: true}, exact)
	add("independent", dtw.Options{Independent: true}, exact)
	add("derivative", dtw.Options{Derivative: true}, exact)
	add("weighted 0.02", dtw.Options{WarpWeights: dtw.LogisticWeights(320, 0.02)}, exact)
	add("fastdtw 1", dtw.Options{}, bind((*dtw.Workspace).FastDistance, 1))
	add("fastdtw 20", dtw.Options{}, bind((*dtw.Workspace).FastDistance, 20))
	add("soft 0.001", squared, bind((*dtw.Workspace).SoftDistance, 0.001))
	add("soft divergence 0.001", squared, bind((*dtw.Workspace).SoftDivergence, 0.001))
	add("subsequence", dtw.Options{}, bestMatch)
	add("spring", dtw.Options{}, bestSpringMatch)
	add("lb_kim", dtw.Options{}, (*dtw.Workspace).LBKim)
	add("lb_keogh", dtw.Options{}, (*dtw.Workspace).LBKeogh)
	return append(variants, Elastic("msm", elastic.MSM{}), Elastic("twe", elastic.TWE{}), Elastic("erp", elastic.ERP{}),
		Elastic("lcss 0.2", elastic.LCSS{Epsilon: 0.2}), Elastic("edr 0.2", elastic.EDR{Epsilon: 0.2}))
}

// Elastic returns a measure as a variant. Its error is against DTW with the
// Euclidean cost.
func Elastic(name string, measure elastic.Measure) Variant {
	return &builtin{name: name, distance: func(_ *dtw.Workspace, a, b emg.Signal, _ dtw.Options) (float64, error) {
		if measure == nil {
			return 0, fmt.Errorf("%w: the measure is nil", emg.ErrConfig)
		}
		return measure.Distance(a, b)
	}}
}

type distanceFunc func(w *dtw.Workspace, a, b emg.Signal, opt dtw.Options) (float64, error)

// builtin has a workspace of its own, so that its memory can be measured.
type builtin struct {
	name      string
	opt       dtw.Options
	distance  distanceFunc
	workspace dtw.Workspace
}

func (v *builtin) Name() string { return v.name }

func (v *builtin) Exact() dtw.Options { return dtw.Options{Cost: v.opt.Cost, CostFunc: v.opt.CostFunc} }

func (v *builtin) Distance(a, b emg.Signal) (float64, error) {
	return v.distance(&v.workspace, a, b, v.opt)
}

// bind fixes the parameter of a variant that has one.
func bind[T any](f func(*dtw.Workspace, emg.Signal, emg.Signal, T, dtw.Options) (float64, error), parameter T) distanceFunc {
	return func(w *dtw.Workspace, a, b emg.Signal, opt dtw.Options) (float64, error) {
		return f(w, a, b, parameter, opt)
	}
}

func chebyshev(x, y []float64) (most float64) {
	for c, v := range x {
		most = max(most, math.Abs(v-y[c]))
	}
	return most
}

func aligned() distanceFunc {
	var last dtw.Alignment
	return func(w *dtw.Workspace, a, b emg.Signal, opt dtw.Options) (_ float64, err error) {
		last, err = w.Align(last.Path, a, b, opt)
		return last.Distance, err
	}
}

// bestMatch seeks the query within the reference. The other way round, a
// reference of rest would match the quiet margin of every query.
func bestMatch(w *dtw.Workspace, reference, query emg.Signal, opt dtw.Options) (float64, error) {
	match, err := w.BestMatch(query, reference, opt)
	return match.Distance, err
}

func bestSpringMatch(_ *dtw.Workspace, reference, query emg.Signal, opt dtw.Options) (float64, error) {
	best := math.Inf(1)
	err := emg.Run(dtw.Spring{Template: query, Threshold: math.MaxFloat64, DTW: opt}.Stage(), reference, func(m dtw.Match) error {
		best = min(best, m.Distance)
		return nil
	})
	return best, err
}
