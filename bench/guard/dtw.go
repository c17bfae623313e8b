package main

import (
	"fmt"
	"math"

	"github.com/semg-go/semg/bench/internal/baseline"
	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/internal/cpu"
)

func init() {
	paths = append(paths,
		dtwPath("dtw euclidean float64", 320, 320, 8, dtw.Options{}, floors{cpu.AVX512: 16, cpu.AVX2: 7}),
		dtwPath("dtw euclidean float32", 320, 320, 8, dtw.Options{Float32: true}, floors{cpu.AVX512: 32, cpu.AVX2: 16}),
		dtwPath("dtw squared float64", 320, 320, 8, dtw.Options{Cost: dtw.Squared}, floors{cpu.AVX512: 18, cpu.AVX2: 9}),
		dtwPath("dtw squared float32", 320, 320, 8, dtw.Options{Cost: dtw.Squared, Float32: true}, floors{cpu.AVX512: 34, cpu.AVX2: 17}),
	)
	// No shape is a cliff.
	for _, size := range [][2]int{{16, 16}, {64, 64}, {1000, 1000}, {64, 10_000}, {10_000, 64}} {
		least := floors{cpu.AVX512: 8, cpu.AVX2: 4}
		if size[0] == 16 {
			least = floors{cpu.AVX512: 1, cpu.AVX2: 1}
		}
		for _, channels := range []int{1, 3, 8, 10, 12, 16, 64} {
			name := fmt.Sprintf("shape %dx%dx%d", size[0], size[1], channels)
			paths = append(paths, dtwPath(name, size[0], size[1], channels, dtw.Options{}, least))
		}
	}
	paths = append(paths, dtwPath("shape 10000x10000x8", 10_000, 10_000, 8, dtw.Options{}, floors{cpu.AVX512: 8, cpu.AVX2: 4}))
}

func dtwPath(name string, n, m, channels int, opt dtw.Options, least floors) path {
	return path{name, least, func() (ours, plain func() error, err error) {
		a, b := baseline.Noise(1, n, channels, 200), baseline.Noise(2, m, channels, 200)
		textbook := baseline.DTW{Squared: opt.Cost == dtw.Squared}
		var got float64
		ours = func() (err error) {
			got, err = dtw.Distance(a, b, opt)
			return err
		}
		plain = func() error {
			if want := textbook.Distance(a, b); math.Abs(got-want) > 1e-5*want {
				return fmt.Errorf("the distance is %v, but the textbook loop gives %v", got, want)
			}
			return nil
		}
		return ours, plain, ours()
	}}
}
