package main

import (
	"github.com/semg-go/semg/bench/internal/baseline"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
)

func init() {
	contests = append(contests, contest{
		name: "filter 4 sections, 8 x 10000", peer: "SciPy", script: "filters", function: "sosfilt",
		prepare: func(in inputs) (func() error, error) {
			x := baseline.Noise(1, 10_000, 8, 1000)
			stage := filter.Causal{Spec: filter.BandPass{Order: 4, Low: 20, High: 450}}.Stage()
			discard := func(emg.Signal) error { return nil }
			return func() error { return stage.Process(x, discard) }, in.save("signal", x.Data, x.Channels)
		},
	})
}
