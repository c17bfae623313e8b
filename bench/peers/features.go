package main

import (
	"fmt"

	"github.com/semg-go/semg/bench/internal/baseline"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature"
)

func init() {
	// NumPy is fastest on a batch that fits in the cache.
	contests = append(contests, hudginsContest(32), hudginsContest(1000))
}

// hudginsContest gives the stage one window at a time, and NumPy all at once.
func hudginsContest(count int) contest {
	const size, stride, threshold = 200, 50, 0.01 // as in the script
	return contest{
		name: fmt.Sprintf("hudgins %d x 8 x %d", count, size), peer: "NumPy", script: "features", function: "hudgins",
		prepare: func(in inputs) (func() error, error) {
			x := baseline.Noise(1, size+(count-1)*stride, 8, 1000)
			windows, err := emg.Sliding{Size: size, Stride: stride}.Split(x)
			if err != nil {
				return nil, err
			}
			stage := feature.HudginsRMS(threshold).Stage()
			discard := func(emg.Vector) error { return nil }
			return func() error {
				for _, w := range windows {
					if err := stage.Process(w, discard); err != nil {
						return err
					}
				}
				return nil
			}, in.save("signal", x.Data, x.Channels)
		},
	}
}
