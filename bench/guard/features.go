package main

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/semg-go/semg/bench/internal/baseline"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
	"github.com/semg-go/semg/internal/cpu"
)

func init() {
	paths = append(paths,
		hudginsPath(8, 200, floors{cpu.AVX512: 14, cpu.AVX2: 7}),
		hudginsPath(10, 200, floors{cpu.AVX512: 9, cpu.AVX2: 5.5}),
		hudginsPath(16, 40, floors{cpu.AVX512: 11, cpu.AVX2: 6}),
	)
}

func hudginsPath(channels, samples int, least floors) path {
	const threshold = 0.01
	return path{fmt.Sprintf("hudgins %dx%d", channels, samples), least, func() (ours, plain func() error, err error) {
		w := emg.Window{Signal: baseline.Noise(1, samples, channels, 1000)}
		stage, want := feature.HudginsRMS(threshold).Stage(), make([]float64, 6*channels)
		plain = func() error {
			baseline.Hudgins(want, w.Signal, threshold)
			return nil
		}
		discard := func(emg.Vector) error { return nil }
		ours = func() error { return stage.Process(w, discard) }

		baseline.Hudgins(want, w.Signal, threshold)
		return ours, plain, stage.Process(w, func(v emg.Vector) error {
			if !floats.EqualApprox(v.Values, want, 1e-12) {
				return fmt.Errorf("the features are %v, but the plain loop gives %v", v.Values, want)
			}
			return nil
		})
	}}
}
