package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"

	"github.com/semg-go/semg/bench/internal/baseline"
	"github.com/semg-go/semg/dataset/ucr"
	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/cpu"
)

// The work of the UCR archive: one channel, the squared cost, and a band in
// percent, of which 100 is none.
func init() {
	both := func(floor float64) floors { return floors{cpu.AVX512: floor, cpu.AVX2: floor} }
	for _, n := range []int{24, 64, 150, 500} {
		for _, percent := range []int{5, 10, 100} {
			shape := fmt.Sprintf("%d, band %d%%", n, percent)
			paths = append(paths,
				path{"ucr pair of " + shape, both(1.5), onePair(n, percent)},
				path{"ucr 500 of " + shape, both(8), oneAgainstMany(n, percent)})
		}
	}
	for _, size := range [][2]int{{24, 1}, {320, 1}, {320, 8}, {2000, 1}} {
		for _, noise := range []float64{0.1, 1} {
			paths = append(paths, path{fmt.Sprintf("prune %dx%d, noise %v", size[0], size[1], noise), both(0.91), pruned(size[0], size[1], noise)})
		}
	}

	for _, percent := range []int{5, 100} {
		paths = append(paths, path{fmt.Sprintf("1-NN 4000 walks, band %d%%", percent), both(3), func() (ours, plain func() error, err error) {
			return nearest(walks(0, 4000, 128), walks(4000, 10, 128), percent)
		}})
		// The sets of the archive are timed if they are at hand.
		sets, _ := ucr.Find(filepath.Join(os.Getenv("SEMG_SHARED"), "data", "ucr"))
		for _, file := range sets {
			paths = append(paths, path{fmt.Sprintf("1-NN %s, band %d%%", filepath.Base(filepath.Dir(file)), percent), both(3), nearestInSet(file, percent)})
		}
	}
}

func walks(seed, count, n int) []emg.Signal {
	series := make([]emg.Signal, count)
	for i := range series {
		series[i] = baseline.Walk(uint64(seed+i), n)
	}
	return series
}

func banded(n, percent int) (opt dtw.Options, radius int) {
	radius, opt.Cost = (n*percent+99)/100, dtw.Squared
	if percent < 100 {
		opt.Constraint = dtw.Band(radius)
	}
	return opt, radius
}

func sameDistance(got, want float64) error {
	if math.Abs(got-want) > 1e-9*want {
		return fmt.Errorf("the distance is %v, but the plain loop gives %v", got, want)
	}
	return nil
}

func onePair(n, percent int) func() (ours, plain func() error, err error) {
	return func() (ours, plain func() error, err error) {
		var (
			loop baseline.DTW
			got  float64
		)
		a, b := baseline.Walk(1, n), baseline.Walk(2, n)
		opt, radius := banded(n, percent)
		ours = func() (err error) {
			got, err = dtw.Distance(a, b, opt)
			return err
		}
		return ours, func() error { return sameDistance(got, loop.Banded(a, b, radius, math.Inf(1))) }, ours()
	}
}

func oneAgainstMany(n, percent int) func() (ours, plain func() error, err error) {
	return func() (ours, plain func() error, err error) {
		var (
			loop baseline.DTW
			got  []float64
		)
		query, series := baseline.Walk(500, n), walks(0, 500, n)
		opt, radius := banded(n, percent)
		ours = func() (err error) {
			got, err = dtw.Distances(got, query, series, opt)
			return err
		}
		plain = func() (err error) {
			for i := 0; i < len(series) && err == nil; i++ {
				err = sameDistance(got[i], loop.Banded(query, series[i], radius, math.Inf(1)))
			}
			return err
		}
		return ours, plain, ours()
	}
}

// pruned times Prune beside the same distance without it. The more noise there is
// on the wave that the series share, the less it can skip.
func pruned(n, channels int, noise float64) func() (ours, plain func() error, err error) {
	return func() (ours, plain func() error, err error) {
		a, b := baseline.Noise(1, n, channels, 1), baseline.Noise(2, n, channels, 1)
		for i := range a.Data {
			wave := math.Sin(12*float64(i)/float64(len(a.Data)) + float64(i%channels))
			a.Data[i], b.Data[i] = wave+noise*a.Data[i], wave+noise*b.Data[i]
		}
		with := func(prune bool) func() error {
			opt := dtw.Options{Cost: dtw.Squared, Prune: prune}
			return func() error {
				_, err := dtw.Distance(a, b, opt)
				return err
			}
		}
		return with(true), with(false), nil
	}
}

func nearestInSet(file string, percent int) func() (ours, plain func() error, err error) {
	return func() (ours, plain func() error, err error) {
		set, err := ucr.ReadSet(file)
		if err != nil {
			return nil, nil, err
		}
		signals := func(trials []emg.Trial, every int) (series []emg.Signal) {
			for i := 0; i < len(trials); i += every {
				series = append(series, trials[i].Signal)
			}
			return series
		}
		// Many short queries, or a few long ones, take a like time.
		every := 1 + len(set.Testing)*len(set.Testing[0].Data)/5000
		return nearest(signals(set.Training, 1), signals(set.Testing, every), percent)
	}
}

func nearest(series, queries []emg.Signal, percent int) (ours, plain func() error, err error) {
	longest := 0
	for _, s := range series {
		longest = max(longest, s.Len())
	}
	opt, radius := banded(longest, percent)
	index, err := dtw.NewIndex(series, opt)
	if err != nil {
		return nil, nil, err
	}
	search, found := baseline.NewNearestDTW(series, radius), make([]dtw.Neighbor, len(queries))
	ours = func() (err error) {
		for i := 0; i < len(queries) && err == nil; i++ {
			_, err = index.Nearest(found[i:i], queries[i], 1)
		}
		return err
	}
	plain = func() error {
		for i, query := range queries {
			if want := search.Nearest(query); found[i].Index != want {
				return fmt.Errorf("query %d is nearest to series %d, but the plain search gives %d", i, found[i].Index, want)
			}
		}
		return nil
	}
	return ours, plain, ours()
}
