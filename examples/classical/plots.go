package main

import (
	"context"

	"gonum.org/v1/plot"

	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/emg/emgplot"
	"github.com/semg-go/semg/feature/reduce"
	"github.com/semg-go/semg/internal/command/cli"
)

// plotSamples draws a few thousand of a person's samples, spread evenly.
func plotSamples(ctx context.Context, env cli.Env, set classify.Set, classes emg.Classes) error {
	return env.Plot("samples", "The first person's training samples, by t-SNE", func() (*plot.Plot, error) {
		var few classify.Set
		for i := 0; i < set.Len(); i += 1 + set.Len()/1500 {
			few.Add(set.Vectors[i], set.Labels[i])
		}
		model, err := reduce.TSNE{Components: 2}.Fit(ctx, few.Vectors)
		for i := 0; i < few.Len() && err == nil; i++ {
			few.Vectors[i], err = model.Transform(nil, few.Vectors[i])
		}
		if err != nil {
			return nil, err
		}
		return emgplot.Scatter(few.Vectors, few.Labels, classes)
	})
}
