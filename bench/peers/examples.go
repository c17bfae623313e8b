package main

import (
	"errors"
	"slices"

	"github.com/semg-go/semg/bench/internal/baseline"
	"github.com/semg-go/semg/classify"
	"github.com/semg-go/semg/dataset/ninapro"
	"github.com/semg-go/semg/emg"
)

// examples returns the samples of the first person at a path, or without one,
// overlapping normal classes.
func examples(path string) (set classify.Set, err error) {
	if path == "" {
		const count, features, classes = 20_000, 10, 13
		centres := baseline.Noise(1, classes, features, 1).Data
		for x := range slices.Chunk(baseline.Noise(2, count, features, 1).Data, features) {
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

// saveSet writes vectors.npy and labels.npy.
func (in inputs) saveSet(set classify.Set) error {
	labels := make([]float64, set.Len())
	for i, label := range set.Labels {
		labels[i] = float64(label)
	}
	return errors.Join(in.save("vectors", slices.Concat(set.Vectors...), len(set.Vectors[0])), in.save("labels", labels, 1))
}
