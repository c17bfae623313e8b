package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/semg-go/semg/dataset/synth"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature/reduce"
	"github.com/semg-go/semg/filter"
)

func init() {
	contests = append(contests, nmfContest(2_000, 8, 3), nmfContest(50_000, 16, 5))
}

// nmfContest factorises the envelope of a synthetic wearer's gestures.
func nmfContest(samples, channels, rank int) contest {
	return contest{
		name: fmt.Sprintf("NMF of %d × %d, rank %d", samples, channels, rank), peer: "scikit-learn", script: "nmf", function: "synergies",
		prepare: func(in inputs) (func() error, error) {
			person := synth.Person{Channels: channels}
			trials, err := person.Trials(25, 2*time.Second)
			if err != nil {
				return nil, err
			}
			var all [][]float64
			for _, t := range trials {
				envelope, err := filter.OfflineEnvelope{}.Apply(emg.Signal{}, t.Signal)
				if err != nil {
					return nil, err
				}
				all = slices.AppendSeq(all, slices.Chunk(envelope.Data, channels))
			}
			vectors := make([][]float64, samples)
			for i := range vectors {
				vectors[i] = all[int64(i)*int64(len(all))/int64(samples)]
			}
			var model *reduce.NMFModel
			fit := func() (err error) {
				model, err = reduce.NMF{Components: rank}.Fit(context.Background(), vectors)
				return err
			}
			if err := fit(); err != nil {
				return nil, err
			}
			vaf, _ := model.VAF()
			return fit, errors.Join(in.save("vectors", slices.Concat(vectors...), channels), in.save("ours", []float64{float64(rank), math.Sqrt(1 - vaf)}, 2))
		},
	}
}
