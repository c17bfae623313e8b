package main

import (
	"fmt"
	"math"

	"github.com/semg-go/semg/bench/internal/baseline"
	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/cpu"
)

func init() {
	for _, c := range []struct {
		name   string
		opt    dtw.Options
		floors floors
	}{
		{"euclidean float64", dtw.Options{}, floors{cpu.AVX512: 15, cpu.AVX2: 7}},
		{"euclidean float32", dtw.Options{Float32: true}, floors{cpu.AVX512: 31, cpu.AVX2: 15}},
		{"squared float64", dtw.Options{Cost: dtw.Squared}, floors{cpu.AVX512: 18, cpu.AVX2: 8}},
		{"squared float32", dtw.Options{Cost: dtw.Squared, Float32: true}, floors{cpu.AVX512: 31, cpu.AVX2: 15}},
	} {
		paths = append(paths,
			path{"dtw " + c.name, c.floors, dtwWork(320, 320, 8, c.opt, (*baseline.DTW).Distance)},
			path{"dtw " + c.name + ", literal loop", nil, dtwWork(320, 320, 8, c.opt, (*baseline.DTW).Literal)},
		)
	}
	// No shape is a cliff.
	for _, size := range [][2]int{{16, 16}, {64, 64}, {1000, 1000}, {64, 10_000}, {10_000, 64}} {
		least := floors{cpu.AVX512: 8, cpu.AVX2: 4}
		if size[0] == 16 {
			least = floors{cpu.AVX512: 1, cpu.AVX2: 1}
		}
		for _, channels := range []int{1, 3, 8, 10, 12, 16, 64} {
			paths = append(paths, dtwShape(size[0], size[1], channels, least))
		}
	}
	paths = append(paths, dtwShape(10_000, 10_000, 8, floors{cpu.AVX512: 8, cpu.AVX2: 4}))
}

func dtwShape(n, m, channels int, least floors) path {
	return path{fmt.Sprintf("shape %dx%dx%d", n, m, channels), least, dtwWork(n, m, channels, dtw.Options{}, (*baseline.DTW).Distance)}
}

func dtwWork(n, m, channels int, opt dtw.Options, loop func(*baseline.DTW, emg.Signal, emg.Signal) float64) func() (ours, plain func() error, err error) {
	return func() (ours, plain func() error, err error) {
		a, b := baseline.Noise(1, n, channels, 200), baseline.Noise(2, m, channels, 200)
		textbook := baseline.DTW{Squared: opt.Cost == dtw.Squared}
		var got float64
		ours = func() (err error) {
			got, err = dtw.Distance(a, b, opt)
			return err
		}
		plain = func() error {
			if want := loop(&textbook, a, b); math.Abs(got-want) > 1e-5*want {
				return fmt.Errorf("the distance is %v, but the textbook loop gives %v", got, want)
			}
			return nil
		}
		return ours, plain, ours()
	}
}
