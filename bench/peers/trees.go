package main

import (
	"context"
	"errors"
	"slices"

	"github.com/semg-go/semg/bench/internal/baseline"
	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/classify/tree"
	"github.com/semg-go/semg/dataset/ninapro"
	"github.com/semg-go/semg/emg"
)

func init() {
	contests = append(contests,
		treeContest("fit a tree", "scikit-learn", "cart", tree.CART{}.Train),
		treeContest("fit a forest of 100", "scikit-learn", "forest", tree.Forest{}.Train),
		treeContest("fit 100 extra trees", "scikit-learn", "extra_trees", tree.ExtraTrees{}.Train),
		treeContest("fit 100 rounds of boosting", "XGBoost", "boosting", tree.Boosting{}.Train),
	)
}

func treeContest(name, peer, function string, train func(context.Context, classify.Set) (*tree.Model, error)) contest {
	return contest{
		name: name, peer: peer, script: "trees", function: function,
		prepare: func(in inputs) (func() error, error) {
			set, err := treeSet(in.data)
			if err != nil {
				return nil, err
			}
			labels := make([]float64, set.Len())
			for i, label := range set.Labels {
				labels[i] = float64(label)
			}
			fit := func() error {
				_, err := train(context.Background(), set)
				return err
			}
			return fit, errors.Join(in.save("vectors", slices.Concat(set.Vectors...), len(set.Vectors[0])), in.save("labels", labels, 1))
		},
	}
}

// treeSet returns the samples of the first person at a path, or without one,
// overlapping normal classes.
func treeSet(path string) (set classify.Set, err error) {
	if path == "" {
		const examples, features, classes = 20_000, 10, 13
		centres := baseline.Noise(1, classes, features, 1).Data
		for x := range slices.Chunk(baseline.Noise(2, examples, features, 1).Data, features) {
			class := set.Len() % classes
			for i := range x {
				x[i] += centres[class*features+i]
			}
			set.Add(x, emg.Label(class))
		}
		return set, nil
	}
	sources, err := ninapro.Find(path)
	if err != nil {
		return set, err
	}
	person, err := sources[0].Read(ninapro.Options{Track: ninapro.Agreed})
	if err != nil {
		return set, err
	}
	for s := range person.Samples() {
		set.Add(s.Values, s.Label)
	}
	return set, set.Validate()
}
