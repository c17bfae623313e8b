package main

import (
	"context"
	"runtime"

	"github.com/semg-go/semg/bench/internal/baseline"
	"github.com/semg-go/semg/dtw"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/cpu"
)

func init() {
	if runtime.NumCPU() >= 2 {
		paths = append(paths, path{"pairwise on two cores", floors{cpu.AVX512: 1.6, cpu.AVX2: 1.6}, pairwise})
	}
}

// pairwise times the distance matrix on two cores, beside itself on one.
func pairwise() (ours, plain func() error, err error) {
	series := make([]emg.Signal, 40)
	for i := range series {
		series[i] = baseline.Noise(uint64(i), 320, 8, 200)
	}
	on := func(cores int) func() error {
		return func() error {
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
			_, err := dtw.Pairwise(context.Background(), series, dtw.Options{}, nil)
			return err
		}
	}
	return on(2), on(1), nil
}
